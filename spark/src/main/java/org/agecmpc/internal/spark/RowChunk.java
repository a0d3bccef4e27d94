package org.agecmpc.internal.spark;

import java.io.Serializable;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.table.plain.PackedRows;
import org.agecmpc.internal.table.plain.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive checked rows of one part, on their way from a sorted partition to that part's task.
 */
final class RowChunk implements Serializable {
  private static final long serialVersionUID = 1L;

  final int rows;
  final byte[] cells;

  /** One for each row, or none if the job has no keys. In a join, a dropped row's is null. */
  final @Nullable String[] keys;

  RowChunk(Rows batch, JobInput input) {
    this.rows = batch.size();
    this.keys = new String[input.reading().keys().isEmpty() ? 0 : rows];
    for (int row = 0; row < keys.length; row++) {
      keys[row] = input.reading().rules().joins() && batch.isDropped(row) ? null : batch.key(row);
    }
    this.cells = PackedRows.pack(batch);
  }
}
