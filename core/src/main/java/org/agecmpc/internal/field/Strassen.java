package org.agecmpc.internal.field;

import java.util.ArrayList;
import java.util.List;

/**
 * Adds aᵀb to c with seven half-size products instead of eight, while the halves are large enough
 * for that to pay. The arithmetic is exact, so the rearrangement costs no accuracy.
 */
final class Strassen {
  /** Below this, the sums cost as much as the eighth product. */
  private static final int SMALLEST_SPLIT = 1024;

  private static final int ALIGNMENT = 16;
  private static final long PARALLEL_WORK = 1 << 23;
  private static final int ROWS_PER_TASK = 64;

  /** Three temporaries for each level of recursion. */
  private static final ThreadLocal<List<Block>> SCRATCH = ThreadLocal.withInitial(ArrayList::new);

  private final Kernel kernel;
  private final Field field;
  private final int threshold;
  private final int fewestRows;

  Strassen(Kernel kernel, Field field) {
    this(kernel, field, SMALLEST_SPLIT);
  }

  Strassen(Kernel kernel, Field field, int threshold) {
    this(kernel, field, threshold, threshold);
  }

  private Strassen(Kernel kernel, Field field, int threshold, int fewestRows) {
    this.kernel = kernel;
    this.field = field;
    this.threshold = Math.max(threshold, 2 * ALIGNMENT);
    this.fewestRows = Math.max(fewestRows, 2 * ALIGNMENT);
  }

  void multiplyAdd(Window a, Window b, Window c, int depth, int rows, int columns) {
    if (Parallel.idle() == 0 || Math.min(depth, Math.min(rows, columns)) < threshold) {
      recurse(a, b, c, depth, rows, columns, 0);
      return;
    }
    // Two independent halves spare the cores waiting for each other after every step. A few rows
    // more are a third part, or one half would be too small for its last level.
    Strassen half = new Strassen(kernel, field, threshold, threshold / 2);
    Parallel.forRanges(
        rows,
        (rows - ThinProduct.WIDEST + 4 * ALIGNMENT - 1) / (4 * ALIGNMENT) * 2 * ALIGNMENT,
        (row, count) -> half.recurse(a.at(0, row), b, c.at(row, 0), depth, count, columns, 0));
  }

  private void recurse(Window a, Window b, Window c, int depth, int rows, int columns, int level) {
    if (Math.min(depth, columns) < threshold || rows < fewestRows) {
      classical(a, b, c, depth, rows, columns);
      return;
    }
    int k = depth / 2;
    int m = rows / (2 * ALIGNMENT) * ALIGNMENT;
    int n = columns / (2 * ALIGNMENT) * ALIGNMENT;
    sevenProducts(a, b, c, k, m, n, level);
    classical(a.at(2 * k, 0), b.at(2 * k, 0), c, depth - 2 * k, 2 * m, 2 * n);
    classical(a, b.at(0, 2 * n), c.at(0, 2 * n), depth, 2 * m, columns - 2 * n);
    classical(a.at(0, 2 * m), b, c.at(2 * m, 0), depth, rows - 2 * m, columns);
  }

  /** Winograd's form, scheduled to accumulate into c with three temporaries. */
  private void sevenProducts(Window a, Window b, Window c, int k, int m, int n, int level) {
    // a is stored transposed, so its quadrant (i, j) starts at row j·k, column i·m.
    Window a12 = a.at(k, 0);
    Window a21 = a.at(0, m);
    Window a22 = a.at(k, m);
    Window b12 = b.at(0, n);
    Window b21 = b.at(k, 0);
    Window b22 = b.at(k, n);
    Window c12 = c.at(0, n);
    Window c21 = c.at(m, 0);
    Window c22 = c.at(m, n);
    Window x = Window.of(scratch(3 * level).resize(k, m));
    Window y = Window.of(scratch(3 * level + 1).resize(k, n));
    Block product = scratch(3 * level + 2).resize(m, n);
    Window p = Window.of(product);
    int next = level + 1;

    add(a21, a22, false, x, k, m);
    add(b12, b, true, y, k, n);
    product.clear();
    recurse(x, y, p, k, m, n, next); // P5
    add(c12, p, false, c12, m, n);
    add(c22, p, false, c22, m, n);

    product.clear();
    recurse(a, b, p, k, m, n, next); // P1
    add(c, p, false, c, m, n);
    recurse(a12, b21, c, k, m, n, next); // P2

    add(x, a, true, x, k, m);
    add(b22, y, true, y, k, n);
    recurse(x, y, p, k, m, n, next); // P1 + P6
    add(c12, p, false, c12, m, n);

    add(a12, x, true, x, k, m);
    recurse(x, b22, c12, k, m, n, next); // P3
    add(b21, y, true, y, k, n);
    recurse(a22, y, c21, k, m, n, next); // −P4

    add(a, a21, true, x, k, m);
    add(b22, b12, true, y, k, n);
    recurse(x, y, p, k, m, n, next); // P1 + P6 + P7
    add(c21, p, false, c21, m, n);
    add(c22, p, false, c22, m, n);
  }

  private static Block scratch(int index) {
    List<Block> blocks = SCRATCH.get();
    while (blocks.size() <= index) {
      blocks.add(new Block());
    }
    return blocks.get(index);
  }

  private void add(Window a, Window b, boolean subtract, Window c, int rows, int columns) {
    Parallel.forRanges(
        rows,
        ROWS_PER_TASK,
        (row, count) ->
            kernel.add(field, a.at(row, 0), b.at(row, 0), subtract, c.at(row, 0), count, columns));
  }

  private void classical(Window a, Window b, Window c, int depth, int rows, int columns) {
    long work = (long) depth * rows * columns;
    if (work > 0 && ThinProduct.suits(rows, columns)) {
      ThinProduct.multiplyAdd(kernel, field, a, b, c, depth, rows, columns);
      return;
    }
    // Each part packs b for itself, so split only for cores that have nothing else to do.
    int parts = work < PARALLEL_WORK ? 1 : 1 + Parallel.idle();
    if (parts > 1) {
      Parallel.forRanges(
          rows,
          (rows + parts * ALIGNMENT - 1) / (parts * ALIGNMENT) * ALIGNMENT,
          (row, count) ->
              kernel.multiplyAdd(field, a.at(0, row), b, c.at(row, 0), depth, count, columns));
    } else if (work > 0) {
      kernel.multiplyAdd(field, a, b, c, depth, rows, columns);
    }
  }
}
