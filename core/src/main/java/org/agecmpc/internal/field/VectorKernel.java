package org.agecmpc.internal.field;

import java.util.Arrays;

/** The kernel on the Vector API. It cuts the work for the vector loops and does their tails. */
final class VectorKernel implements Kernel {
  /** Cells per call, so that the JIT compiles each loop as a whole method and early. */
  private static final int SPAN = 1024;

  private static final ThreadLocal<PackedProduct> PRODUCT =
      ThreadLocal.withInitial(PackedProduct::new);
  private static final ScalarKernel TAILS = new ScalarKernel();

  VectorKernel() {
    if (VectorLoops.LANES < 2) {
      throw new UnsupportedOperationException("needs vectors of 128 bits or more");
    }
  }

  @Override
  public void multiplyAdd(
      Field field, Window a, Window b, Window c, int depth, int rows, int columns) {
    PRODUCT.get().multiplyAdd(field, a, b, c, depth, rows, columns);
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
    if (weights.length > VectorLoops.MAX_TERMS) {
      combineInTwo(field, weights, terms, offsets, out, outOffset, length);
      return;
    }
    double[] factors = new double[weights.length];
    for (int k = 0; k < factors.length; k++) {
      factors[k] = weights[k];
    }
    int whole = length & -VectorLoops.COMBINE_STEP;
    for (int from = 0; from < whole; from += SPAN) {
      VectorLoops.combine(
          factors,
          terms,
          offsets,
          out,
          outOffset,
          from,
          Math.min(whole, from + SPAN),
          field.prime());
    }
    if (whole < length) {
      ScalarKernel.combine(field, weights, terms, offsets, out, outOffset, whole, length);
    }
  }

  /** Sums the last terms apart, and lets that sum stand in for them. */
  private void combineInTwo(
      Field field,
      int[] weights,
      int[][] terms,
      int[] offsets,
      int[] out,
      int outOffset,
      int length) {
    int end = weights.length;
    int kept = end - VectorLoops.MAX_TERMS;
    int[] partial = new int[length];
    combine(
        field,
        Arrays.copyOfRange(weights, kept, end),
        Arrays.copyOfRange(terms, kept, end),
        Arrays.copyOfRange(offsets, kept, end),
        partial,
        0,
        length);
    int[] fewerWeights = Arrays.copyOf(weights, kept + 1);
    int[][] fewerTerms = Arrays.copyOf(terms, kept + 1);
    int[] fewerOffsets = Arrays.copyOf(offsets, kept + 1);
    fewerWeights[kept] = 1;
    fewerTerms[kept] = partial;
    fewerOffsets[kept] = 0;
    combine(field, fewerWeights, fewerTerms, fewerOffsets, out, outOffset, length);
  }

  @Override
  public void multiply(Field field, int[] a, int[] b, int[] c, int cOffset, int length) {
    int whole = length & -VectorLoops.LANES;
    for (int from = 0; from < whole; from += SPAN) {
      VectorLoops.multiply(a, b, c, cOffset, from, Math.min(whole, from + SPAN), field.prime());
    }
    ScalarKernel.multiply(field, a, b, c, cOffset, whole, length);
  }

  @Override
  public void add(
      Field field, Window a, Window b, boolean subtract, Window c, int rows, int columns) {
    int whole = columns & -VectorLoops.LANES;
    for (int row = 0; row < rows; row++) {
      for (int from = 0; from < whole; from += SPAN) {
        VectorLoops.add(
            a.cells(),
            a.index(row, from),
            b.cells(),
            b.index(row, from),
            subtract ? -1 : 1,
            c.cells(),
            c.index(row, from),
            Math.min(SPAN, whole - from),
            field.prime());
      }
    }
    if (whole < columns) {
      TAILS.add(
          field, a.at(0, whole), b.at(0, whole), subtract, c.at(0, whole), rows, columns - whole);
    }
  }
}
