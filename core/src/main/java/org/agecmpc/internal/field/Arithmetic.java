package org.agecmpc.internal.field;

/** Arithmetic on whole blocks, on the chosen kernel and on whatever cores are idle. */
public final class Arithmetic {
  /** A product that is this large in every dimension gains two levels of Strassen's method. */
  public static final int STRASSEN_SIZE = 2048;

  /** The cells of one parallel task: enough to outweigh handing it to another thread. */
  private static final int CELLS_PER_TASK = 1 << 17;

  /** Narrower products lose more to packing than they gain from symmetry. */
  private static final int WHOLE_GRAM_COLUMNS = 128;

  private Arithmetic() {}

  /** Adds aᵀb to c. */
  public static void multiplyAdd(Field field, Block a, Block b, Block c) {
    if (a.rows() != b.rows() || c.rows() != a.columns() || c.columns() != b.columns()) {
      throw new IllegalArgumentException("shapes differ: " + a + ", " + b + ", " + c);
    }
    new Strassen(Kernels.forLength(Math.max(a.size(), b.size())), field)
        .multiplyAdd(Window.of(a), Window.of(b), Window.of(c), a.rows(), c.rows(), c.columns());
  }

  /** Adds aᵀa to c on and above the diagonal, in about half the time. {@link #mirror} ends it. */
  public static void addUpperGram(Field field, Block a, Block c) {
    addUpperGram(new Strassen(Kernels.forLength(a.size()), field), a, c, 0, a.columns());
  }

  private static void addUpperGram(Strassen product, Block a, Block c, int first, int count) {
    Window left = Window.of(a).at(0, first);
    Window corner = Window.of(c).at(first, first);
    if (count <= WHOLE_GRAM_COLUMNS) {
      product.multiplyAdd(left, left, corner, a.rows(), count, count);
      return;
    }
    int half = count / 2 & -16;
    product.multiplyAdd(left, left.at(0, half), corner.at(0, half), a.rows(), half, count - half);
    addUpperGram(product, a, c, first, half);
    addUpperGram(product, a, c, first + half, count - half);
  }

  /** Copies a square block's cells above the diagonal to those below it. */
  public static void mirror(Block square) {
    int[] cells = square.cells();
    int side = square.rows();
    for (int left = 0; left < side; left += WHOLE_GRAM_COLUMNS) {
      for (int row = left + 1; row < side; row++) {
        for (int column = left; column < Math.min(row, left + WHOLE_GRAM_COLUMNS); column++) {
          cells[row * side + column] = cells[column * side + row];
        }
      }
    }
  }

  /** Sets out to Σ weights[k]·terms[k], each term starting at its offset. out may be a term. */
  public static void combine(
      Field field,
      int[] weights,
      int[][] terms,
      int[] offsets,
      int[] out,
      int outOffset,
      int length) {
    Kernel kernel = Kernels.forCombination(field, weights.length, length);
    if (length <= CELLS_PER_TASK) {
      kernel.combine(field, weights, terms, offsets, out, outOffset, length);
      return;
    }
    Parallel.forRanges(
        length,
        CELLS_PER_TASK,
        (first, count) -> {
          int[] shifted = offsets.clone();
          for (int k = 0; k < shifted.length; k++) {
            shifted[k] += first;
          }
          kernel.combine(field, weights, terms, shifted, out, outOffset + first, count);
        });
  }

  /**
   * As {@link #combine}, and faster for a few short terms. Every cell must be a residue, and out
   * must be none of the terms.
   */
  public static void combineResidues(
      Field field, int[] weights, int[][] terms, int[] offsets, int[] out, int length) {
    boolean whole =
        weights.length > 0
            && weights.length <= IntCombination.TERMS_BETWEEN_FOLDS
            && length <= CELLS_PER_TASK
            && IntCombination.suits(field);
    for (int k = 0; whole && k < weights.length; k++) {
      whole = offsets[k] == 0;
    }
    if (whole && Kernels.forCombination(field, weights.length, length) instanceof ScalarKernel) {
      IntCombination.combineWhole(field, weights, terms, out, length);
    } else {
      combine(field, weights, terms, offsets, out, 0, length);
    }
  }

  /** Replaces ints of any size by the residues of their multiples, which stay below 2⁵². */
  public static void scale(Field field, int weight, int[] cells, int offset, int length) {
    combine(
        field, new int[] {weight}, new int[][] {cells}, new int[] {offset}, cells, offset, length);
  }

  /** Adds weight·x to y. */
  public static void addScaled(
      Field field, int weight, int[] x, int xOffset, int[] y, int yOffset, int length) {
    if (weight == 1 || weight == -1) {
      Window sum = new Window(y, yOffset, 0);
      Kernels.forSum(1, length)
          .add(field, sum, new Window(x, xOffset, 0), weight < 0, sum, 1, length);
    } else {
      int[] offsets = {yOffset, xOffset};
      combine(field, new int[] {1, weight}, new int[][] {y, x}, offsets, y, yOffset, length);
    }
  }

  /** Adds weight·x to the part of y whose corner is at (row, column). */
  public static void addScaled(Field field, int weight, Block x, Block y, int row, int column) {
    Window part = Window.of(y).at(row, column);
    if (weight == 1 || weight == -1) {
      Kernels.forSum(x.rows(), x.columns())
          .add(field, part, Window.of(x), weight < 0, part, x.rows(), x.columns());
      return;
    }
    for (int i = 0; i < x.rows(); i++) {
      addScaled(
          field, weight, x.cells(), i * x.columns(), y.cells(), part.index(i, 0), x.columns());
    }
  }

  /** Sets the cells of c from an offset on to the entry-wise product of a and b. */
  public static void multiplyEntries(Field field, Block a, Block b, int[] c, int offset) {
    Kernels.forSum(1, a.size()).multiply(field, a.cells(), b.cells(), c, offset, a.size());
  }
}
