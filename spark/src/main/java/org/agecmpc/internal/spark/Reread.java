package org.agecmpc.internal.spark;

import java.util.Iterator;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.number.KeyDigest;
import org.apache.spark.sql.Row;

/** A partition in the second pass. It must have the keys that it had in the first. */
final class Reread implements Iterator<Row> {
  private final SortedRows rows;
  private final Tally.Span span;
  private final String input;
  private final boolean keyed;
  private final KeyDigest keys = new KeyDigest();
  private int next;

  Reread(Sender sender, Tally.Span span, Iterator<Row> partition) {
    this.rows = sender.sorted(partition);
    this.span = span;
    this.input = sender.declared().name();
    this.keyed = sender.contract().job().key() != null;
    this.next = span.first();
  }

  @Override
  public boolean hasNext() {
    return next < span.end();
  }

  @Override
  public Row next() {
    if (!rows.hasNext()) {
      throw changed();
    }
    Row row = rows.next();
    if (keyed) {
      keys.add(next, SortedRows.key(row));
    }
    next++;
    return row;
  }

  /** Checks that all rows were as before, and returns the digest of their keys. */
  KeyDigest finish() {
    if (rows.hasNext() || !rows.tally().equals(span.tally())) {
      throw changed();
    }
    return keys;
  }

  private BadInputException changed() {
    return new BadInputException(
        input + " changed while Spark read it, and is not submitted; submit a snapshot of it");
  }
}
