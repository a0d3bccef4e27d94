package org.agecmpc.internal.field;

import java.util.Arrays;

/** The kernel in plain Java, for JVMs without the Vector API and for operands too short for it. */
final class ScalarKernel implements Kernel {
  private static final int STRIP = 512;

  /** Shorter combinations do not repay the setting up of {@link IntCombination}. */
  private static final int SHORTEST_INT_LOOP = 128;

  private static final ThreadLocal<IntCombination> INTS =
      ThreadLocal.withInitial(IntCombination::new);

  /** Sums of 2²⁰ products stay below 2⁶². */
  private static final int MAX_DEPTH = 1 << 20;

  @Override
  public void multiplyAdd(
      Field field, Window a, Window b, Window c, int depth, int rows, int columns) {
    long[] sums = new long[Math.min(STRIP, columns)];
    int step = columns < STRIP / 8 ? MAX_DEPTH : STRIP / 2;
    for (int column = 0; column < columns; column += STRIP) {
      int width = Math.min(STRIP, columns - column);
      for (int top = 0; top < depth; top += step) {
        for (int row = 0; row < rows; row++) {
          Arrays.fill(sums, 0);
          for (int k = top; k < Math.min(depth, top + step); k++) {
            accumulate(sums, a.cells()[a.index(k, row)], b.cells(), b.index(k, column), width);
          }
          int at = c.index(row, column);
          for (int i = 0; i < width; i++) {
            c.cells()[at + i] = field.reduce(sums[i] + c.cells()[at + i]);
          }
        }
      }
    }
  }

  private static void accumulate(long[] sums, long factor, int[] cells, int offset, int length) {
    for (int i = 0; i < length; i++) {
      sums[i] += factor * cells[offset + i];
    }
  }

  @Override
  public void combine(
      Field field,
      int[] weights,
      int[][] terms,
      int[] offsets,
      int[] out,
      int outOffset,
      int length) {
    if (length < SHORTEST_INT_LOOP || !IntCombination.suits(field)) {
      combine(field, weights, terms, offsets, out, outOffset, 0, length);
      return;
    }
    IntCombination ints = INTS.get();
    for (int from = 0; from < length; from += IntCombination.STRIP) {
      int count = Math.min(IntCombination.STRIP, length - from);
      if (!ints.combine(field, weights, terms, offsets, out, outOffset, from, count)) {
        combine(field, weights, terms, offsets, out, outOffset, from, from + count);
      }
    }
  }

  static void combine(
      Field field,
      int[] weights,
      int[][] terms,
      int[] offsets,
      int[] out,
      int outOffset,
      int from,
      int to) {
    long[] sums = new long[Math.min(STRIP, to - from)];
    for (int at = from; at < to; at += STRIP) {
      int length = Math.min(STRIP, to - at);
      for (int k = 0; k < weights.length; k++) {
        accumulate(sums, weights[k], terms[k], offsets[k] + at, length);
      }
      drain(field, sums, out, outOffset + at, length);
    }
  }

  /** Writes the residues of the sums, and leaves the sums zero. */
  private static void drain(Field field, long[] sums, int[] out, int offset, int length) {
    for (int i = 0; i < length; i++) {
      out[offset + i] = field.reduce(sums[i]);
      sums[i] = 0;
    }
  }

  @Override
  public void multiply(Field field, int[] a, int[] b, int[] c, int cOffset, int length) {
    for (int at = 0; at < length; at += STRIP) {
      multiply(field, a, b, c, cOffset, at, Math.min(length, at + STRIP));
    }
  }

  static void multiply(Field field, int[] a, int[] b, int[] c, int cOffset, int from, int to) {
    for (int i = from; i < to; i++) {
      c[cOffset + i] = field.multiply(a[i], b[i]);
    }
  }

  @Override
  public void add(
      Field field, Window a, Window b, boolean subtract, Window c, int rows, int columns) {
    int prime = field.prime();
    int half = prime >> 1;
    int sign = subtract ? -1 : 1;
    for (int row = 0; row < rows; row++) {
      if (columns >= STRIP && IntCombination.suits(field)) {
        int[][] terms = {a.cells(), b.cells()};
        int[] offsets = {a.index(row, 0), b.index(row, 0)};
        combine(field, new int[] {1, sign}, terms, offsets, c.cells(), c.index(row, 0), columns);
        continue;
      }
      for (int i = 0; i < columns; i++) {
        int sum = a.cells()[a.index(row, i)] + sign * b.cells()[b.index(row, i)];
        sum -= ((half - sum) >> 31) & prime;
        c.cells()[c.index(row, i)] = sum + (((sum + half) >> 31) & prime);
      }
    }
  }
}
