package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.internal.stats.LimbVector;

/** The length √(vᵀMv) that a symmetric matrix gives a vector, to ten digits. */
final class Norm {
  private static final BigInteger TEN_DIGITS = BigInteger.TEN.pow(10);

  private final Scaling matrix;
  private final Runnable checkpoint;

  /** By the number of digits, each row up to the diagonal, with the cells before it doubled. */
  private final Map<Integer, LimbVector[]> rows = new HashMap<>();

  /**
   * Wraps a matrix.
   *
   * @param checkpoint throws once the work should end
   */
  Norm(List<List<BigDecimal>> matrix, Runnable checkpoint) {
    this.matrix = new Scaling(matrix);
    this.checkpoint = checkpoint;
  }

  /** Returns 0 for a length that even the full number of digits cannot tell from it. */
  BigDecimal of(List<BigDecimal> v) {
    checkpoint.run();
    BigDecimal quick = square(v, Scaling.QUICK, TEN_DIGITS);
    return (quick.signum() > 0 ? quick : square(v, Scaling.FULL, BigInteger.ONE))
        .round(MathContext.DECIMAL128)
        .sqrt(MathContext.DECIMAL64);
  }

  /** |vᵀMv|, or 0 unless it is so many times what rounding can have added. */
  private BigDecimal square(List<BigDecimal> v, int digits, BigInteger margin) {
    int size = matrix.size();
    int top = matrix.magnitude(v, 1);
    LimbVector[] lower = rows.computeIfAbsent(digits, this::lower);
    LimbVector scaled = new LimbVector(size);
    BigInteger sum = BigInteger.ZERO;
    BigInteger length = BigInteger.ZERO;
    for (int i = 0; i < size; i++) {
      BigInteger entry = Scaling.whole(v.get(i), digits + matrix.shift(i) - top);
      scaled.set(i, entry);
      sum = sum.add(entry.multiply(lower[i].dot(scaled, 0, i + 1)));
      length = length.add(entry.abs());
    }
    BigInteger noise =
        length.multiply(
            length.add(BigInteger.TEN.pow(digits).multiply(BigInteger.valueOf(2L * size))));
    return sum.abs().compareTo(noise.multiply(margin)) > 0
        ? new BigDecimal(sum.abs(), 3 * digits - 2 * top)
        : BigDecimal.ZERO;
  }

  private LimbVector[] lower(int digits) {
    LimbVector[] lower = new LimbVector[matrix.size()];
    for (int i = 0; i < lower.length; i++) {
      checkpoint.run();
      lower[i] = new LimbVector(i + 1);
      for (int j = 0; j <= i; j++) {
        lower[i].set(j, matrix.cell(i, j, digits).shiftLeft(j < i ? 1 : 0));
      }
    }
    return lower;
  }
}
