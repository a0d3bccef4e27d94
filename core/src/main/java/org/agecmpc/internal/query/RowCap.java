package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.relation.Batch;

/**
 * Lets only the first few counting rows of each key count, and opens nothing. A key's rows are in
 * the order of a uniform shuffle, so which of them stay depends on no other key's.
 *
 * @param key an attribute, whose tags the table is ordered by
 * @param mostRepeats the most rows that one key has
 */
public record RowCap(int key, int rows, long mostRepeats) {
  /** What the primes' product must exceed. */
  BigInteger range() {
    return Signs.range(BigInteger.valueOf(mostRepeats + rows + 1));
  }

  long bytes(Traffic traffic, int tableRows) {
    return traffic.rehearse(
        tableRows,
        (evaluator, few) -> {
          Residues ranks = traffic.anyShares(few, 1, BigInteger.valueOf(mostRepeats));
          kept(evaluator, ranks, ranks);
        });
  }

  private Residues kept(Evaluator evaluator, Residues counts, Residues ranks) {
    return counts.minus(evaluator.multiply(counts, Signs.reaches(evaluator, ranks, rows + 1L)));
  }

  /**
   * Takes all batches of a table in their order, and hands each on with another first column.
   *
   * @param starts the first row of each key
   */
  Consumer<Batch> before(Evaluator evaluator, int[] starts, Consumer<Batch> next) {
    return new Consumer<>() {
      private int first;
      private int run;

      /** The counting rows that the last row's key has had. */
      private Residues carried = Residues.filled(evaluator.basis(), 1, 1, BigInteger.ZERO);

      @Override
      public void accept(Batch batch) {
        int size = batch.rows();
        int[] beforeRun = new int[size];
        for (int row = 0; row < size; row++) {
          run += starts[run + 1] == first + row ? 1 : 0;
          beforeRun[row] = starts[run] < first ? Residues.NO_ROW : starts[run] - first;
        }
        Residues counts = batch.columns(0);
        Residues sums = Residues.below(List.of(carried, counts)).runningSums();
        Residues ranks =
            sums.slice(1, size, 1)
                .minus(sums.rows(beforeRun))
                .within(BigInteger.valueOf(mostRepeats));
        carried = ranks.slice(size - 1, 1, 1);
        first += size;
        Residues cells = batch.unmasked();
        next.accept(
            Batch.of(
                batch.schema(),
                Residues.beside(
                    List.of(
                        kept(evaluator, counts, ranks), cells.columns(1, cells.columns() - 1)))));
      }
    };
  }
}
