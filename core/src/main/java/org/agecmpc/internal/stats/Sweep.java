package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.agecmpc.internal.field.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * The symmetric sweep operator in exact integers. Every entry is kept multiplied by the determinant
 * of the swept columns, so that all divisions are exact (Bareiss).
 *
 * <p>With the columns of X swept in [X y]ᵀ[X y], the blocks are −(XᵀX)⁻¹, the coefficients, and the
 * residual sum of squares.
 */
final class Sweep implements Solution {
  private final BigInteger[][] cells;

  /** Line i is scaled by 10^decimals[i] to make the matrix integral. */
  private final int[] decimals;

  private final boolean[] swept;
  private BigInteger determinant = BigInteger.ONE;

  /** Returns null unless the matrix is positive definite. */
  static @Nullable Sweep solve(NormalEquations equations) {
    Sweep sweep = new Sweep(equations);
    for (int i = 0; i < equations.size(); i++) {
      if (sweep.cell(i, i).signum() <= 0) {
        return null;
      }
      sweep.sweep(i);
    }
    return sweep;
  }

  private Sweep(NormalEquations equations) {
    int size = equations.size() + 1;
    cells = new BigInteger[size][size];
    decimals = new int[size];
    swept = new boolean[size];
    for (int i = 0; i < size; i++) {
      decimals[i] = Math.max(0, (equations.get(i, i).scale() + 1) / 2);
      for (int j = 0; j < i; j++) {
        decimals[i] = Math.max(decimals[i], equations.get(i, j).scale() - decimals[j]);
      }
      for (int j = 0; j <= i; j++) {
        cells[i][j] =
            equations.get(i, j).movePointRight(decimals[i] + decimals[j]).toBigIntegerExact();
      }
    }
  }

  private BigInteger cell(int i, int j) {
    return cells[Math.max(i, j)][Math.min(i, j)];
  }

  /** Sweeps a column whose diagonal entry is not zero. */
  private void sweep(int pivot) {
    BigInteger diagonal = cells[pivot][pivot];
    Parallel.forRanges(
        cells.length,
        16,
        (first, count) -> {
          for (int i = first; i < first + count; i++) {
            for (int j = 0; j <= i && i != pivot; j++) {
              if (j != pivot) {
                BigInteger cross = cell(i, pivot).multiply(cell(pivot, j));
                cells[i][j] = diagonal.multiply(cells[i][j]).subtract(cross).divide(determinant);
              }
            }
          }
        });
    cells[pivot][pivot] = determinant.negate();
    determinant = diagonal;
    swept[pivot] = true;
  }

  @Override
  public Enclosure coefficient(int term) {
    return Enclosure.exactly(get(term, cells.length - 1));
  }

  @Override
  public Enclosure inverse(int row, int column) {
    return Enclosure.exactly(get(row, column).negate());
  }

  @Override
  public Enclosure minimum() {
    return Enclosure.exactly(get(cells.length - 1, cells.length - 1));
  }

  /** An entry in the units of the original matrix. */
  private BigDecimal get(int i, int j) {
    int shift = (swept[i] ? decimals[i] : -decimals[i]) + (swept[j] ? decimals[j] : -decimals[j]);
    return new BigDecimal(cell(i, j))
        .divide(new BigDecimal(determinant), Digits.WORKING)
        .scaleByPowerOfTen(shift);
  }
}
