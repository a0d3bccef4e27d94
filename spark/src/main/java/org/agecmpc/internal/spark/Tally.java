package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.number.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * What the first pass found in a partition.
 *
 * @param fingerprint a hash of its keys, by which the second pass notices a table that has changed
 * @param fault the first thing wrong with it. Were it thrown, Spark would try the task again.
 */
record Tally(long rows, long fingerprint, @Nullable String fault) implements Serializable {
  /** A partition's place in the whole table. */
  record Span(int first, Tally tally) implements Serializable {
    int end() {
      return first + (int) tally.rows;
    }
  }

  /** Lays the partitions end to end, or refuses the table. */
  static List<Span> spans(List<Tally> tallies, Declaration declared) {
    List<Span> spans = new ArrayList<>();
    long rows = 0;
    for (Tally tally : tallies) {
      if (tally.fault != null) {
        throw new BadInputException(tally.fault);
      }
      spans.add(new Span((int) rows, tally));
      rows += tally.rows;
    }
    if (rows != declared.rows()) {
      throw new BadInputException(
          "%s has %s rows, but the job declares %s; check the table, or correct the job"
              .formatted(declared.name(), rows, declared.rows()));
    }
    return spans;
  }
}
