package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.table.plain.CellNotes;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.LongIds;
import org.jspecify.annotations.Nullable;

/**
 * What the first pass found in a partition. Its size follows the data, so no worker may learn it.
 *
 * @param fingerprint a hash of its keys, by which the second pass notices a table that has changed
 * @param keyIsExposed whether its executor had the private key from spark-submit --files
 * @param fault the first thing wrong with it. Were it thrown, Spark would try the task again.
 */
record PartitionSummary(
    long rows,
    long dropped,
    long fingerprint,
    LongIds ids,
    @Nullable CellNotes notes,
    boolean keyIsExposed,
    @Nullable String fault)
    implements Serializable {

  /** A partition's place in the whole table. */
  record Span(int first, int end, long fingerprint) implements Serializable {}

  /** What the owner should be told of the whole table's cells. */
  static List<String> warnings(List<PartitionSummary> partitions, JobInput input) {
    List<CellNotes> pieces =
        partitions.stream().map(PartitionSummary::notes).filter(Objects::nonNull).toList();
    if (pieces.isEmpty()) {
      return List.of();
    }
    pieces.stream().skip(1).forEach(pieces.get(0)::add);
    return pieces.get(0).review(input.name(), input.reading().rules());
  }

  /** Lays the partitions end to end, or refuses the table. */
  static List<Span> spans(List<PartitionSummary> partitions, JobFile job, int input) {
    Declaration declared = job.declarations().get(input);
    List<Span> spans = new ArrayList<>();
    long rows = 0;
    for (PartitionSummary partition : partitions) {
      if (partition.fault != null) {
        throw new BadInputException(partition.fault);
      }
      spans.add(new Span((int) rows, (int) (rows + partition.rows), partition.fingerprint));
      rows += partition.rows;
    }
    if (rows == 0 && job.inputs().get(input).reading().rules().mayBeEmpty()) {
      // Spark may give an empty table no partition at all.
      return spans.isEmpty() ? List.of(new Span(0, 0, 0)) : spans;
    }
    if (rows == 0 && job.pads()) {
      throw new BadInputException(declared.name() + " has no rows of data");
    }
    if (rows > declared.rows() || (rows < declared.rows() && !job.pads())) {
      throw new BadInputException(
          "%s has %s rows, but the job declares %s; check the table, or correct the job"
              .formatted(declared.name(), rows, declared.rows()));
    }
    LongIds ids = partitions.get(0).ids;
    partitions.stream().skip(1).forEach(partition -> ids.add(partition.ids));
    ids.requireIntact(declared.name(), job.inputs().get(input).reading().keys());
    return spans;
  }
}
