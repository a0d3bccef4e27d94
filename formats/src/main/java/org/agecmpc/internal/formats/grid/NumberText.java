package org.agecmpc.internal.formats.grid;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Set;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.ReadRules;
import org.jspecify.annotations.Nullable;

/** Reads the text of one cell exactly, under a given decimal mark. */
public final class NumberText {
  /** What a cell holds, whichever the decimal mark is. */
  public enum Kind {
    EMPTY,
    /** A word that stands for no value, such as NA. */
    MISSING,
    /** A number, or what a calculation leaves in place of one: infinity, #DIV/0!. */
    NUMBER,
    TEXT
  }

  private static final Set<String> INFINITE = Set.of("inf", "infinity", "∞");
  private static final Set<String> ERRORS =
      Set.of(
          "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
          "#ERROR!");

  /** Spaces of four widths and two apostrophes. */
  private static final String GROUPING = " \u00a0\u202f\u2009'’";

  private NumberText() {}

  public static Kind kind(String text) {
    if (text.isEmpty()) {
      return Kind.EMPTY;
    }
    if (isNumber(text) || isInfinite(text) || isError(text)) {
      return Kind.NUMBER;
    }
    return ReadRules.DEFAULTS.isMissing(text) ? Kind.MISSING : Kind.TEXT;
  }

  public static boolean isNumber(String text) {
    return normalize(text, '.') != null || normalize(text, ',') != null;
  }

  static boolean isInfinite(String text) {
    return !text.isEmpty()
        && INFINITE.contains(
            text.substring(isSign(text.charAt(0)) ? 1 : 0).toLowerCase(Locale.ROOT));
  }

  static boolean isError(String text) {
    return ERRORS.contains(text);
  }

  /** The number as BigDecimal spells it, or null if the text is none under this mark. */
  public static @Nullable String normalize(String text, char mark) {
    StringBuilder plain = new StringBuilder(text.length());
    int start = copySign(text, 0, plain);
    int at = copyInteger(text, start, mark, plain);
    if (at < 0) {
      return null;
    }
    boolean hasDigits = at > start;
    if (at < text.length() && text.charAt(at) == mark) {
      int end = copyDigits(text, at + 1, plain.append('.'));
      // "5." is how some programs print a float, but "5," is a number and a stray delimiter.
      if (end == at + 1 && mark == ',') {
        return null;
      }
      hasDigits |= end > at + 1;
      at = end;
    }
    if (at < text.length() && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
      int digits = copySign(text, at + 1, plain.append('e'));
      at = copyDigits(text, digits, plain);
      hasDigits &= at > digits;
    }
    return hasDigits && at == text.length() ? plain.toString() : null;
  }

  /** The value of a normalized number, or null if it is past the limits. */
  public static @Nullable BigDecimal value(String plain) {
    int e = plain.indexOf('e');
    int digits = 0;
    int exponent = 0;
    for (int i = 0; i < plain.length(); i++) {
      if (isDigit(plain.charAt(i)) && (e < 0 || i < e)) {
        digits++;
      } else if (isDigit(plain.charAt(i))) {
        exponent = Math.min(10 * exponent + plain.charAt(i) - '0', ReadLimits.EXPONENT + 1);
      }
    }
    return digits > ReadLimits.DIGITS || exponent > ReadLimits.EXPONENT
        ? null
        : new BigDecimal(plain);
  }

  public static String pastLimits(String text) {
    return ReadErrors.quote(text)
        + " is past the limit of "
        + ReadLimits.DIGITS
        + " digits and exponents within ±"
        + ReadLimits.EXPONENT
        + "; round or rescale it";
  }

  /** Copies digits in groups of three (or of two before the last, as in India); -1 if malformed. */
  private static int copyInteger(String text, int start, char mark, StringBuilder plain) {
    int at = copyDigits(text, start, plain);
    if (at == start || at == text.length()) {
      return at;
    }
    char separator = text.charAt(at);
    if (separator != (mark == '.' ? ',' : '.') && GROUPING.indexOf(separator) < 0) {
      return at;
    }
    int first = at - start;
    int middle = 0;
    int last = 0;
    while (at < text.length() && text.charAt(at) == separator) {
      if (middle != 0 && last != middle) {
        return -1;
      }
      middle = last;
      int end = copyDigits(text, at + 1, plain);
      last = end - at - 1;
      if (last < 2) {
        return -1;
      }
      at = end;
    }
    boolean western = first <= 3 && (middle == 0 || middle == 3);
    boolean indian = first <= 2 && middle == 2 && separator == ',';
    return last == 3 && text.charAt(start) != '0' && (western || indian) ? at : -1;
  }

  private static int copySign(String text, int at, StringBuilder plain) {
    if (at == text.length() || !isSign(text.charAt(at))) {
      return at;
    }
    plain.append(text.charAt(at) == '+' ? "" : "-");
    return at + 1;
  }

  private static int copyDigits(String text, int from, StringBuilder plain) {
    int at = from;
    while (at < text.length() && isDigit(text.charAt(at))) {
      plain.append(text.charAt(at++));
    }
    return at;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** Includes the Unicode minus, and the en dash that word processors put in its place. */
  private static boolean isSign(char c) {
    return c == '+' || c == '-' || c == '−' || c == '–';
  }

  /** Strips every kind of space, stray byte-order marks, and the end-of-file mark of DOS. */
  public static String trim(String text) {
    return CellText.trim(text);
  }
}
