package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;

/**
 * A symmetric matrix in fixed point, where dot products are fast. Powers of ten bring its diagonal
 * to between 1/100 and 1, so the columns' units cost no digits.
 */
final class Scaling {
  /** Enough for columns that are far from collinear, and six times as fast as {@link #FULL}. */
  static final int QUICK = 24;

  static final int FULL = Vectors.WORKING.getPrecision();

  private final List<List<BigDecimal>> matrix;
  private final int[] shifts;

  Scaling(List<List<BigDecimal>> matrix) {
    this.matrix = matrix;
    shifts = new int[matrix.size()];
    for (int i = 0; i < shifts.length; i++) {
      shifts[i] = Math.floorDiv(magnitude(matrix.get(i).get(i)) + 1, 2);
    }
  }

  /** A power of ten above the value. */
  private static int magnitude(BigDecimal value) {
    return value.signum() == 0 ? 0 : value.precision() - value.scale();
  }

  int size() {
    return shifts.length;
  }

  /** Row and column i are each divided by 10 to this power. */
  int shift(int i) {
    return shifts[i];
  }

  /** A scaled cell, in units of 10 to minus the digits. */
  BigInteger cell(int i, int j, int digits) {
    return whole(matrix.get(i).get(j), digits - shifts[i] - shifts[j]);
  }

  /** A power of ten above each entry times 10^(sign·shift). */
  int magnitude(List<BigDecimal> vector, int sign) {
    int most = Integer.MIN_VALUE;
    for (int i = 0; i < shifts.length; i++) {
      if (vector.get(i).signum() != 0) {
        most = Math.max(most, magnitude(vector.get(i)) + sign * shifts[i]);
      }
    }
    return most == Integer.MIN_VALUE ? 0 : most;
  }

  static BigInteger whole(BigDecimal value, int power) {
    return value.scaleByPowerOfTen(power).toBigInteger();
  }
}
