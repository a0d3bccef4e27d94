package org.agecmpc.internal.relation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;

/** How the rows of a run become one. Where the runs start is public, and nothing is opened. */
public enum Fold {
  SUM {
    @Override
    Residues apply(Evaluator evaluator, Residues cells, int[] starts) {
      Residues sums = cells.runningSums();
      int runs = starts.length - 1;
      int[] before =
          Arrays.stream(starts).map(start -> start == 0 ? Residues.NO_ROW : start - 1).toArray();
      return sums.rows(Arrays.copyOfRange(before, 1, runs + 1))
          .minus(sums.rows(Arrays.copyOf(before, runs)));
    }
  },

  FIRST {
    @Override
    Residues apply(Evaluator evaluator, Residues cells, int[] starts) {
      return cells.rows(
          IntStream.range(0, starts.length - 1)
              .map(run -> starts[run] < starts[run + 1] ? starts[run] : Residues.NO_ROW)
              .toArray());
    }
  },

  /** Of numbers that are not negative. Neighbours meet in pairs, in all runs at once. */
  MAX {
    @Override
    Residues apply(Evaluator evaluator, Residues cells, int[] starts) {
      IntStream.Builder kept = IntStream.builder();
      IntStream.Builder rivals = IntStream.builder();
      IntStream.Builder places = IntStream.builder();
      int[] next = new int[starts.length];
      int pairs = 0;
      for (int run = 0; run < starts.length - 1; run++) {
        for (int row = starts[run]; row < starts[run + 1]; row += 2) {
          boolean paired = row + 1 < starts[run + 1];
          kept.add(row);
          places.add(paired ? pairs++ : Residues.NO_ROW);
          if (paired) {
            rivals.add(row);
          }
        }
        next[run + 1] = next[run] + (starts[run + 1] - starts[run] + 1) / 2;
      }
      if (pairs == 0) {
        return FIRST.apply(evaluator, cells, starts);
      }
      int[] firsts = rivals.build().toArray();
      Residues lead =
          cells
              .rows(firsts)
              .minus(cells.rows(Arrays.stream(firsts).map(row -> row + 1).toArray()))
              .within(cells.bound());
      Residues loses =
          Conversion.toResidues(evaluator, Signs.isNegative(evaluator, lead), cells.basis());
      Residues gain = evaluator.multiply(lead, loses.shaped(pairs, cells.columns()));
      return apply(
          evaluator,
          cells
              .rows(kept.build().toArray())
              .minus(gain.rows(places.build().toArray()))
              .within(cells.bound()),
          next);
    }
  };

  /**
   * Returns a row for each run, of zeros for an empty one.
   *
   * @param starts the first row of each run, and then the number of rows
   */
  abstract Residues apply(Evaluator evaluator, Residues cells, int[] starts);
}
