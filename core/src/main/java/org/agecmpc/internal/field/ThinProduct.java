package org.agecmpc.internal.field;

import java.util.Arrays;

/**
 * Adds aᵀb to c where one factor has very few columns, as the checksums beside a square have. The
 * other's rows are then combined where they lie, since packing them would cost more than that.
 */
final class ThinProduct {

  /** The most columns of the thin factor. */
  static final int WIDEST = 3;

  private static final int SHORTEST = 256;

  /** The rows combined at a time, which stay in the cache from one thin column to the next. */
  private static final int ROWS = 16;

  private ThinProduct() {}

  static boolean suits(int rows, int columns) {
    return Math.min(rows, columns) <= WIDEST && Math.max(rows, columns) >= SHORTEST;
  }

  static void multiplyAdd(
      Kernel kernel, Field field, Window a, Window b, Window c, int depth, int rows, int columns) {
    boolean across = rows <= columns;
    int[][] lines =
        across
            ? lines(kernel, field, a, b, depth, rows, columns)
            : lines(kernel, field, b, a, depth, columns, rows);
    for (int i = 0; i < lines.length; i++) {
      for (int j = 0; j < lines[i].length; j++) {
        int at = across ? c.index(i, j) : c.index(j, i);
        c.cells()[at] = field.add(c.cells()[at], lines[i][j]);
      }
    }
  }

  /** The rows of thinᵀ·wide. */
  private static int[][] lines(
      Kernel kernel, Field field, Window thin, Window wide, int depth, int count, int length) {
    int[][] lines = new int[count][length];
    for (int top = 0; top < depth; top += ROWS) {
      int rows = Math.min(ROWS, depth - top);
      int[] weights = new int[rows + 1];
      int[] offsets = new int[rows + 1];
      int[][] terms = new int[rows + 1][];
      Arrays.fill(terms, wide.cells());
      for (int i = 0; i < count; i++) {
        for (int k = 0; k < rows; k++) {
          weights[k] = thin.cells()[thin.index(top + k, i)];
          offsets[k] = wide.index(top + k, 0);
        }
        weights[rows] = 1;
        terms[rows] = lines[i];
        kernel.combine(field, weights, terms, offsets, lines[i], 0, length);
      }
    }
    return lines;
  }
}
