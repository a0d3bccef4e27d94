package org.agecmpc.internal.mpc;

import java.util.function.DoubleConsumer;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Committee;
import org.jspecify.annotations.Nullable;

/**
 * Takes a stored table's columns through a shuffle, and keeps new shares of some of its rows. Only
 * the numbers of all rows and of the chosen ones show in the messages.
 *
 * @param chosen positions after the shuffle
 * @param again a second order for the chosen rows, from {@link Shuffle#next}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RowSelection(
    Evaluator evaluator, Shuffle shuffle, int[] chosen, @Nullable Shuffle again) {
  private static final int CELLS_PER_READ = 1 << 17;
  private static final int CELLS_PER_WRITE = 1 << 20;

  /** Fills a table with the last columns of another. */
  public void copy(StoredShares from, Spill into) {
    Committee committee = evaluator.committee;
    int widest = into.runs().stream().mapToInt(ColumnRun::width).max().orElse(0);
    int[][] terms = {new int[shuffle.rows() * widest]};
    int[][] kept = {new int[again == null ? 0 : chosen.length * widest]};
    int steps = into.basis().primes() * into.runs().size();
    int done = 0;
    for (int prime = 0; prime < into.basis().primes(); prime++) {
      Primes one = new Primes(committee, into.basis().part(prime, 1));
      for (ColumnRun run : into.runs()) {
        double before = done++;
        DoubleConsumer progress = part -> evaluator.progress((before + part) / steps);
        if (committee.placeIn(shuffle.firstHolders()) >= 0) {
          read(
              one,
              from,
              from.columns() - into.columns() + run.first(),
              run.width(),
              terms[0],
              progress);
        }
        shuffle.apply(one, terms, run.width(), progress);
        if (again == null) {
          keep(
              one,
              shuffle,
              run,
              into,
              (first, count, rows) -> gather(terms[0], run.width(), first, count, rows));
        } else {
          gather(terms[0], run.width(), 0, chosen.length, kept[0]);
          again.apply(one, kept, run.width(), part -> progress.accept(1));
          keep(
              one,
              again,
              run,
              into,
              (first, count, rows) ->
                  System.arraycopy(kept[0], first * run.width(), rows, 0, count * run.width()));
        }
      }
    }
  }

  private void read(
      Primes one,
      StoredShares from,
      int firstColumn,
      int width,
      int[] terms,
      DoubleConsumer progress) {
    Field field = one.basis().field(0);
    int weight = one.weight(0, shuffle.firstHolders());
    int step = Math.min(shuffle.rows(), Math.max(1, CELLS_PER_READ / from.columns()));
    int[] whole = new int[step * from.columns()];
    for (int first = 0; first < shuffle.rows(); first += step) {
      int count = Math.min(step, shuffle.rows() - first);
      from.residues(field, first, count, whole);
      Strides.copy(whole, firstColumn, from.columns(), terms, first * width, width, count, width);
      Arithmetic.scale(field, weight, terms, first * width, count * width);
      progress.accept(0);
    }
  }

  /** This worker's terms of the chosen rows, in their final order. */
  private interface ChosenTerms {
    void read(int firstRow, int rows, int[] into);
  }

  private void keep(Primes one, Shuffle last, ColumnRun run, Spill into, ChosenTerms terms) {
    int step = Math.min(chosen.length, Math.max(1, CELLS_PER_WRITE / run.width()));
    boolean holds = evaluator.committee.placeIn(last.lastHolders()) >= 0;
    int[] own = new int[holds ? step * run.width() : 0];
    for (int first = 0; first < chosen.length; first += step) {
      int count = Math.min(step, chosen.length - first);
      if (holds) {
        terms.read(first, count, own);
      }
      int[] shares =
          Dealing.sum(
              evaluator.committee,
              one,
              last.lastHolders(),
              count * run.width(),
              TermSource.of(own))[0];
      into.write(one.basis().field(0), run, first, Block.over(shares, count, run.width()));
    }
  }

  private void gather(int[] terms, int width, int first, int count, int[] into) {
    for (int row = 0; row < count; row++) {
      System.arraycopy(terms, chosen[first + row] * width, into, row * width, width);
    }
  }
}
