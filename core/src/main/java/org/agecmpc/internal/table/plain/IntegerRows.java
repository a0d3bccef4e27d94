package org.agecmpc.internal.table.plain;

import org.agecmpc.Matrix;

/** A matrix that may be able to hand out its rows as longs, which spares writers a BigDecimal. */
public interface IntegerRows extends Matrix {
  /** Whether every cell is known to be an integer that fits a long. */
  boolean fitsLongs();

  /** Copies one row, if {@link #fitsLongs}. Safe to call from several threads. */
  void copyRow(int row, long[] into);
}
