package org.agecmpc.internal.formula;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.agecmpc.internal.fit.Regressor;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.stats.Digits;

/**
 * Reads what stands in {@code I()}: sums, products and whole powers, and quotients by a constant.
 * All are exact.
 */
final class Arithmetic {
  private static final int MAX_POWER = 10;
  private static final int MAX_DIGITS = 40;
  private static final int MAX_OPERATIONS = 200;

  /** A number in each row, given those of the columns. */
  interface Value {
    Regressor of(Function<String, Regressor> columns);
  }

  private final Tokens tokens;
  private final Set<String> columns = new LinkedHashSet<>();
  private int operations;

  private Arithmetic(Tokens tokens) {
    this.tokens = tokens;
  }

  /** After the opening bracket. */
  static Part read(Tokens tokens) {
    int start = tokens.position();
    Arithmetic reader = new Arithmetic(tokens);
    Value value = tokens.enclosed(reader::sum);
    return new Part(
        "I(" + tokens.since(start), List.copyOf(reader.columns), false, Optional.of(value));
  }

  private Value sum() {
    Value sum = product();
    for (boolean adds; (adds = tokens.takes("+")) || tokens.takes("-"); ) {
      Value left = sum;
      Value right = adds ? product() : times(constant(BigDecimal.ONE.negate()), product());
      sum = row -> plus(left.of(row), right.of(row));
    }
    if (List.of("<", ">", "=", "!").contains(tokens.peek().text())) {
      throw tokens.error(
          "I() does not compare; select the condition in the cohort's SQL, as in age > 65 AS older");
    }
    return sum;
  }

  private Value product() {
    Value product = power();
    for (boolean times; (times = tokens.takes("*")) || tokens.takes("/"); ) {
      product = times(product, times ? power() : constant(reciprocal()));
    }
    return product;
  }

  private BigDecimal reciprocal() {
    BigDecimal divisor = number("a constant to divide by");
    if (tokens.takes("^")) {
      divisor = divisor.pow(tokens.exponent(MAX_POWER));
    }
    try {
      return BigDecimal.ONE.divide(divisor);
    } catch (ArithmeticException e) {
      throw tokens.error(
          "1/" + divisor.toPlainString() + " is no exact decimal; multiply by a rounded one");
    }
  }

  private BigDecimal number(String wanted) {
    if (tokens.peek().text().length() > MAX_DIGITS) {
      throw tokens.error("a number may have up to " + MAX_DIGITS + " digits");
    }
    return new BigDecimal(tokens.take(Tokens.Kind.NUMBER, wanted));
  }

  private Value power() {
    if (++operations > MAX_OPERATIONS) {
      throw tokens.error("I() takes up to " + MAX_OPERATIONS + " operations");
    }
    if (tokens.takes("-")) {
      return times(constant(BigDecimal.ONE.negate()), power());
    }
    Value base = atom();
    if (!tokens.takes("^")) {
      return base;
    }
    int exponent = tokens.exponent(MAX_POWER);
    return row ->
        Collections.nCopies(exponent, base.of(row)).stream()
            .reduce(Arithmetic::times)
            .orElseThrow();
  }

  private Value atom() {
    if (tokens.takes("(")) {
      return tokens.enclosed(this::sum);
    } else if (tokens.peek().kind() == Tokens.Kind.NUMBER) {
      return constant(number("a number"));
    }
    String name = tokens.take(Tokens.Kind.NAME, "a column or a number");
    if (tokens.takes("(")) {
      throw Formula.unknownFunction(tokens, name);
    }
    columns.add(name);
    return row -> row.apply(name);
  }

  private static Value constant(BigDecimal number) {
    BigDecimal plain = Digits.plain(number);
    return row -> new Regressor("", RowValue.of(plain.unscaledValue()), plain.scale());
  }

  private static Value times(Value a, Value b) {
    return row -> times(a.of(row), b.of(row));
  }

  static Regressor times(Regressor a, Regressor b) {
    return new Regressor(
        a.name() + ":" + b.name(), a.value().times(b.value()), a.scale() + b.scale());
  }

  private static Regressor plus(Regressor a, Regressor b) {
    int scale = Math.max(a.scale(), b.scale());
    return new Regressor(
        "",
        RowValue.sum(
            List.of(a.value(), b.value()),
            List.of(BigInteger.TEN.pow(scale - a.scale()), BigInteger.TEN.pow(scale - b.scale()))),
        scale);
  }
}
