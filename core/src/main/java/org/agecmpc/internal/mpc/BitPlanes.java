package org.agecmpc.internal.mpc;

import java.util.Arrays;
import java.util.List;

/**
 * Bits of many rows side by side. A plane holds one bit of each row. With w words in a plane, row r
 * is bit r / w of word r mod w, so that every loop here runs along whole arrays, which the JIT
 * turns into vector code.
 */
final class BitPlanes {
  private static final int STRIP = 2048;

  private BitPlanes() {}

  static int words(int rows) {
    return (rows + Integer.SIZE - 1) / Integer.SIZE;
  }

  /** The 32 planes of the first so many ints. */
  static int[][] of(int[] values, int rows) {
    int words = words(rows);
    int[][] planes = new int[Integer.SIZE][words];
    for (int bit = 0; bit * words < rows; bit++) {
      System.arraycopy(values, bit * words, planes[bit], 0, Math.min(words, rows - bit * words));
    }
    transpose(planes);
    return planes;
  }

  /** The ints that up to 32 planes make, from the lowest bit. */
  static int[] values(List<int[]> planes, int rows) {
    int words = words(rows);
    int[][] square = new int[Integer.SIZE][];
    Arrays.setAll(square, bit -> bit < planes.size() ? planes.get(bit).clone() : new int[words]);
    transpose(square);
    int[] values = new int[rows];
    for (int bit = 0; bit * words < rows; bit++) {
      System.arraycopy(square[bit], 0, values, bit * words, Math.min(words, rows - bit * words));
    }
    return values;
  }

  /** Writes each row's bit of one plane as 0 or 1. */
  static void expand(int[] plane, int rows, int[] into, int at) {
    for (int bit = 0, words = plane.length; bit * words < rows; bit++) {
      Loops.expand(plane, bit, into, at + bit * words, Math.min(words, rows - bit * words));
    }
  }

  /** Transposes each word's square of 32 × 32 bits, by swapping ever smaller corners. */
  private static void transpose(int[][] square) {
    for (int from = 0; from < square[0].length; from += STRIP) {
      int to = Math.min(square[0].length, from + STRIP);
      for (int size = Integer.SIZE / 2, mask = 0xffff; size > 0; size >>= 1, mask ^= mask << size) {
        for (int row = 0; row < Integer.SIZE; row = (row + size + 1) & ~size) {
          Loops.swap(square[row], square[row + size], size, mask, from, to);
        }
      }
    }
  }

  static int[] xor(int[] a, int[] b) {
    int[] sum = a.clone();
    Loops.xor(b, sum, sum.length);
    return sum;
  }

  static int[] not(int[] plane) {
    int[] ones = new int[plane.length];
    Arrays.fill(ones, -1);
    Loops.xor(plane, ones, ones.length);
    return ones;
  }

  /** Adds the start of an array to another, from some word of that on. */
  static void xorInto(int[] part, int[] into, int first, int count) {
    if (first == 0) {
      Loops.xor(part, into, count);
    } else {
      Loops.xorAt(part, into, first, count);
    }
  }

  /** Adds a AND b. */
  static void addProduct(int[] a, int[] b, int[] into) {
    Loops.addProduct(a, b, into);
  }

  private static final class Loops {
    static void swap(int[] low, int[] high, int size, int mask, int from, int to) {
      for (int i = from; i < to; i++) {
        int a = low[i];
        int b = high[i];
        int difference = (a >>> size ^ b) & mask;
        low[i] = a ^ difference << size;
        high[i] = b ^ difference;
      }
    }

    static void expand(int[] plane, int bit, int[] into, int at, int count) {
      for (int i = 0; i < count; i++) {
        into[at + i] = plane[i] >>> bit & 1;
      }
    }

    static void xor(int[] part, int[] into, int count) {
      for (int i = 0; i < count; i++) {
        into[i] ^= part[i];
      }
    }

    static void xorAt(int[] part, int[] into, int first, int count) {
      for (int i = 0; i < count; i++) {
        into[first + i] ^= part[i];
      }
    }

    static void addProduct(int[] a, int[] b, int[] into) {
      for (int i = 0; i < into.length; i++) {
        into[i] ^= a[i] & b[i];
      }
    }
  }
}
