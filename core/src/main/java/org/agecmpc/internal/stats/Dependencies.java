package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.agecmpc.internal.field.Parallel;

/**
 * Which columns are exact combinations of earlier ones, from LDLᵀ modulo a random 103-bit prime.
 *
 * <p>What is not zero modulo the prime is not zero. The converse fails only if the prime divides a
 * minor. A minor of a million bits has under 2¹⁴ such factors among 2⁹⁵ primes, and the prime is
 * drawn after the data are fixed, so no table makes that likely.
 */
final class Dependencies {
  private static final int PRIME_BITS = 103;
  private static final int ROWS_PER_TASK = 16;

  private final BigInteger prime = BigInteger.probablePrime(PRIME_BITS, new SecureRandom());
  private final int size;

  /** L by rows and by columns. A dependent column of it is zero. */
  private final LimbVector[] rows;

  private final LimbVector[] columns;
  private final BigInteger[] pivots;

  Dependencies(NormalEquations equations) {
    size = equations.size();
    rows = new LimbVector[size + 1];
    Arrays.setAll(rows, LimbVector::new);
    columns = new LimbVector[size + 1];
    Arrays.setAll(columns, j -> new LimbVector(size + 1));
    pivots = new BigInteger[size + 1];
    int scale =
        equations.cells().stream()
            .flatMap(List::stream)
            .mapToInt(BigDecimal::scale)
            .max()
            .orElse(0);
    for (int j = 0; j <= size; j++) {
      eliminate(equations, j, scale);
    }
  }

  private void eliminate(NormalEquations equations, int j, int scale) {
    LimbVector weighted = new LimbVector(j);
    for (int k = 0; k < j; k++) {
      weighted.set(k, rows[j].get(k).multiply(pivots[k]).mod(prime));
    }
    IntFunction<BigInteger> remainder =
        i ->
            equations
                .get(i, j)
                .scaleByPowerOfTen(scale)
                .toBigIntegerExact()
                .subtract(rows[i].dot(weighted, 0, j));
    pivots[j] = remainder.apply(j).mod(prime);
    if (isDependent(j)) {
      return;
    }
    BigInteger inverse = pivots[j].modInverse(prime);
    Parallel.forRanges(
        size - j,
        ROWS_PER_TASK,
        (first, count) -> {
          for (int i = j + 1 + first; i <= j + first + count; i++) {
            rows[i].set(j, remainder.apply(i).multiply(inverse).mod(prime));
          }
        });
    for (int i = j + 1; i <= size; i++) {
      columns[j].set(i, rows[i].get(j));
    }
  }

  /** Returns whether the earlier columns explain this one, or the target, without a residual. */
  boolean isDependent(int line) {
    return pivots[line].signum() == 0;
  }

  /** Returns the independent earlier columns whose coefficient in the fit of this one is not 0. */
  BitSet partners(int line) {
    BitSet partners = new BitSet();
    LimbVector fit = new LimbVector(line);
    for (int k = line - 1; k >= 0; k--) {
      BigInteger coefficient =
          rows[line].get(k).subtract(columns[k].dot(fit, k + 1, line)).mod(prime);
      fit.set(k, coefficient);
      partners.set(k, coefficient.signum() != 0);
    }
    return partners;
  }
}
