package org.agecmpc.internal.spark;

import org.agecmpc.internal.table.plain.CellNotes;
import org.agecmpc.internal.table.plain.LongIds;
import org.agecmpc.internal.table.plain.Rows;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Turns Spark's rows into those that are shared. Refusals give the key and the column, never the
 * value.
 */
sealed interface RowConverter permits NumberConverter, RuleConverter {
  /** Appends a row's exact decimals, and its key if the job has one. */
  void append(Row row, Rows batch);

  /** What the keys so far show of ids that were cut short. */
  LongIds ids();

  /** What the cells so far show, if the job has rules for them. */
  default @Nullable CellNotes notes() {
    return null;
  }

  /** Whether the job leaves out a row for lacking its key. */
  default boolean dropsForKey(Row row) {
    return false;
  }
}
