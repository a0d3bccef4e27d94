package org.agecmpc.internal.query;

import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.relation.Batch;
import org.agecmpc.internal.relation.Grouping;

/** A table as {@link Figures} lays it out, read as the rows of its groups. */
record GroupedRows(Evaluator evaluator, Figures figures) {
  /** The column that is 1 in the rows that count. */
  Residues counting(Batch batch) {
    return figures.filtered() ? batch.columns(0) : batch.mask();
  }

  /** The columns of all levels. */
  int[] levels() {
    return IntStream.rangeClosed(1, figures.factors().stream().mapToInt(Integer::intValue).sum())
        .toArray();
  }

  /** A column for each group, which is 1 in its rows that count. */
  Residues members(Batch batch) {
    Residues members = counting(batch);
    int first = 1;
    for (int levels : figures.factors()) {
      members =
          evaluator.reshare(
              Grouping.outer(
                  evaluator,
                  members,
                  batch.columns(IntStream.range(first, first + levels).toArray())));
      first += levels;
    }
    return members;
  }

  /** For each group, some columns in its rows and zeros in all others; not yet reshared. */
  Residues within(Residues members, Batch batch, List<Integer> columns) {
    return Grouping.outer(
        evaluator,
        members,
        Residues.beside(
            columns.stream()
                .map(column -> column == Quantity.EVERY_ROW ? batch.mask() : batch.columns(column))
                .toList()));
  }
}
