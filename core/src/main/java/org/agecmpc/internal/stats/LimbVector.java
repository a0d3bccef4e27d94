package org.agecmpc.internal.stats;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * Up to 4096 large integers, cut into limbs so that an exact dot product is a few loops over ints.
 * Each entry starts at zero and is set once.
 */
final class LimbVector {
  /** Limbs are balanced, so a product is at most 2⁵⁰ and 4096 of them fit in a long. */
  private static final int BITS = 26;

  private static final long MASK = (1L << BITS) - 1;

  private final int length;
  private int[][] limbs = new int[0][];

  LimbVector(int length) {
    this.length = length;
  }

  void set(int index, BigInteger value) {
    BigInteger rest = value;
    int carry = 0;
    for (int limb = 0; rest.bitLength() > 0 || rest.signum() + carry != 0; limb++) {
      if (limb == limbs.length) {
        limbs = Arrays.copyOf(limbs, limb + 1);
        limbs[limb] = new int[length];
      }
      int digit = (int) (rest.intValue() & MASK) + carry;
      carry = digit >= 1 << (BITS - 1) ? 1 : 0;
      limbs[limb][index] = digit - (carry << BITS);
      rest = rest.shiftRight(BITS);
    }
  }

  BigInteger get(int index) {
    long[] places = new long[limbs.length];
    Arrays.setAll(places, limb -> limbs[limb][index]);
    return join(places);
  }

  /** Returns the sum of the products of the entries from the first up to, but without, the end. */
  BigInteger dot(LimbVector other, int first, int end) {
    long[] places = new long[limbs.length + other.limbs.length];
    for (int mine = 0; mine < limbs.length; mine++) {
      for (int theirs = 0; theirs < other.limbs.length; theirs++) {
        long sum = dot(limbs[mine], other.limbs[theirs], first, end);
        places[mine + theirs] += sum & MASK;
        places[mine + theirs + 1] += sum >> BITS;
      }
    }
    return join(places);
  }

  private static long dot(int[] a, int[] b, int first, int end) {
    long sum = 0;
    for (int n = first; n < end; n++) {
      sum += (long) a[n] * b[n];
    }
    return sum;
  }

  private static BigInteger join(long[] places) {
    BigInteger value = BigInteger.ZERO;
    for (int place = places.length - 1; place >= 0; place--) {
      value = value.shiftLeft(BITS).add(BigInteger.valueOf(places[place]));
    }
    return value;
  }
}
