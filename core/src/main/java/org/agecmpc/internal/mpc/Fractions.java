package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Field;

/**
 * One holder's terms of some residues, each as a fraction from 0 to 1 of the primes' product M. By
 * the Chinese remainder theorem that is Σ dₚ/p − j, for a digit dₚ in each prime and a whole j.
 */
final class Fractions {
  /** Integers have an array for each so many bits, so that a product of two cells fits a long. */
  static final int LIMB_BITS = 22;

  private static final int LIMB_MASK = (1 << LIMB_BITS) - 1;

  /** Limbs after the point, which leave an error below 2⁻¹⁴ in up to 500 primes. */
  private static final int GUARD_LIMBS = 2;

  private static final int STRIP = 1024;

  private final Basis basis;
  private final int size;

  /** The digits by prime, and then −j. */
  private final int[][] digits;

  private final int[] top;

  /**
   * Takes over the terms' arrays.
   *
   * @param topBits how many of each fraction's first bits {@link #top} gives
   */
  Fractions(Basis basis, int[][] terms, int topBits) {
    this.basis = basis;
    this.size = terms[0].length;
    this.digits = Arrays.copyOf(terms, terms.length + 1);
    this.top = new int[size];
    double[] sums = new double[size];
    BigInteger modulus = basis.modulus();
    for (int prime = 0; prime < terms.length; prime++) {
      Field field = basis.field(prime);
      int others = field.reduce(modulus.divide(BigInteger.valueOf(field.prime())));
      Arithmetic.scale(field, field.inverse(others), digits[prime], 0, size);
      Loops.addFraction(digits[prime], 1.0 / field.prime(), sums);
    }
    digits[terms.length] = new int[size];
    Loops.split(sums, topBits, digits[terms.length], top);
  }

  /** The first bits of each fraction, as a double's precision gives them. */
  int[] top() {
    return top;
  }

  /**
   * The integers nearest to (fraction·scale + offset)/divisor, in two's complement, cut to limbs
   * that hold so many bits. All limbs are unsigned but the last.
   */
  int[][] scaled(BigInteger scale, BigInteger offset, BigInteger divisor, int bits) {
    int guard = GUARD_LIMBS * LIMB_BITS;
    BigInteger[] weights = new BigInteger[digits.length];
    Arrays.setAll(
        weights,
        k ->
            scale
                .shiftLeft(guard)
                .divide(
                    k < basis.primes()
                        ? divisor.multiply(BigInteger.valueOf(basis.field(k).prime()))
                        : divisor));
    BigInteger start =
        offset.shiftLeft(guard).divide(divisor).add(BigInteger.ONE.shiftLeft(guard - 1));
    int count = GUARD_LIMBS + (bits + LIMB_BITS - 1) / LIMB_BITS;
    int[] starts = limbs(start, count);
    int[][] factors =
        Arrays.stream(weights).map(weight -> limbs(weight, count)).toArray(int[][]::new);
    int[][] limbs = new int[count - GUARD_LIMBS][size];
    long[] sums = new long[STRIP];
    int[] dropped = new int[STRIP];
    for (int at = 0; at < size; at += STRIP) {
      int length = Math.min(STRIP, size - at);
      Arrays.fill(sums, 0);
      for (int limb = 0; limb < count; limb++) {
        for (int k = 0; k < digits.length; k++) {
          Loops.accumulate(sums, factors[k][limb], digits[k], at, length);
        }
        boolean kept = limb >= GUARD_LIMBS;
        int unused = limb == count - 1 ? Integer.SIZE - LIMB_BITS : 0;
        Loops.carry(
            sums,
            starts[limb],
            unused,
            kept ? limbs[limb - GUARD_LIMBS] : dropped,
            kept ? at : 0,
            length);
      }
    }
    return limbs;
  }

  private static int[] limbs(BigInteger value, int count) {
    return IntStream.range(0, count)
        .map(k -> value.shiftRight(k * LIMB_BITS).intValue() & LIMB_MASK)
        .toArray();
  }

  /** The first so many planes of some limbs, one after another. */
  static int[] planes(int[][] limbs, int width) {
    int rows = limbs[0].length;
    int words = BitPlanes.words(rows);
    int[] all = new int[Math.multiplyExact(width, words)];
    for (int first = 0; first < width; first += LIMB_BITS) {
      int[][] planes = BitPlanes.of(limbs[first / LIMB_BITS], rows);
      for (int bit = first; bit < Math.min(width, first + LIMB_BITS); bit++) {
        System.arraycopy(planes[bit - first], 0, all, bit * words, words);
      }
    }
    return all;
  }

  /** Adds the integers that some limbs make to residues. */
  static void addTo(Field field, int[][] limbs, int[] residues) {
    int[][] parts = Arrays.copyOf(limbs, limbs.length + 1);
    parts[limbs.length] = residues;
    int[] weights = new int[parts.length];
    Arrays.setAll(weights, k -> k < limbs.length ? field.power(2, (long) k * LIMB_BITS) : 1);
    Arithmetic.combine(field, weights, parts, new int[parts.length], residues, 0, residues.length);
  }

  private static final class Loops {
    static void addFraction(int[] digits, double unit, double[] sums) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += digits[i] * unit;
      }
    }

    static void split(double[] sums, int topBits, int[] minusWhole, int[] top) {
      double units = 1 << topBits;
      for (int i = 0; i < sums.length; i++) {
        int fixed = (int) Math.floor(sums[i] * units);
        minusWhole[i] = -(fixed >> topBits);
        top[i] = fixed & ((1 << topBits) - 1);
      }
    }

    static void accumulate(long[] sums, long weight, int[] digits, int at, int length) {
      for (int i = 0; i < length; i++) {
        sums[i] += weight * digits[at + i];
      }
    }

    static void carry(long[] sums, int start, int unused, int[] limb, int at, int length) {
      for (int i = 0; i < length; i++) {
        long sum = sums[i] + start;
        limb[at + i] = ((int) sum & LIMB_MASK) << unused >> unused;
        sums[i] = sum >> LIMB_BITS;
      }
    }
  }
}
