package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.plain.Secret;

/** Computes [1 X]ᵀ[1 X] in one field, for the owner of X. */
public final class OwnGram {
  /**
   * Loading and compiling the vector kernel takes as long as this many products take without it.
   */
  private static final long SCALAR_PRODUCTS = 1L << 29;

  private static final int SLAB_CELLS = 1 << 13;
  private static final int KERNEL_ROWS = 512;

  private OwnGram() {}

  /** As much as a plan needs, over some rows of an input. Those of disjoint rows add up. */
  public static Block of(Plan plan, int input, Field field, Secret table, int firstRow, int rows) {
    boolean sumsOnly = plan.sharings().stream().noneMatch(one -> one.squares(input));
    return of(field, table, firstRow, rows, plan.inputs().get(input).columns().size(), sumsOnly);
  }

  /**
   * Sums over some rows of a table.
   *
   * @param sumsOnly whether the first row and column are enough
   */
  public static Block of(
      Field field, Secret table, int firstRow, int rows, int columns, boolean sumsOnly) {
    int side = columns + 1;
    boolean scalar = sumsOnly || (long) rows * side * side / 2 <= SCALAR_PRODUCTS;
    int step = Math.max(sumsOnly ? 1 : KERNEL_ROWS, SLAB_CELLS / columns);
    Block gram = new Block(sumsOnly ? 1 : side, side);
    Block products = new Block(scalar ? 0 : columns, columns);
    Block slab = new Block();
    int[] lines = new int[scalar ? side * step : 0];
    Arrays.fill(lines, 0, scalar ? step : 0, 1);
    int[] cells = gram.cells();
    for (int done = 0; done < rows; done += step) {
      int count = Math.min(step, rows - done);
      table.residues(field, firstRow + done, count, slab.resize(count, columns).cells());
      if (scalar) {
        addScalar(field, slab, lines, step, gram);
      } else {
        Arithmetic.addUpperGram(field, slab, products);
        for (int row = 0; row < count; row++) {
          Arithmetic.addScaled(field, 1, slab.cells(), row * columns, cells, 1, columns);
        }
      }
    }
    for (int row = 0; row < products.rows(); row++) {
      System.arraycopy(products.cells(), row * columns, cells, (row + 1) * side + 1, columns);
    }
    cells[0] = field.reduce(rows);
    if (!sumsOnly) {
      Arithmetic.mirror(gram);
    }
    return gram;
  }

  /** Lays each column out as a line, after a line of ones, and adds their dot products. */
  private static void addScalar(Field field, Block slab, int[] lines, int stride, Block gram) {
    for (int column = 0; column < slab.columns(); column++) {
      gather(slab.cells(), column, slab.columns(), lines, (column + 1) * stride, slab.rows());
    }
    int[] cells = gram.cells();
    for (int i = 0; i < gram.rows(); i++) {
      for (int j = i; j < gram.columns(); j++) {
        int at = i * gram.columns() + j;
        cells[at] = field.reduce(cells[at] + dot(lines, i * stride, j * stride, slab.rows()));
      }
    }
  }

  private static void gather(int[] from, int start, int stride, int[] to, int at, int count) {
    for (int i = 0; i < count; i++) {
      to[at + i] = from[start + i * stride];
    }
  }

  private static long dot(int[] lines, int one, int other, int length) {
    long sum = 0;
    for (int i = 0; i < length; i++) {
      sum += (long) lines[one + i] * lines[other + i];
    }
    return sum;
  }
}
