package org.agecmpc.internal.dataset;

import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.StoredShares;

/**
 * Where a worker keeps what a round made of some data sets, for later rounds. It may drop any table
 * between two rounds, and must drop all when one of those data sets changes.
 */
public interface KeptTables {

  /**
   * Shares that a round made.
   *
   * @param stamp the same at two workers exactly if their shares are of one round
   * @param keys for a side of a join, how many different keys matched
   */
  record Kept(String stamp, int keys, List<Field> fields, StoredShares shares) {}

  /** A worker's own notes of a round, which are as secret as its shares. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Notes(String stamp, byte[] bytes) {}

  Optional<Kept> find(String name);

  Optional<Notes> findNotes(String name);

  /** Keeps notes as it does a table, if there is room. */
  void keepNotes(String name, List<String> versions, Notes notes);

  /**
   * Keeps a copy of a table in place of any other of its name, and returns that.
   *
   * @param versions those of the data sets that it is made from
   */
  Kept keep(String name, List<String> versions, Kept table);
}
