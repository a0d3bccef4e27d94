package org.agecmpc.internal.field;

import static org.agecmpc.internal.field.VectorLoops.DOUBLES;
import static org.agecmpc.internal.field.VectorLoops.LANES;

import jdk.incubator.vector.DoubleVector;

/**
 * The innermost loop: one tile of a product, summed in registers. It is written out and does
 * nothing else, because the JIT boxes vectors that pass through arrays or through a method too
 * large to inline fully.
 */
final class VectorTile {
  /** Sixteen sums fit the 32 registers of AVX-512; narrower units may have only 16 registers. */
  static final int ROWS = LANES == 8 ? 8 : 4;

  static final int COLUMNS = 2 * LANES;

  /** The length of a row of sums, which holds several tiles side by side. */
  static final int STRIDE = 128;

  private VectorTile() {}

  /** Sets the tile from one sum on to the product of the packed panels that start at a and at b. */
  static void multiply(double[] panels, int a, int b, int depth, double[] sums, int at) {
    if (ROWS == 8) {
      rows8(panels, a, b, depth, sums, at);
    } else {
      rows4(panels, a, b, depth, sums, at);
    }
  }

  private static void rows8(double[] panels, int a, int b, int depth, double[] sums, int at) {
    DoubleVector c00 = DoubleVector.zero(DOUBLES);
    DoubleVector c01 = DoubleVector.zero(DOUBLES);
    DoubleVector c10 = DoubleVector.zero(DOUBLES);
    DoubleVector c11 = DoubleVector.zero(DOUBLES);
    DoubleVector c20 = DoubleVector.zero(DOUBLES);
    DoubleVector c21 = DoubleVector.zero(DOUBLES);
    DoubleVector c30 = DoubleVector.zero(DOUBLES);
    DoubleVector c31 = DoubleVector.zero(DOUBLES);
    DoubleVector c40 = DoubleVector.zero(DOUBLES);
    DoubleVector c41 = DoubleVector.zero(DOUBLES);
    DoubleVector c50 = DoubleVector.zero(DOUBLES);
    DoubleVector c51 = DoubleVector.zero(DOUBLES);
    DoubleVector c60 = DoubleVector.zero(DOUBLES);
    DoubleVector c61 = DoubleVector.zero(DOUBLES);
    DoubleVector c70 = DoubleVector.zero(DOUBLES);
    DoubleVector c71 = DoubleVector.zero(DOUBLES);
    for (int k = 0; k < depth; k++) {
      DoubleVector b0 = DoubleVector.fromArray(DOUBLES, panels, b + k * COLUMNS);
      DoubleVector b1 = DoubleVector.fromArray(DOUBLES, panels, b + k * COLUMNS + LANES);
      DoubleVector a0 = DoubleVector.broadcast(DOUBLES, panels[a + k * 8]);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      DoubleVector a1 = DoubleVector.broadcast(DOUBLES, panels[a + k * 8 + 1]);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      DoubleVector a2 = DoubleVector.broadcast(DOUBLES, panels[a + k * 8 + 2]);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      DoubleVector a3 = DoubleVector.broadcast(DOUBLES, panels[a + k * 8 + 3]);
      c30 = a3.fma(b0, c30);
      c31 = a3.fma(b1, c31);
      DoubleVector a4 = DoubleVector.broadcast(DOUBLES, panels[a + k * 8 + 4]);
      c40 = a4.fma(b0, c40);
      c41 = a4.fma(b1, c41);
      DoubleVector a5 = DoubleVector.broadcast(DOUBLES, panels[a + k * 8 + 5]);
      c50 = a5.fma(b0, c50);
      c51 = a5.fma(b1, c51);
      DoubleVector a6 = DoubleVector.broadcast(DOUBLES, panels[a + k * 8 + 6]);
      c60 = a6.fma(b0, c60);
      c61 = a6.fma(b1, c61);
      DoubleVector a7 = DoubleVector.broadcast(DOUBLES, panels[a + k * 8 + 7]);
      c70 = a7.fma(b0, c70);
      c71 = a7.fma(b1, c71);
    }
    c00.intoArray(sums, at);
    c01.intoArray(sums, at + LANES);
    c10.intoArray(sums, at + STRIDE);
    c11.intoArray(sums, at + STRIDE + LANES);
    c20.intoArray(sums, at + 2 * STRIDE);
    c21.intoArray(sums, at + 2 * STRIDE + LANES);
    c30.intoArray(sums, at + 3 * STRIDE);
    c31.intoArray(sums, at + 3 * STRIDE + LANES);
    c40.intoArray(sums, at + 4 * STRIDE);
    c41.intoArray(sums, at + 4 * STRIDE + LANES);
    c50.intoArray(sums, at + 5 * STRIDE);
    c51.intoArray(sums, at + 5 * STRIDE + LANES);
    c60.intoArray(sums, at + 6 * STRIDE);
    c61.intoArray(sums, at + 6 * STRIDE + LANES);
    c70.intoArray(sums, at + 7 * STRIDE);
    c71.intoArray(sums, at + 7 * STRIDE + LANES);
  }

  private static void rows4(double[] panels, int a, int b, int depth, double[] sums, int at) {
    DoubleVector c00 = DoubleVector.zero(DOUBLES);
    DoubleVector c01 = DoubleVector.zero(DOUBLES);
    DoubleVector c10 = DoubleVector.zero(DOUBLES);
    DoubleVector c11 = DoubleVector.zero(DOUBLES);
    DoubleVector c20 = DoubleVector.zero(DOUBLES);
    DoubleVector c21 = DoubleVector.zero(DOUBLES);
    DoubleVector c30 = DoubleVector.zero(DOUBLES);
    DoubleVector c31 = DoubleVector.zero(DOUBLES);
    for (int k = 0; k < depth; k++) {
      DoubleVector b0 = DoubleVector.fromArray(DOUBLES, panels, b + k * COLUMNS);
      DoubleVector b1 = DoubleVector.fromArray(DOUBLES, panels, b + k * COLUMNS + LANES);
      DoubleVector a0 = DoubleVector.broadcast(DOUBLES, panels[a + k * 4]);
      c00 = a0.fma(b0, c00);
      c01 = a0.fma(b1, c01);
      DoubleVector a1 = DoubleVector.broadcast(DOUBLES, panels[a + k * 4 + 1]);
      c10 = a1.fma(b0, c10);
      c11 = a1.fma(b1, c11);
      DoubleVector a2 = DoubleVector.broadcast(DOUBLES, panels[a + k * 4 + 2]);
      c20 = a2.fma(b0, c20);
      c21 = a2.fma(b1, c21);
      DoubleVector a3 = DoubleVector.broadcast(DOUBLES, panels[a + k * 4 + 3]);
      c30 = a3.fma(b0, c30);
      c31 = a3.fma(b1, c31);
    }
    c00.intoArray(sums, at);
    c01.intoArray(sums, at + LANES);
    c10.intoArray(sums, at + STRIDE);
    c11.intoArray(sums, at + STRIDE + LANES);
    c20.intoArray(sums, at + 2 * STRIDE);
    c21.intoArray(sums, at + 2 * STRIDE + LANES);
    c30.intoArray(sums, at + 3 * STRIDE);
    c31.intoArray(sums, at + 3 * STRIDE + LANES);
  }
}
