package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.Period;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.sql.syntax.Term;
import org.agecmpc.internal.table.Type;

/**
 * The Java values of SQL's constants: numbers without trailing zeros, dates, booleans, text and
 * intervals.
 */
final class Constants {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,100}(\\.\\d{0,100})?|\\.\\d{1,100})");

  private Constants() {}

  static Datum of(Term.Literal literal) {
    String text = literal.text();
    return switch (literal.kind()) {
      case NUMBER -> Datum.constant(new BigDecimal(text));
      case TEXT -> Datum.constant(text);
      case DATE -> Datum.constant(Dates.parse(text));
      case BOOLEAN -> Datum.constant(Boolean.valueOf(text));
      case NULL -> Datum.NULL;
      case DAYS -> Datum.constant(Period.ofDays(length(text)));
      case MONTHS -> Datum.constant(Period.ofMonths(length(text)));
    };
  }

  private static int length(String text) {
    BigInteger length = new BigInteger(text);
    if (length.abs().compareTo(new Type.Day().bound()) > 0) {
      throw new BadInputException("this interval leads out of the years 1 to 9999");
    }
    return length.intValueExact();
  }

  /** The number that some text is, if it is one. */
  static Optional<BigDecimal> number(String text) {
    return NUMBER.matcher(text).matches()
        ? Optional.of(plain(new BigDecimal(text)))
        : Optional.empty();
  }

  static BigDecimal plain(BigDecimal number) {
    BigDecimal shortest = number.stripTrailingZeros();
    return shortest.scale() < 0 ? shortest.setScale(0) : shortest;
  }

  static String label(Object value) {
    return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
  }

  static Datum.Kind kindOf(Object value) {
    if (value instanceof BigDecimal) {
      return Datum.Kind.NUMBER;
    } else if (value instanceof LocalDate) {
      return Datum.Kind.DATE;
    } else if (value instanceof Boolean) {
      return Datum.Kind.BOOLEAN;
    }
    return value instanceof Period ? Datum.Kind.INTERVAL : Datum.Kind.TEXT;
  }

  static int scale(Object value) {
    return value instanceof BigDecimal number ? number.scale() : 0;
  }

  /** Its integer at so many decimals. Text and intervals have none, and give 0. */
  static BigInteger units(Object value, int scale) {
    if (value instanceof BigDecimal number) {
      return number.setScale(scale).unscaledValue();
    } else if (value instanceof LocalDate day) {
      return BigInteger.valueOf(day.toEpochDay());
    }
    return value instanceof Boolean holds && holds ? BigInteger.ONE : BigInteger.ZERO;
  }

  /** Of two values of one kind. Text goes by its code points. */
  static int compare(Object a, Object b) {
    if (a instanceof String || a instanceof Period) {
      return Arrays.compare(
          a.toString().codePoints().toArray(), b.toString().codePoints().toArray());
    }
    int scale = Math.max(scale(a), scale(b));
    return units(a, scale).compareTo(units(b, scale));
  }

  /**
   * A constant text as the date, number or truth that it spells, if another value is one. Else as
   * it is.
   */
  static Datum asKindOf(Datum given, Datum model) {
    Optional<?> value =
        given
            .constantOf(String.class)
            .flatMap(
                text ->
                    switch (model.kind()) {
                      case DATE -> Optional.of(Dates.parse(text));
                      case NUMBER -> number(text.strip());
                      case BOOLEAN ->
                          switch (text.toLowerCase(Locale.ROOT)) {
                            case "true", "t", "yes", "y", "1" -> Optional.of(true);
                            case "false", "f", "no", "n", "0" -> Optional.of(false);
                            default -> Optional.empty();
                          };
                      default -> Optional.empty();
                    });
    return value.map(Datum::constant).orElse(given);
  }
}
