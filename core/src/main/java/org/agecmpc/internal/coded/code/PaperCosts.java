package org.agecmpc.internal.coded.code;

import java.math.BigInteger;

/**
 * The AGE paper's three costs for square inputs, in scalars, rounded up. They describe its
 * protocol, in which every worker reshares to every other, and not this engine.
 *
 * @param computation multiplications of one worker: m³/(st²) + m² + N(t²+z−1)m²/t²
 * @param storage scalars that one worker stores: (2N+z+1)m²/t² + 2m²/(st) + t²
 * @param communication scalars between all workers: N(N−1)m²/t²
 */
public record PaperCosts(BigInteger computation, BigInteger storage, BigInteger communication) {
  /** Returns the costs of multiplying two size×size matrices. */
  public static PaperCosts ofSquare(Code code, int size) {
    long s = code.table().s();
    long t = code.table().t();
    long z = code.table().z();
    long n = code.workers();
    long parts = s * t * t;
    return new PaperCosts(
        entries(size, size + parts + s * n * (t * t + z - 1), parts),
        entries(size, s * (2 * n + z + 1) + 2 * t, parts).add(BigInteger.valueOf(t * t)),
        entries(size, n * (n - 1), t * t));
  }

  /** Returns a fraction of m². */
  private static BigInteger entries(long size, long numerator, long denominator) {
    return BigInteger.valueOf(size * size)
        .multiply(BigInteger.valueOf(numerator))
        .add(BigInteger.valueOf(denominator - 1))
        .divide(BigInteger.valueOf(denominator));
  }
}
