package org.agecmpc.internal.mpc;

import org.agecmpc.internal.field.Field;

/** One worker's shares of degree z of a table, wherever they are kept. */
public interface StoredShares {
  int rows();

  int columns();

  /** Writes some rows, row by row. */
  void residues(Field field, int firstRow, int rows, int[] into);
}
