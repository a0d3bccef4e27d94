package org.agecmpc.internal.spark;

import java.math.BigDecimal;
import java.util.Iterator;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.number.ColumnRule;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * One sorted partition. Only distinct keys give every attempt of a task the same order, and equal
 * keys are neighbours in one partition, so checking neighbours is enough.
 */
final class DistinctKeyRows implements Iterator<Row> {
  private final Iterator<Row> rows;
  private final String place;
  private @Nullable Object previous;
  private long count;
  private long fingerprint;

  DistinctKeyRows(Iterator<Row> rows, String input, String keyColumn) {
    this.rows = rows;
    this.place = input + " column " + Texts.quote(keyColumn);
  }

  /** The key as a file would spell it, so that the key check agrees with cmpc submit's. */
  static String key(Row row) {
    Object key = row.get(0);
    return key instanceof BigDecimal decimal ? decimal.toPlainString() : key.toString();
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  @Override
  public Row next() {
    Row row = rows.next();
    Object key = row.get(0);
    if (key == null) {
      throw new BadInputException(place + ": a key is null; give every row a key of its own");
    }
    String fault = key instanceof String text ? ColumnRule.keyFault(text) : null;
    if (fault != null) {
      throw new BadInputException(place + ", key " + Texts.quote(key(row)) + ": " + fault);
    }
    if (key.equals(previous)) {
      throw new BadInputException(
          place + ": the key " + Texts.quote(key(row)) + " comes twice; give every row its own");
    }
    previous = key;
    count++;
    // A date's own hash depends on the executor's time zone.
    long hash = key instanceof Long whole ? whole : key(row).hashCode();
    fingerprint = (Long.rotateLeft(fingerprint, 29) + hash) * 0x9E3779B97F4A7C15L;
    return row;
  }

  long count() {
    return count;
  }

  /** A hash of the keys so far. */
  long fingerprint() {
    return fingerprint;
  }
}
