package org.agecmpc.internal.sql;

import java.util.List;

/**
 * What one scan of a tree takes of a table: some stored columns as they are, and then some keys.
 * The scan has no mask, so padding is told by a column like any other.
 *
 * @param table its position in the {@link Catalog}
 * @param columns at least one: places in the data set's {@linkplain DatasetSchema#schema schema},
 *     or {@link #PRESENT}
 * @param keys positions among the data set's keys
 */
public record TableRead(int table, List<Integer> columns, List<Integer> keys) {
  /** In place of a column: 1 in each row that is not padding. */
  public static final int PRESENT = -1;

  public TableRead {
    columns = List.copyOf(columns);
    keys = List.copyOf(keys);
  }
}
