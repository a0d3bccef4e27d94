package org.agecmpc.internal.number;

import org.agecmpc.internal.field.Field;

/** A source's private input, as the protocol reads it. Thread-safe. */
public interface Secret {
  /**
   * Writes the residues of some rows, row by row. The residue of a decimal takes 0.1 to be the
   * inverse of 10, so columns of different precision add and multiply without rescaling.
   */
  void residues(Field field, int firstRow, int rows, int[] into);

  /** The digest of the key column. */
  KeyDigest keys();
}
