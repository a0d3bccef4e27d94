package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.agecmpc.internal.field.Parallel;

/**
 * The symmetric sweep operator in exact integers. Every entry is kept multiplied by the determinant
 * of the swept columns, so that all divisions are exact (Bareiss).
 *
 * <p>With the columns of X swept in [X y]ᵀ[X y], the blocks are −(XᵀX)⁻¹, the coefficients, and the
 * residual sum of squares.
 */
final class Sweep {
  private final BigInteger[][] cells;

  /** Line i is scaled by 10^decimals[i] to make the matrix integral. */
  private final int[] decimals;

  private final boolean[] swept;
  private BigInteger determinant = BigInteger.ONE;

  Sweep(BigDecimal[][] matrix) {
    int size = matrix.length;
    cells = new BigInteger[size][size];
    decimals = new int[size];
    swept = new boolean[size];
    for (int i = 0; i < size; i++) {
      decimals[i] = Math.max(0, (matrix[i][i].scale() + 1) / 2);
      for (int j = 0; j < i; j++) {
        decimals[i] = Math.max(decimals[i], matrix[i][j].scale() - decimals[j]);
      }
      for (int j = 0; j <= i; j++) {
        cells[i][j] = matrix[i][j].movePointRight(decimals[i] + decimals[j]).toBigIntegerExact();
      }
    }
  }

  private BigInteger cell(int i, int j) {
    return cells[Math.max(i, j)][Math.min(i, j)];
  }

  boolean isZero(int i, int j) {
    return cell(i, j).signum() == 0;
  }

  /** Sweeps a column whose diagonal entry is not zero. */
  void sweep(int pivot) {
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

  /** An entry in the units of the original matrix. */
  BigDecimal get(int i, int j, MathContext precision) {
    int shift = (swept[i] ? decimals[i] : -decimals[i]) + (swept[j] ? decimals[j] : -decimals[j]);
    return new BigDecimal(cell(i, j))
        .divide(new BigDecimal(determinant), precision)
        .scaleByPowerOfTen(shift);
  }
}
