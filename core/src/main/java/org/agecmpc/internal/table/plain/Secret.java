package org.agecmpc.internal.table.plain;

import java.util.Objects;
import java.util.Optional;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/** A source's private input, as the protocol reads it. Thread-safe. */
public interface Secret {
  /** The length of a join key's hash. */
  int KEY_HASH_BYTES = 16;

  /**
   * Writes the residues of some rows, row by row. The residue of a decimal takes 0.1 to be the
   * inverse of 10, so columns of different precision add and multiply without rescaling.
   */
  void residues(Field field, int firstRow, int rows, int[] into);

  /**
   * The owner's own blocks of the columns that it shares, as {@code OwnGram} sums them over all
   * rows, if processes that hold the rows have done so. Otherwise they come from the residues.
   */
  default Optional<Block> ownGram(Field field) {
    return Optional.empty();
  }

  /** [1 X]ᵀ[1 X] for the very columns of {@link #residues}, if there is a shorter way to it. */
  default Optional<Block> quickGram(Field field) {
    return Optional.empty();
  }

  /** The digest of the key column. */
  default KeyDigest keys() {
    throw new IllegalStateException("this input was not read with a key");
  }

  /**
   * Writes 16 bytes for each of some rows of an input that is joined: the truncated SHA-256 of its
   * normalised key, or fresh random bytes for a dropped or padding row.
   */
  default void keyHashes(int firstRow, int rows, byte[] into) {
    throw new IllegalStateException("this input was not read for a join");
  }

  /** The same for one of a data set's keys, counted from 0. A job's input has only the first. */
  default void keyHashes(int key, int firstRow, int rows, byte[] into) {
    Objects.checkIndex(key, 1);
    keyHashes(firstRow, rows, into);
  }
}
