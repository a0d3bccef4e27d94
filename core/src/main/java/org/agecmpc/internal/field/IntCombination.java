package org.agecmpc.internal.field;

import java.util.Arrays;

/**
 * Linear combinations in nothing but ints, which the JIT turns into vector code by itself, for a
 * fraction of what loading the Vector API costs. One object serves one thread.
 *
 * <p>As in Shoup's multiplication, w·x − q·p may overflow on the way, provided that q is close
 * enough to w·x/p for the difference to fit. With |x| ≤ 2²², a q from the top bits of x and of w/p
 * is within 161, so three such differences and a residue stay below 2³¹.
 */
final class IntCombination {
  static final int STRIP = 1024;
  private static final int TERMS_BETWEEN_FOLDS = 3;
  private static final int[] ZEROS = new int[STRIP];

  // The JIT vectorises only loops that read and write their arrays at one index.
  private final int[] term = new int[STRIP];
  private final int[] sum = new int[STRIP];
  private final int[] excess = new int[STRIP];

  static boolean suits(Field field) {
    return field.prime() > Field.LIMIT / 2;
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
    int reciprocal = (int) Math.round(0x1p36 / prime);
    System.arraycopy(ZEROS, 0, sum, 0, length);
    for (int k = 0; k < weights.length; k++) {
      if (k > 0 && k % TERMS_BETWEEN_FOLDS == 0) {
        Loops.fold(sum, length, prime, reciprocal);
      }
      int weight = field.reduce(weights[k]);
      System.arraycopy(terms[k], offsets[k] + from, term, 0, length);
      Loops.markLarge(term, excess, length);
      Loops.addMultiple(
          term, sum, length, weight, (int) Math.round(weight * 0x1p16 / prime), prime);
    }
    if (!Arrays.equals(excess, 0, length, ZEROS, 0, length)) {
      Arrays.fill(excess, 0);
      return false;
    }
    Loops.fold(sum, length, prime, reciprocal);
    Loops.balance(sum, length, prime);
    System.arraycopy(sum, 0, out, outOffset + from, length);
    return true;
  }

  /** The launcher has the methods of each class of this name compiled early. */
  private static final class Loops {
    static void markLarge(int[] cells, int[] excess, int length) {
      for (int i = 0; i < length; i++) {
        excess[i] |= (cells[i] + Field.LIMIT) & -2 * Field.LIMIT;
      }
    }

    static void addMultiple(int[] x, int[] sum, int length, int weight, int ratio, int prime) {
      for (int i = 0; i < length; i++) {
        sum[i] += x[i] * weight - (((x[i] >> 8) * ratio) >> 8) * prime;
      }
    }

    /** Brings any ints within 0.55·p. */
    static void fold(int[] sum, int length, int prime, int reciprocal) {
      for (int i = 0; i < length; i++) {
        sum[i] -= (((sum[i] >> 16) * reciprocal + (1 << 19)) >> 20) * prime;
      }
    }

    static void balance(int[] sum, int length, int prime) {
      int half = prime >> 1;
      for (int i = 0; i < length; i++) {
        int value = sum[i];
        sum[i] = value - (((half - value) >> 31) & prime) + (((half + value) >> 31) & prime);
      }
    }
  }
}
