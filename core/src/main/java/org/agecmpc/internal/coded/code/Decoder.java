package org.agecmpc.internal.coded.code;

/**
 * Reads coefficients of a polynomial with known exponents off its values. Columns follow the list
 * of workers that it was made for. The arrays are shared, so callers must not change them.
 */
public final class Decoder {
  private final int[][] weights;
  private final int[][] parity;

  Decoder(int[][] weights, int[][] parity) {
    this.weights = weights;
    this.parity = parity;
  }

  /** Returns one row for each wanted exponent: its coefficient is Σ weight·value. */
  public int[][] weights() {
    return weights;
  }

  /** Returns one independent row for each value to spare: Σ entry·value is 0 for honest values. */
  public int[][] parity() {
    return parity;
  }
}
