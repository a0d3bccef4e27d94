package org.agecmpc.internal.query;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.MinimumCount;
import org.agecmpc.internal.table.Attribute;

/**
 * The root of every tree, and the only way to the master. A group of an aggregate that is under the
 * minimum is left blank. Sums of products and fits are refused unless all rows together, and each
 * level, reach it. A matrix polynomial can show any row, so it can have no minimum.
 */
public record Release(Summary summary, OptionalInt minimum) {
  public Release {
    if (minimum.isPresent()
        == (summary instanceof Summary.MatrixProduct || summary instanceof Summary.Stepwise)) {
      throw new IllegalArgumentException("all but a matrix polynomial have a minimum count");
    }
    minimum.ifPresent(MinimumCount::require);
    List<Relation.Scan> scans = summary.input().all(Relation.Scan.class);
    if (IntStream.range(0, scans.size()).anyMatch(at -> scans.get(at).input() != at)) {
      throw new IllegalArgumentException("a tree scans each input once, in the job's order");
    }
    // A sum over the few values of a column of nulls would pass on the count of its rows.
    Relation rows = summary instanceof Summary.Sums sums ? sums.summed() : summary.input();
    if (rows.schema().attributes().stream().anyMatch(Attribute::nullable)) {
      throw new IllegalArgumentException(
          "a minimum counts rows, so no released column may be null");
    }
  }

  /** The owners' tables, in the job's order. */
  public List<Relation.Scan> scans() {
    return summary.input().all(Relation.Scan.class);
  }

  public Optional<Relation.Join> join() {
    return summary.input().all(Relation.Join.class).stream().findFirst();
  }

  public boolean checksKeys() {
    return summary.input().all(Relation.Beside.class).stream()
        .anyMatch(Relation.Beside::checksKeys);
  }

  /** Whether it reads data sets, and no owner takes part. */
  public boolean isOfStoredTables() {
    return scans().stream().anyMatch(Relation.Scan::stored);
  }
}
