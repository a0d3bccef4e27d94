package org.agecmpc.internal.stats;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * Up to 2047 large integers, cut into limbs so that an exact dot product is a few loops over ints.
 * Each entry starts at zero and is set once.
 */
public final class LimbVector {
  /** Limbs are balanced, so 2047 products of sums of two limbs fit in a long. */
  private static final int BITS = 26;

  private static final long MASK = (1L << BITS) - 1;

  private final int length;
  private int[][] limbs = new int[0][];

  public LimbVector(int length) {
    this.length = length;
  }

  public void set(int index, BigInteger value) {
    BigInteger rest = value;
    int carry = 0;
    for (int limb = 0; rest.bitLength() > 0 || rest.signum() + carry != 0; limb++) {
      if (limb == limbs.length) {
        limbs = Arrays.copyOf(limbs, limb + 2);
        limbs[limb] = new int[length];
        limbs[limb + 1] = new int[length];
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
  public BigInteger dot(LimbVector other, int first, int end) {
    long[] places = new long[limbs.length + other.limbs.length];
    for (int mine = 0; mine < limbs.length; mine += 2) {
      for (int theirs = 0; theirs < other.limbs.length; theirs += 2) {
        addPairs(mine, other, theirs, first, end, places);
      }
    }
    return join(places);
  }

  /** Multiplies two limbs by two, with Karatsuba's three products. */
  private void addPairs(int mine, LimbVector other, int theirs, int first, int end, long[] places) {
    int[] a0 = limbs[mine];
    int[] a1 = limbs[mine + 1];
    int[] b0 = other.limbs[theirs];
    int[] b1 = other.limbs[theirs + 1];
    long low = 0;
    long high = 0;
    long mixed = 0;
    for (int n = first; n < end; n++) {
      low += (long) a0[n] * b0[n];
      high += (long) a1[n] * b1[n];
      mixed += (long) (a0[n] + a1[n]) * (b0[n] + b1[n]);
    }
    add(places, mine + theirs, low);
    add(places, mine + theirs + 1, mixed - low - high);
    add(places, mine + theirs + 2, high);
  }

  private static void add(long[] places, int place, long sum) {
    places[place] += sum & MASK;
    places[place + 1] += sum >> BITS;
  }

  private static BigInteger join(long[] places) {
    BigInteger value = BigInteger.ZERO;
    for (int place = places.length - 1; place >= 0; place--) {
      value = value.shiftLeft(BITS).add(BigInteger.valueOf(places[place]));
    }
    return value;
  }
}
