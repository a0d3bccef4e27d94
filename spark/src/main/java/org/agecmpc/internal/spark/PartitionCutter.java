package org.agecmpc.internal.spark;

import java.util.Iterator;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.table.plain.Rows;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/**
 * The second pass over a partition, which must have the keys that it had in the first. It yields
 * each {@link RowChunk} under the number of its first row, and sends nothing to the workers.
 */
final class PartitionCutter implements Iterator<Tuple2<Integer, byte[]>> {
  private final SortedRows rows;
  private final PartitionSummary.Span span;
  private final PartBoundaries parts;
  private final RowConverter converter;
  private final Rows batch;
  private final JobInput input;
  private int next;

  PartitionCutter(ExecutorSource source, PartitionSummary.Span span, Iterator<Row> partition) {
    this.rows = source.sorted(partition);
    this.span = span;
    this.parts = source.parts();
    this.converter = source.converter();
    this.batch = new Rows(source.declared().columns().size());
    this.input = source.wanted();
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
    for (batch.clear(); next < end && !batch.isFull(); next++) {
      if (!rows.hasNext()) {
        throw changed();
      }
      converter.append(rows.next(), batch);
    }
    RowChunk chunk = new RowChunk(batch, input);
    return new Tuple2<>(first, JavaSerialization.pack(chunk));
  }

  private BadInputException changed() {
    return new BadInputException(
        input.name()
            + " changed while Spark read it, and is not submitted; submit a snapshot of it");
  }
}
