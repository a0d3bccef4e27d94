package org.agecmpc.cli.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.agecmpc.internal.message.Visible;

/** Numbers and names for people to read, on a terminal or in a chart. */
public final class Legible {
  private static final int LONGEST_LABEL = 28;

  private Legible() {}

  /** Rounds to this many significant digits, but keeps those before the point of a plain number. */
  public static String number(BigDecimal value, int digits) {
    int magnitude = value.precision() - value.scale();
    if (value.signum() != 0 && (magnitude > 12 || magnitude < -3)) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    MathContext precision = new MathContext(Math.max(digits, magnitude), RoundingMode.HALF_EVEN);
    return value.round(precision).toPlainString();
  }

  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
    }
    return number(BigDecimal.valueOf(value).stripTrailingZeros(), digits);
  }

  /** A name comes from someone else's file, and must steer no terminal and break no XML. */
  public static String name(String name) {
    return Visible.line(name);
  }

  /** Cuts the middle out of a long name, since the levels of one column differ at the end. */
  public static String label(String name) {
    int[] letters = name(name).codePoints().toArray();
    int half = LONGEST_LABEL / 2;
    return letters.length <= LONGEST_LABEL
        ? name(name)
        : new String(letters, 0, half - 1) + "…" + new String(letters, letters.length - half, half);
  }
}
