package org.agecmpc.internal.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.number.PackedRows;
import org.agecmpc.internal.number.Rows;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/**
 * The second pass over a partition, which must have the keys that it had in the first. It yields
 * each {@link RowChunk} under the number of its first row, and sends nothing to the workers.
 */
final class PartitionCutter implements Iterator<Tuple2<Integer, byte[]>> {
  private final DistinctKeyRows rows;
  private final PartitionSummary.Span span;
  private final PartBoundaries parts;
  private final RowConverter converter;
  private final Rows batch;
  private final String input;
  private final boolean keyed;
  private int next;

  PartitionCutter(ExecutorSource source, PartitionSummary.Span span, Iterator<Row> partition) {
    this.rows = source.distinct(partition);
    this.span = span;
    this.parts = source.parts();
    this.converter = source.converter();
    this.batch = new Rows(source.declared().columns().size());
    this.input = source.declared().name();
    this.keyed = !source.contract().job().inputs().get(source.input).reading().keys().isEmpty();
    this.next = span.first();
  }

  @Override
  public boolean hasNext() {
    if (next == span.end() && (rows.hasNext() || rows.fingerprint() != span.fingerprint())) {
      throw changed();
    }
    return next < span.end();
  }

  @Override
  public Tuple2<Integer, byte[]> next() {
    int first = next;
    int end = Math.min(span.end(), parts.end(first / parts.rowsPerPart()));
    List<String> keys = new ArrayList<>();
    for (batch.clear(); next < end && !batch.isFull(); next++) {
      if (!rows.hasNext()) {
        throw changed();
      }
      Row row = rows.next();
      converter.append(row, batch);
      if (keyed) {
        keys.add(DistinctKeyRows.key(row));
      }
    }
    RowChunk chunk = new RowChunk(batch.size(), PackedRows.pack(batch), keys);
    return new Tuple2<>(first, JavaSerialization.pack(chunk));
  }

  private BadInputException changed() {
    return new BadInputException(
        input + " changed while Spark read it, and is not submitted; submit a snapshot of it");
  }
}
