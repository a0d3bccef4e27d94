package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the text of a cell says, whichever format it comes from. */
public final class CellText {
  private static final int LONGEST_NUMBER = 1000;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d{1,3})?");

  private CellText() {}

  /** Strips every kind of space, stray byte-order marks, and the end-of-file mark of DOS. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (from < to && isPadding(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b));
  }

  /** A name without its case, its Unicode composition, and the kind and number of its spaces. */
  public static String folded(String name) {
    boolean ascii = true;
    for (int i = 0; i < name.length(); i++) {
      ascii &= name.charAt(i) < 0x80;
    }
    String text = (ascii ? name : Normalizer.normalize(name, Normalizer.Form.NFKC)).strip();
    StringBuilder folded = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      if (!Character.isWhitespace(text.charAt(i))) {
        folded.append(text.charAt(i));
      } else if (!Character.isWhitespace(text.charAt(i - 1))) {
        folded.append(' ');
      }
    }
    return folded.toString().toUpperCase(Locale.ROOT);
  }

  /** The value of true, false, yes or no, in any case; null for any other text. */
  public static @Nullable Boolean truth(String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("yes")) {
      return true;
    }
    return (text.equalsIgnoreCase("false") || text.equalsIgnoreCase("no")) ? false : null;
  }

  /** Whether a trimmed text names a day, with or without a time. */
  public static boolean isDay(String text) {
    return DayText.parse(text) != null;
  }

  /**
   * Whether a cell means the same whatever the rest of its column shows: it is no date that ends
   * with its year, or else one in the given order.
   */
  public static boolean hasOrder(String typed, ReadRules.@Nullable DateOrder order) {
    Moment moment = Moment.parse(trim(typed));
    if (moment == null || moment.separator() == 0) {
      return true;
    }
    return order != null
        && (order == ReadRules.DateOrder.DMY ? moment.dayFirst() : moment.monthFirst()) != null;
  }

  /** 1 for true and 0 for false, as a format with a type for them has it; null for other text. */
  static @Nullable String bit(String text) {
    return text.equalsIgnoreCase("true") ? "1" : text.equalsIgnoreCase("false") ? "0" : null;
  }

  /** The value of a number with a decimal point and no grouping; null for any other text. */
  public static @Nullable BigDecimal number(String text) {
    return text.length() <= LONGEST_NUMBER && NUMBER.matcher(text).matches()
        ? new BigDecimal(text)
        : null;
  }

  /** A level as it is compared. 3.0 is 3, as a column with a gap comes out of pandas. */
  static String level(String text) {
    int point = text.indexOf('.');
    int first = text.startsWith("-") ? 1 : 0;
    if (point > first && all(text, first, point, '9') && all(text, point + 1, text.length(), '0')) {
      return text.substring(0, point);
    }
    return isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  /** Whether a stretch holds nothing but digits up to the given one. */
  static boolean all(String text, int from, int to, char largest) {
    for (int i = from; i < to; i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > largest) {
        return false;
      }
    }
    return true;
  }

  static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }
}
