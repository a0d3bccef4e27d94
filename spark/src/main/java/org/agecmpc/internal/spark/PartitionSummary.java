package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.number.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * What the first pass found in a partition. Its size follows the data, so no worker may learn it.
 *
 * @param fingerprint a hash of its keys, by which the second pass notices a table that has changed
 * @param keyIsExposed whether its executor had the private key from spark-submit --files
 * @param fault the first thing wrong with it. Were it thrown, Spark would try the task again.
 */
record PartitionSummary(long rows, long fingerprint, boolean keyIsExposed, @Nullable String fault)
    implements Serializable {

  /** A partition's place in the whole table. */
  record Span(int first, int end, long fingerprint) implements Serializable {}

  /** Lays the partitions end to end, or refuses the table. */
  static List<Span> spans(List<PartitionSummary> partitions, Declaration declared) {
    List<Span> spans = new ArrayList<>();
    long rows = 0;
    for (PartitionSummary partition : partitions) {
      if (partition.fault != null) {
        throw new BadInputException(partition.fault);
      }
      spans.add(new Span((int) rows, (int) (rows + partition.rows), partition.fingerprint));
      rows += partition.rows;
    }
    if (rows != declared.rows()) {
      throw new BadInputException(
          "%s has %s rows, but the job declares %s; check the table, or correct the job"
              .formatted(declared.name(), rows, declared.rows()));
    }
    return spans;
  }
}
