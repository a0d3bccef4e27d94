package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import org.agecmpc.internal.field.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * Solves normal equations in fixed point, with proved bounds on every error.
 *
 * <p>Powers of ten scale the n×n matrix A to a diagonal of at most 1. Dot products are exact, so
 * each entry of the factor L and of Y ≈ L⁻¹ is rounded once, by less than the unit u. Hence LLᵀ = A
 * + Δ and LY = I + F, with ‖Δ‖ ≤ 3nu and ‖F‖ ≤ nu. The trace τ of W = YᵀY bounds its norm. If η =
 * 16nuτ is below 10⁻³, then A is positive definite, W_ij is within η·√(W_ii·W_jj) of the true
 * inverse's entry, and each coefficient is within η(‖β‖₁ + 1).
 */
final class Cholesky implements Solution {
  private static final int ROWS_PER_TASK = 16;

  private final int size;
  private final int digits;
  private final BigInteger one;

  /** Line i is divided by 10^shifts[i]. */
  private final int[] shifts;

  /** The rows of L, and after them the target's row. */
  private final LimbVector[] factor;

  private final BigInteger[] pivots;

  /** The columns of Y. */
  private final LimbVector[] inverse;

  private final BigDecimal[] coefficients;

  /** 10^reach[i] is at least √W_ii. */
  private final int[] reach;

  private BigDecimal eta = BigDecimal.ONE;
  private BigDecimal norm = BigDecimal.ZERO;
  private BigDecimal corner = BigDecimal.ZERO;

  private Cholesky(NormalEquations equations, int digits) {
    this.size = equations.size();
    this.digits = digits;
    this.one = BigInteger.TEN.pow(digits);
    shifts = new int[size + 1];
    Arrays.setAll(shifts, i -> halfDigits(equations.get(i, i)));
    factor = new LimbVector[size + 1];
    Arrays.setAll(factor, LimbVector::new);
    pivots = new BigInteger[size];
    inverse = new LimbVector[size];
    coefficients = new BigDecimal[size];
    reach = new int[size];
  }

  /** Returns null if this many digits cannot prove that the matrix is positive definite. */
  static @Nullable Cholesky solve(NormalEquations equations, int digits) {
    Cholesky solution = new Cholesky(equations, digits);
    return solution.factorise(equations) && solution.invert() ? solution : null;
  }

  /** Returns a power of ten whose square is above the value. */
  private static int halfDigits(BigDecimal value) {
    return Math.floorDiv(value.precision() - value.scale() + 1, 2);
  }

  private boolean factorise(NormalEquations equations) {
    for (int column = 0; column < size; column++) {
      int j = column;
      BigInteger square = remainder(equations, j, j);
      // W_jj is at least 1/L_jj², so a square below 1000u already puts η above its limit.
      if (square.compareTo(one.multiply(BigInteger.valueOf(1000))) < 0) {
        return false;
      }
      pivots[j] = square.sqrt();
      Parallel.forRanges(
          size - j,
          ROWS_PER_TASK,
          (first, count) -> {
            for (int i = j + 1 + first; i <= j + first + count; i++) {
              factor[i].set(j, remainder(equations, i, j).divide(pivots[j]));
            }
          });
    }
    corner = new BigDecimal(remainder(equations, size, size), 2 * digits);
    return true;
  }

  /** Returns A_ij less what the columns before j explain, in units of u². */
  private BigInteger remainder(NormalEquations equations, int i, int j) {
    BigDecimal scaled = equations.get(i, j).scaleByPowerOfTen(2 * digits - shifts[i] - shifts[j]);
    return scaled.toBigInteger().subtract(factor[i].dot(factor[j], 0, j));
  }

  private boolean invert() {
    Parallel.forRanges(size, 1, (column, count) -> inverse[column] = inverseColumn(column));
    BigDecimal trace = BigDecimal.ZERO;
    for (int i = 0; i < size; i++) {
      BigDecimal diagonal = scaledInverse(i, i);
      reach[i] = halfDigits(diagonal);
      trace = trace.add(diagonal);
      coefficients[i] = new BigDecimal(inverse[i].dot(factor[size], i, size), 2 * digits);
      norm = norm.add(coefficients[i].abs());
    }
    MathContext upwards = new MathContext(2, RoundingMode.UP);
    norm = norm.round(upwards);
    eta = trace.multiply(BigDecimal.valueOf(16L * size, digits)).round(upwards);
    return eta.compareTo(BigDecimal.valueOf(1, 3)) < 0;
  }

  private LimbVector inverseColumn(int j) {
    LimbVector column = new LimbVector(size);
    column.set(j, one.pow(2).divide(pivots[j]));
    for (int i = j + 1; i < size; i++) {
      column.set(i, factor[i].dot(column, j, i).negate().divide(pivots[i]));
    }
    return column;
  }

  private BigDecimal scaledInverse(int i, int j) {
    return new BigDecimal(inverse[i].dot(inverse[j], Math.max(i, j), size), 2 * digits);
  }

  @Override
  public Enclosure coefficient(int term) {
    BigDecimal error = eta.multiply(norm.add(BigDecimal.ONE));
    return unscaled(coefficients[term], error, shifts[size] - shifts[term]);
  }

  @Override
  public Enclosure inverse(int row, int column) {
    BigDecimal error = eta.scaleByPowerOfTen(reach[row] + reach[column]);
    return unscaled(scaledInverse(row, column), error, -shifts[row] - shifts[column]);
  }

  /** Δ changes the quadratic form at (β, −1), and so its minimum, by at most ‖Δ‖(‖β‖² + 1). */
  @Override
  public Enclosure minimum() {
    BigDecimal length = norm.add(BigDecimal.valueOf(2));
    BigDecimal error = length.pow(2).multiply(BigDecimal.valueOf(8L * (size + 1), digits));
    return unscaled(corner, error, 2 * shifts[size]);
  }

  private static Enclosure unscaled(BigDecimal value, BigDecimal error, int shift) {
    return Enclosure.around(value.scaleByPowerOfTen(shift), error.scaleByPowerOfTen(shift));
  }
}
