package org.agecmpc.internal.spark;

import java.util.Iterator;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.table.plain.ColumnRule;
import org.apache.spark.sql.Row;

/**
 * One sorted partition. Every attempt of a task must see the same order, so keys are distinct
 * unless they may repeat and all columns are sorted. Equal keys are neighbours in one partition.
 */
final class SortedRows implements Iterator<Row> {
  private final Iterator<Row> rows;
  private final JobInput input;
  private final KeyColumns keys;
  private final RowConverter converter;
  private final Object[] previous;
  private long count;
  private long fingerprint;

  SortedRows(Iterator<Row> rows, JobInput input, KeyColumns keys, RowConverter converter) {
    this.converter = converter;
    this.rows = rows;
    this.input = input;
    this.keys = keys;
    this.previous = new Object[keys.count()];
  }

  /** The way out of a repeated key. */
  static String advice(JobInput input) {
    return input.reading().rules().joins()
        ? "remove one, add a column that tells them apart to join, or set repeats = true if this input may hold a key several times"
        : "give every row its own";
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  @Override
  public Row next() {
    Row row = rows.next();
    if (converter.dropsForKey(row)) {
      // All such rows are shared as zeros, so only their number and their place count.
      mix(0);
      count++;
      return row;
    }
    boolean repeated = true;
    for (int part = 0; part < previous.length; part++) {
      if (row.isNullAt(part)) {
        throw refusal(": a key is null; give every row a key of its own");
      }
    }
    for (int part = 0; part < previous.length; part++) {
      Object key = row.get(part);
      String fault = key instanceof String text ? ColumnRule.keyFault(text) : null;
      if (fault != null) {
        throw refusal(", key " + keys.quote(row) + ": " + fault);
      }
      repeated &= key.equals(previous[part]);
      previous[part] = key;
      // A date's own hash depends on the executor's time zone.
      mix(key instanceof Long whole ? whole : KeyColumns.text(row, part).hashCode());
    }
    if (repeated && !input.reading().rules().repeats()) {
      throw refusal(": the key " + keys.quote(row) + " comes twice; " + advice(input));
    }
    count++;
    return row;
  }

  private void mix(long hash) {
    fingerprint = (Long.rotateLeft(fingerprint, 29) + hash) * 0x9E3779B97F4A7C15L;
  }

  private BadInputException refusal(String cause) {
    return new BadInputException(keys.place(input.name()) + cause);
  }

  long count() {
    return count;
  }

  /** A hash of the keys so far. */
  long fingerprint() {
    return fingerprint;
  }
}
