package org.agecmpc.internal.table.plain;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The hashes of a run of join keys that other processes have read and checked. */
public final class JoinHashes implements AutoCloseable {
  /** The keys have their final form, and repeats were dealt with in the whole table. */
  private static final ColumnRoles CHECKED_ELSEWHERE =
      new ColumnRoles(
          ReadRules.DEFAULTS.withKeys(ReadRules.Keys.JOINED).withRepeats(true),
          List.of("key"),
          List.of());

  private final StoredKeys keys = new StoredKeys("a part", CHECKED_ELSEWHERE, KeyCheck.VERSION_2);
  private final Rows batch = new Rows(1);

  /** Adds the next row's key, as a {@link RowBuilder} made it, or null for a dropped row. */
  public void add(@Nullable String key) {
    batch.setKey(batch.size(), key == null ? "" : key);
    if (key == null) {
      batch.drop(batch.size());
    }
    batch.addRows(1);
    if (batch.isFull()) {
      flush();
    }
  }

  private void flush() {
    if (batch.size() > 0) {
      keys.add(batch);
      batch.clear();
    }
  }

  /**
   * As {@link Secret#keyHashes}, once all keys are added. Rows count from the first of the run, and
   * those past its last are padding.
   */
  public synchronized void read(int firstRow, int rows, byte[] into) {
    flush();
    keys.hashes(firstRow, rows, into);
  }

  @Override
  public void close() {
    keys.close();
  }
}
