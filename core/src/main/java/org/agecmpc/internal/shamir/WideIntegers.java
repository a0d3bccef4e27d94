package org.agecmpc.internal.shamir;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Crt;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Draws;

/**
 * A vector of integers in the clear, in two's complement. There is an array for each 22 bits, so
 * that a residue is a linear combination of the arrays. Only the last one is signed.
 */
final class WideIntegers {
  private static final int LIMB_BITS = 22;
  private static final int LIMB_MASK = (1 << LIMB_BITS) - 1;

  /** Loops run in strips of this length, which stay in the cache. */
  private static final int STRIP = 512;

  private final int[][] limbs;

  private WideIntegers(int[][] limbs) {
    this.limbs = limbs;
  }

  /** Uniform from −2^(bits−1) up to 2^(bits−1) − 1. */
  static WideIntegers random(Draws draws, int bits, int size) {
    int[][] limbs = new int[(bits + LIMB_BITS - 1) / LIMB_BITS][size];
    byte[] bytes = new byte[Integer.BYTES * size];
    for (int k = 0; k < limbs.length; k++) {
      draws.bytes(bytes, 0, bytes.length);
      ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(limbs[k]);
      boolean last = k == limbs.length - 1;
      int dropped = Integer.SIZE - Math.min(LIMB_BITS, bits - k * LIMB_BITS);
      for (int at = 0; at < size; at += STRIP) {
        narrow(limbs[k], dropped, last ? -1 : LIMB_MASK, at, Math.min(size, at + STRIP));
      }
    }
    return new WideIntegers(limbs);
  }

  private static void narrow(int[] words, int dropped, int mask, int from, int to) {
    for (int i = from; i < to; i++) {
      words[i] = (words[i] >> dropped) & mask;
    }
  }

  /** The integers closest to zero that have these residues, whose arrays are taken over. */
  static WideIntegers of(Basis basis, int[][] residues) {
    int size = residues[0].length;
    int count = residues.length;
    new Crt(basis.fields(), residues, size);
    int[][] radices = new int[count][count];
    BigInteger radix = BigInteger.ONE;
    for (int digit = 0; digit < count; digit++) {
      for (int k = 0; k <= digit; k++) {
        radices[digit][k] = radix.shiftRight(k * LIMB_BITS).intValue() & LIMB_MASK;
      }
      radix = radix.multiply(BigInteger.valueOf(basis.field(digit).prime()));
    }
    // Garner's digit k is last needed for limb k, which can therefore take its place.
    long[] sums = new long[STRIP];
    for (int at = 0; at < size; at += STRIP) {
      int length = Math.min(STRIP, size - at);
      Arrays.fill(sums, 0);
      for (int k = 0; k < count; k++) {
        for (int digit = k; digit < count; digit++) {
          accumulate(sums, radices[digit][k], residues[digit], at, length);
        }
        carry(sums, k == count - 1 ? -1 : LIMB_MASK, residues[k], at, length);
      }
    }
    return new WideIntegers(residues);
  }

  private static void accumulate(long[] sums, long weight, int[] terms, int at, int length) {
    for (int i = 0; weight != 0 && i < length; i++) {
      sums[i] += weight * terms[at + i];
    }
  }

  private static void carry(long[] sums, int mask, int[] limb, int at, int length) {
    for (int i = 0; i < length; i++) {
      limb[at + i] = (int) sums[i] & mask;
      sums[i] >>= LIMB_BITS;
    }
  }

  /** The integers nearest to these over 2^shift. */
  Quotients over(int shift) {
    int[][] terms = Arrays.copyOfRange(limbs, shift / LIMB_BITS, limbs.length);
    int dropped = shift % LIMB_BITS;
    if (shift > 0) {
      int[] halves = limbs[(shift - 1) / LIMB_BITS];
      int[] first = terms[0].clone();
      for (int at = 0; at < first.length; at += STRIP) {
        int end = Math.min(first.length, at + STRIP);
        round(first, dropped, halves, (shift - 1) % LIMB_BITS, at, end);
      }
      terms[0] = first;
    }
    return new Quotients(terms, dropped);
  }

  private static void round(int[] limb, int dropped, int[] halves, int half, int from, int to) {
    for (int i = from; i < to; i++) {
      limb[i] = (limb[i] >> dropped) + ((halves[i] >> half) & 1);
    }
  }

  /** Integers whose first term counts once, and term k 2^(22k − dropped) times. */
  static final class Quotients {
    private final int[][] terms;
    private final int dropped;

    private Quotients(int[][] terms, int dropped) {
      this.terms = terms;
      this.dropped = dropped;
    }

    private int exponent(int term) {
      return Math.max(0, term * LIMB_BITS - dropped);
    }

    /** Writes the residues of some of them. */
    void residues(Field field, int first, int count, int[] into) {
      int[] weights = new int[terms.length];
      Arrays.setAll(weights, k -> field.power(2, exponent(k)));
      int[] offsets = new int[terms.length];
      Arrays.fill(offsets, first);
      Arithmetic.combine(field, weights, terms, offsets, into, 0, count);
    }

    /** All of them, modulo 2⁶⁴. */
    long[] lowBits() {
      long[] low = new long[terms[0].length];
      for (int k = 0; k < terms.length && exponent(k) < Long.SIZE; k++) {
        accumulate(low, 1L << exponent(k), terms[k], 0, low.length);
      }
      return low;
    }
  }
}
