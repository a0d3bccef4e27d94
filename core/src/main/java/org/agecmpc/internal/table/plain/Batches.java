package org.agecmpc.internal.table.plain;

import java.util.function.IntConsumer;
import org.agecmpc.BadInputException;

/** Reads a table to its end, a batch at a time. */
final class Batches {
  private Batches() {}

  /**
   * Fills one batch again and again, and returns the number of all rows.
   *
   * @param limit why there may be no more than so many rows, and the way out
   * @param filled gets the number of rows before each filling, of which the last may be empty
   */
  static int read(Table table, Rows batch, int maxRows, String limit, IntConsumer filled) {
    int rows = 0;
    do {
      batch.clear();
      table.read(batch);
      if (batch.size() > maxRows - rows) {
        long line = batch.line(maxRows - rows, rows);
        throw new BadInputException(
            table.name() + " has too many rows, from row " + line + " on: " + limit);
      }
      filled.accept(rows);
      rows += batch.size();
    } while (batch.isFull());
    if (rows == 0 && !table.roles().rules().mayBeEmpty()) {
      throw new BadInputException(table.name() + " has no rows of data");
    }
    return rows;
  }
}
