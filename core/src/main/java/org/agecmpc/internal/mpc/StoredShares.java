package org.agecmpc.internal.mpc;

import org.agecmpc.internal.field.Field;

/** One worker's shares of degree z of a table, wherever they are kept. */
public interface StoredShares {
  /** Writes some rows, row by row. */
  interface Reader {
    void residues(Field field, int firstRow, int rows, int[] into);
  }

  int rows();

  int columns();

  /** Writes some rows, row by row. */
  void residues(Field field, int firstRow, int rows, int[] into);

  static StoredShares of(int rows, int columns, Reader reader) {
    record Read(int rows, int columns, Reader reader) implements StoredShares {
      @Override
      public void residues(Field field, int firstRow, int count, int[] into) {
        reader.residues(field, firstRow, count, into);
      }
    }
    return new Read(rows, columns, reader);
  }
}
