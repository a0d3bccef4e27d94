package org.agecmpc.internal.query;

import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.MinimumCount;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.relation.Tally;

/** Passes over a table for its sums, in batches whose counts fit any prime. */
final class Tallies {
  /** The cells of a batch in one prime: few enough for the cache, unless rows are very wide. */
  private static final int BATCH_CELLS = 1 << 17;

  /** Fewer rows would leave a matrix product too shallow to be quick. */
  private static final int FEWEST_ROWS = 256;

  private Tallies() {}

  /** The most columns of a batch. */
  static int width(Summary.Sums sums) {
    return Math.max(sums.width(), sums.input().schema().width() + 1);
  }

  static int batchRows(Summary.Sums sums, Basis basis) {
    return batchRows(width(sums), basis);
  }

  static int batchRows(int width, Basis basis) {
    return Math.min(Math.max(FEWEST_ROWS, BATCH_CELLS / width), basis.smallestPrime() / 2);
  }

  /** Adds all rows to a tally, and returns the verdicts on its counts. */
  static Residues count(
      Evaluator evaluator, SharedTable table, int batchRows, Tally tally, int minimum) {
    MinimumCount gate = new MinimumCount(evaluator, minimum);
    table.forEach(
        evaluator,
        evaluator.basis(),
        batchRows,
        batch -> {
          gate.before(batch.rows(), tally::counts);
          tally.add(batch);
        });
    evaluator.begin("checking counts");
    return gate.verdicts(tally.counts());
  }
}
