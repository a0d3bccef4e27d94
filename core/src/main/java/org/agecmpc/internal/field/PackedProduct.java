package org.agecmpc.internal.field;

import static org.agecmpc.internal.field.VectorLoops.LANES;
import static org.agecmpc.internal.field.VectorTile.COLUMNS;
import static org.agecmpc.internal.field.VectorTile.ROWS;

/**
 * One thread's blocked matrix product. Operands are packed as doubles into panels that {@link
 * VectorTile} reads in order: a panel of a stays in the first-level cache while a block of b's
 * panels passes through from the second.
 */
final class PackedProduct {
  /** At most {@link VectorLoops#MAX_TERMS}. */
  private static final int DEPTH = 512;

  private static final int BLOCK_ROWS = 1024;
  private static final int BLOCK_COLUMNS = VectorTile.STRIDE;

  /** The rows converted together: few enough to share a cache set, should the stride be 2^k. */
  private static final int PACKED_TOGETHER = 8;

  /** A large array starts 16 bytes into a heap region, so this index starts a cache line. */
  private static final int LINE_START = 6;

  private final double[] sums = new double[ROWS * BLOCK_COLUMNS];
  private double[] panels = new double[0];

  /** Keeps the JIT from dropping reads that only fill the cache. */
  @SuppressWarnings("UnusedVariable")
  private int fetched;

  void multiplyAdd(Field field, Window a, Window b, Window c, int depth, int rows, int columns) {
    int deepest = Math.min(DEPTH, depth);
    int startOfB = LINE_START + deepest * roundUp(Math.min(BLOCK_ROWS, rows), ROWS);
    int size = startOfB + deepest * roundUp(Math.min(BLOCK_COLUMNS, columns), COLUMNS);
    if (panels.length < size) {
      panels = new double[size];
    }
    for (int top = 0; top < rows; top += BLOCK_ROWS) {
      int height = Math.min(BLOCK_ROWS, rows - top);
      for (int k = 0; k < depth; k += DEPTH) {
        int deep = Math.min(DEPTH, depth - k);
        pack(a.at(k, top), deep, height, ROWS, LINE_START);
        for (int left = 0; left < columns; left += BLOCK_COLUMNS) {
          int width = Math.min(BLOCK_COLUMNS, columns - left);
          pack(b.at(k, left), deep, width, COLUMNS, startOfB);
          for (int row = 0; row < height; row += ROWS) {
            strip(
                field,
                LINE_START + row * deep,
                startOfB,
                deep,
                c.at(top + row, left),
                Math.min(ROWS, height - row),
                width);
          }
        }
      }
    }
  }

  /**
   * Sums all tiles of a strip first, so that its cells of c can be fetched from memory together.
   */
  private void strip(Field field, int a, int b, int depth, Window c, int rows, int columns) {
    for (int column = 0; column < columns; column += COLUMNS) {
      VectorTile.multiply(panels, a, b + column * depth, depth, sums, column);
    }
    int whole = columns & -LANES;
    fetched += Loops.fetch(c.cells(), c.index(0, 0), c.stride(), rows, columns);
    for (int row = 0; row < rows; row++) {
      int from = row * BLOCK_COLUMNS;
      int to = c.index(row, 0);
      if (whole > 0) {
        VectorLoops.addSums(sums, from, c.cells(), to, whole, field.prime());
      }
      for (int column = whole; column < columns; column++) {
        c.cells()[to + column] = field.reduce((long) sums[from + column] + c.cells()[to + column]);
      }
    }
  }

  /**
   * Packs some columns into panels of a given width. Lanes past the last column keep what they
   * held: they feed only cells of the tile that are never used.
   */
  private void pack(Window from, int depth, int count, int panel, int start) {
    int whole = count / LANES * LANES;
    int together = count <= COLUMNS ? depth : PACKED_TOGETHER;
    for (int k = 0; k < depth; k += together) {
      int rows = Math.min(together, depth - k);
      if (count > COLUMNS && count <= BLOCK_COLUMNS) {
        fetched += Loops.fetch(from.cells(), from.index(k, 0), from.stride(), rows, count);
      }
      for (int column = 0; column < whole; column += LANES) {
        int to = start + (column & -panel) * depth + k * panel + (column & (panel - 1));
        VectorLoops.widen(
            from.cells(), from.index(k, column), from.stride(), panels, to, panel, rows);
      }
    }
    for (int column = whole; column < count; column++) {
      int to = start + (column & -panel) * depth + (column & (panel - 1));
      for (int k = 0; k < depth; k++) {
        panels[to + k * panel] = from.cells()[from.index(k, column)];
      }
    }
  }

  private static final class Loops {
    private static final int LINE_CELLS = 16;

    /** Reads a cell of each cache line, so that the processor waits for many lines at once. */
    static int fetch(int[] cells, int from, int stride, int rows, int columns) {
      int any = 0;
      for (int row = 0, start = from; row < rows; row++, start += stride) {
        for (int column = 0; column < columns; column += LINE_CELLS) {
          any |= cells[start + column];
        }
        any |= cells[start + columns - 1];
      }
      return any;
    }
  }

  private static int roundUp(int value, int multiple) {
    return (value + multiple - 1) / multiple * multiple;
  }
}
