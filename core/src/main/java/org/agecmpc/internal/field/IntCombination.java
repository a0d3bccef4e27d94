package org.agecmpc.internal.field;

import java.util.Arrays;

/**
 * Linear combinations in nothing but ints, which the JIT turns into vector code by itself, for a
 * fraction of what loading the Vector API costs. One object serves one thread.
 *
 * <p>As in Shoup's multiplication, w·x − q·p may overflow on the way, provided that q is close
 * enough to w·x/p for the difference to fit. With |x| ≤ 2²², a q from the top bits of x and of w/p
 * is within 161, so three such differences and a residue stay below 484·p, and so below 2³¹.
 */
final class IntCombination {
  static final int STRIP = 1024;
  static final int TERMS_BETWEEN_FOLDS = 3;
  private static final int[] ZEROS = new int[STRIP];

  // The JIT vectorises only loops that read and write their arrays at one index.
  private final int[] term = new int[STRIP];
  private final int[] sum = new int[STRIP];
  private final int[] excess = new int[STRIP];

  static boolean suits(Field field) {
    return field.prime() > 1 << 16;
  }

  /**
   * As {@link Kernel#combine}, for at most a strip of cells from a given one on. Writes nothing,
   * and returns false, if a term has a cell outside ±2²².
   */
  boolean combine(
      Field field,
      int[] weights,
      int[][] terms,
      int[] offsets,
      int[] out,
      int outOffset,
      int from,
      int length) {
    int prime = field.prime();
    int coarse = coarse(field);
    int reciprocal = reciprocal(prime, coarse);
    System.arraycopy(ZEROS, 0, sum, 0, length);
    for (int k = 0; k < weights.length; k++) {
      if (k > 0 && k % TERMS_BETWEEN_FOLDS == 0) {
        Loops.balance(sum, 0, length, prime, coarse, reciprocal);
      }
      int weight = field.reduce(weights[k]);
      System.arraycopy(terms[k], offsets[k] + from, term, 0, length);
      Loops.markLarge(term, excess, length);
      Loops.addMultiple(term, sum, 0, length, weight, ratio(weight, prime), prime);
    }
    if (!Arrays.equals(excess, 0, length, ZEROS, 0, length)) {
      Arrays.fill(excess, 0);
      return false;
    }
    Loops.balance(sum, 0, length, prime, coarse, reciprocal);
    System.arraycopy(sum, 0, out, outOffset + from, length);
    return true;
  }

  /** The sum of a few whole arrays of residues, which needs no copy and no check. */
  static void combineWhole(Field field, int[] weights, int[][] terms, int[] out, int length) {
    int prime = field.prime();
    int coarse = coarse(field);
    int reciprocal = reciprocal(prime, coarse);
    int[] balanced = new int[weights.length];
    int[] ratios = new int[weights.length];
    for (int k = 0; k < weights.length; k++) {
      balanced[k] = field.reduce(weights[k]);
      ratios[k] = ratio(balanced[k], prime);
    }
    for (int from = 0; from < length; from += 2 * STRIP) {
      int to = Math.min(length, from + 2 * STRIP);
      Loops.setMultiple(terms[0], out, from, to, balanced[0], ratios[0], prime);
      for (int k = 1; k < weights.length; k++) {
        Loops.addMultiple(terms[k], out, from, to, balanced[k], ratios[k], prime);
      }
      Loops.balance(out, from, to, prime, coarse, reciprocal);
    }
  }

  /** The low bits of a sum that change its quotient by the prime by at most 1/32. */
  private static int coarse(Field field) {
    return field.bits() - 6;
  }

  private static int reciprocal(int prime, int coarse) {
    return (int) Math.round(0x1p20 * (1 << coarse) / prime);
  }

  private static int ratio(int weight, int prime) {
    return (int) Math.round(weight * 0x1p16 / prime);
  }

  /** The launcher has the methods of each class of this name compiled early. */
  private static final class Loops {
    static void markLarge(int[] cells, int[] excess, int length) {
      for (int i = 0; i < length; i++) {
        excess[i] |= (cells[i] + Field.LIMIT) & -2 * Field.LIMIT;
      }
    }

    static void setMultiple(
        int[] x, int[] sum, int from, int to, int weight, int ratio, int prime) {
      for (int i = from; i < to; i++) {
        sum[i] = x[i] * weight - (((x[i] >> 8) * ratio) >> 8) * prime;
      }
    }

    static void addMultiple(
        int[] x, int[] sum, int from, int to, int weight, int ratio, int prime) {
      for (int i = from; i < to; i++) {
        sum[i] += x[i] * weight - (((x[i] >> 8) * ratio) >> 8) * prime;
      }
    }

    /** Brings sums below 484·p between −0.3·p and 0.8·p, and from there to their residues. */
    static void balance(int[] sum, int from, int to, int prime, int coarse, int reciprocal) {
      int half = prime >> 1;
      for (int i = from; i < to; i++) {
        int value = sum[i];
        value -= (((value >> coarse) * reciprocal + (1 << 18)) >> 20) * prime;
        sum[i] = value - (((half - value) >> 31) & prime);
      }
    }
  }
}
