package org.agecmpc.internal.expression;

/** One multiplication by the workers: leftᵀ·right, or the two entry by entry. */
public record Product(Linear left, Linear right, boolean entrywise) {
  public int rows() {
    return entrywise ? left.rows() : left.columns();
  }

  public int columns() {
    return right.columns();
  }
}
