package org.agecmpc.internal.coded.code;

import java.util.BitSet;

/** The shapes that lists of exponents take. */
public final class Exponents {
  private Exponents() {}

  /** Returns 0..count−1. */
  public static int[] upTo(int count) {
    return progression(0, 1, count, 0);
  }

  /** Returns first + r·step for r &lt; count, modulo the cycle unless that is 0. */
  public static int[] progression(int first, int step, int count, int cycle) {
    int[] exponents = new int[count];
    for (int r = 0; r < count; r++) {
      exponents[r] = cycle == 0 ? first + r * step : Math.floorMod(first + r * step, cycle);
    }
    return exponents;
  }

  /** Returns first + row·rowStep + column·columnStep, modulo the cycle unless that is 0. */
  public static int[][] grid(
      int first, int rows, int rowStep, int columns, int columnStep, int cycle) {
    int[][] grid = new int[rows][];
    for (int row = 0; row < rows; row++) {
      grid[row] = progression(first + row * rowStep, columnStep, columns, cycle);
    }
    return grid;
  }

  public static boolean isProgression(int[] exponents, int cycle) {
    for (int r = 2; r < exponents.length; r++) {
      int bend = exponents[r] - 2 * exponents[r - 1] + exponents[r - 2];
      if ((cycle == 0 ? bend : bend % cycle) != 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns the smallest exponents that are not taken. */
  public static int[] smallestOutside(BitSet taken, int count) {
    int[] exponents = new int[count];
    int exponent = -1;
    for (int r = 0; r < count; r++) {
      exponent = taken.nextClearBit(exponent + 1);
      exponents[r] = exponent;
    }
    return exponents;
  }

  public static int gcd(int a, int b) {
    return b == 0 ? Math.abs(a) : gcd(b, a % b);
  }
}
