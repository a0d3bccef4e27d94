package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;

/** The forms in which keys are compared. Owners' digests and hashes agree only if these do. */
final class KeyText {
  /** The digits that a spreadsheet keeps. */
  static final int SPREADSHEET_DIGITS = 15;

  /** From this many digits on, a spreadsheet shows a number with an exponent. */
  private static final int SHORTENED_DIGITS = 12;

  /** In place of the key of a row that is dropped for lacking one. No joined key is empty. */
  static final String NONE = "";

  private static final int LONGEST_NUMBER = 1000;

  private KeyText() {}

  /** For a check row by row: 7, 007 and 7.0 agree, and all else is text with its case. */
  static String checked(String typed) {
    String key = typed.strip();
    if (key.isEmpty()
        || key.length() > LONGEST_NUMBER
        || (key.charAt(0) != '0' && CellText.all(key, 0, key.length(), '9'))) {
      return key;
    }
    for (int i = 0; i < key.length(); i++) {
      if ("0123456789.-+".indexOf(key.charAt(i)) < 0) {
        return key;
      }
    }
    try {
      return new BigDecimal(key).stripTrailingZeros().toPlainString();
    } catch (NumberFormatException dateOrCode) {
      return key;
    }
  }

  /** For a join: a trimmed key without case and composition, and a whole number in one spelling. */
  static String folded(String key) {
    int first = key.startsWith("-") ? 1 : 0;
    int point = key.indexOf('.');
    int end = point < 0 ? key.length() : point;
    if (end > first
        && CellText.all(key, first, end, '9')
        && CellText.all(key, end + 1, key.length(), '0')) {
      int start = first;
      while (start < end - 1 && key.charAt(start) == '0') {
        start++;
      }
      String digits = key.substring(start, end);
      return first == 0 || digits.equals("0") ? digits : "-" + digits;
    }
    if (CellText.isAscii(key)) {
      return key.toLowerCase(Locale.ROOT);
    }
    // The way through upper case joins ß with ss, and the two lower-case sigmas. It would also join
    // the dotless ı with i, which are different letters.
    String lower = Normalizer.normalize(key, Normalizer.Form.NFD).toLowerCase(Locale.ROOT);
    String caseless =
        Stream.of(lower.split("ı", -1))
            .map(part -> part.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT))
            .collect(Collectors.joining("ı"));
    return Normalizer.normalize(caseless, Normalizer.Form.NFC);
  }

  /**
   * Whether a key is a number such as R's 1e+05, which as text would miss the same id in digits.
   */
  static boolean hasSignedPower(String key) {
    int e = exponent(key);
    return e > 0 && key.startsWith("+", e + 1) && CellText.number(key.replace(',', '.')) != null;
  }

  /**
   * Whether a key such as 12E3 is a code. Programs write numbers with a point or a signed power.
   */
  static boolean isCode(String key) {
    int e = exponent(key);
    return e > 0 && CellText.all(key, 0, e, '9') && CellText.all(key, e + 1, key.length(), '9');
  }

  /** Whether a zero stands before another digit, as in 007. */
  static boolean isPadded(String key) {
    return key.length() > 1 && key.charAt(0) == '0' && CellText.all(key, 1, 2, '9');
  }

  /** Whether a key such as 9.9E+17 has lost digits. R's 1e+05 and NumPy's 7.000e+00 have not. */
  static boolean isRounded(String key) {
    if (exponent(key) <= 0 || key.charAt(0) > '9' || isCode(key)) {
      return false;
    }
    BigDecimal value = CellText.number(key.replace(',', '.'));
    if (value == null) {
      return false;
    }
    int digits = value.precision() - value.scale();
    boolean narrowColumn = value.precision() > 1 && key.contains("E+");
    // Java writes every digit, as in 1.2345678901E12, and no plus.
    boolean shortened = digits >= SHORTENED_DIGITS && key.contains("+");
    return digits > SPREADSHEET_DIGITS || (value.scale() < 0 && (shortened || narrowColumn));
  }

  private static int exponent(String key) {
    return Math.max(key.indexOf('e'), key.indexOf('E'));
  }

  /** Puts each part's length before it, so that (ab, c) is not (a, bc). */
  static String joined(String[] parts) {
    StringBuilder key = new StringBuilder();
    for (String part : parts) {
      key.append(part.length()).append(':').append(part);
    }
    return key.toString();
  }

  /** Undoes {@link #joined}. */
  static List<String> parts(String key) {
    List<String> parts = new ArrayList<>();
    for (int at = 0; at < key.length(); ) {
      int start = key.indexOf(':', at) + 1;
      at = start + Integer.parseInt(key, at, start - 1, 10);
      parts.add(key.substring(start, at));
    }
    return parts;
  }

  /** Settles the dates that {@link KeyColumn} left open, given each column's order. */
  static String dated(ColumnRoles roles, String key, IntFunction<DateOrder> orders) {
    String[] parts = hasLengths(roles) ? parts(key).toArray(String[]::new) : new String[] {key};
    for (int part = 0; part < parts.length; part++) {
      Moment moment = Moment.parse(parts[part]);
      if (moment != null && moment.isAmbiguous()) {
        parts[part] = Objects.requireNonNull(moment.in(orders.apply(part)));
      }
    }
    return hasLengths(roles) ? joined(parts) : parts[0];
  }

  /** Whether keys are {@link #joined}. A single checked column is not, as version 1 digests it. */
  static boolean hasLengths(ColumnRoles roles) {
    return roles.rules().joins() || roles.keys().size() > 1;
  }
}
