package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Rounds cells to their columns' decimals, half to even. */
final class Rounding {
  /** Binary floats keep this many digits of their column's largest value. */
  private static final int SIGNIFICANT_DIGITS = 12;

  /** The powers of ten that a double holds exactly. */
  private static final double[] TENS = new double[23];

  static {
    TENS[0] = 1;
    for (int i = 1; i < TENS.length; i++) {
      TENS[i] = 10 * TENS[i - 1];
    }
  }

  private Rounding() {}

  /** The decimals for a column of binary floats with this largest value. */
  static int floatDecimals(BigDecimal peak) {
    return Math.max(0, SIGNIFICANT_DIGITS - (peak.precision() - peak.scale()));
  }

  /**
   * The fewest decimals, from some on, of a number that is stored as this float; or more than any,
   * if it has over 12 digits.
   */
  static int printedDecimals(double value, int least) {
    for (int decimals = least;
        decimals < TENS.length && Math.abs(value) * TENS[decimals] < TENS[SIGNIFICANT_DIGITS];
        decimals++) {
      if (Math.rint(value * TENS[decimals]) / TENS[decimals] == value) {
        return decimals;
      }
    }
    return Integer.MAX_VALUE;
  }

  static void apply(Rows batch, int[] decimals) {
    boolean binary = batch.binary;
    batch.binary = false;
    for (int cell = 0; cell < batch.size() * decimals.length; ) {
      for (int scale : decimals) {
        if (binary || batch.scales[cell] == Rows.FLOAT) {
          roundFloat(batch, cell, scale);
        } else if (batch.scales[cell] > scale) {
          batch.set(cell, batch.get(cell).setScale(scale, RoundingMode.HALF_EVEN));
        }
        cell++;
      }
    }
  }

  static void roundFloat(Rows batch, int cell, int scale) {
    double value = Double.longBitsToDouble(batch.mantissas[cell]);
    if (scale < TENS.length) {
      // Below 2⁴² the product is off by at most 2⁻¹², so away from a tie it rounds correctly.
      double scaled = value * TENS[scale];
      double nearest = Math.rint(scaled);
      if (Math.abs(scaled) < 0x1p42 && Math.abs(scaled - nearest) < 0.499) {
        batch.set(cell, (long) nearest, scale);
        return;
      }
    }
    batch.set(cell, new BigDecimal(value).setScale(scale, RoundingMode.HALF_EVEN));
  }
}
