package org.agecmpc.internal.join;

import java.util.List;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Context;
import org.jspecify.annotations.Nullable;

/**
 * Takes an input's columns through the shuffle that its keys took, and keeps new shares of the
 * matched rows. Only the numbers of declared and matched rows show in the messages.
 */
final class RowSelection {
  private static final int CELLS_PER_READ = 1 << 17;

  /** This worker's terms of the matched rows, in their final order. */
  private interface Terms {
    void read(int firstRow, Block into);
  }

  private final Committee committee;
  private final Shuffle shuffle;
  private final Secret shares;
  private final int[] matched;
  private final @Nullable Shuffle again;
  private final MatchedTable result;
  private final int rows;

  /**
   * Prepares one input's selection.
   *
   * @param again a second order for the matched rows, which must be the same for all inputs
   */
  RowSelection(
      Committee committee,
      Shuffle shuffle,
      Secret shares,
      int[] matched,
      @Nullable Shuffle again,
      MatchedTable result) {
    this.committee = committee;
    this.shuffle = shuffle;
    this.shares = shares;
    this.matched = matched;
    this.again = again;
    this.result = result;
    rows = result.input().rows();
  }

  void run(List<Points> primes) {
    Context context = committee.context();
    context.begin("shuffling the rows of " + result.input().name());
    int widest = result.runs().stream().mapToInt(ColumnRun::width).max().orElse(0);
    int[] terms = new int[rows * widest];
    int[] selected = new int[again == null ? 0 : matched.length * widest];
    int lastGroup = (again == null ? shuffle : again).lastGroup();
    int steps = primes.size() * result.runs().size() * (again == null ? 1 : 2);
    int done = 0;
    for (Points points : primes) {
      Field field = points.field();
      RowSharing sharing = new RowSharing(committee, points, lastGroup);
      Alphabet alphabet = new Alphabet.Residues(field);
      for (ColumnRun run : result.runs()) {
        double before = done++;
        if (committee.isIn(committee.firstGroup())) {
          read(field, run, terms, () -> context.progress(before / steps));
          sharing.toTerms(terms, rows * run.width());
        }
        shuffle.apply(
            alphabet, terms, run.width(), part -> context.progress((before + part) / steps));
        if (again == null) {
          keep(field, run, sharing, (first, into) -> gather(terms, first, into));
        } else {
          double halfway = done++;
          gather(terms, 0, Block.over(selected, matched.length, run.width()));
          again.apply(
              alphabet, selected, run.width(), part -> context.progress((halfway + part) / steps));
          keep(
              field,
              run,
              sharing,
              (first, into) ->
                  System.arraycopy(selected, first * run.width(), into.cells(), 0, into.size()));
        }
      }
    }
  }

  private void read(Field field, ColumnRun run, int[] terms, Runnable alive) {
    int columns = result.input().columns().size();
    int step = Math.min(rows, Math.max(1, CELLS_PER_READ / columns));
    int[] whole = new int[step * columns];
    for (int first = 0; first < rows; first += step) {
      int count = Math.min(step, rows - first);
      shares.residues(field, first, count, whole);
      cut(whole, columns, run, count, terms, first * run.width());
      alive.run();
    }
  }

  private static void cut(int[] whole, int columns, ColumnRun run, int rows, int[] out, int at) {
    int width = run.width();
    for (int row = 0; row < rows; row++) {
      System.arraycopy(whole, row * columns + run.first(), out, at + row * width, width);
    }
  }

  private void keep(Field field, ColumnRun run, RowSharing sharing, Terms terms) {
    int step = Math.min(matched.length, Alphabet.CELLS / run.width());
    Block cells = new Block(step, run.width());
    byte[] buffer = new byte[cells.size() * Block.BYTES_PER_RESIDUE];
    for (int first = 0; first < matched.length; first += step) {
      cells.resize(Math.min(step, matched.length - first), run.width());
      if (sharing.holdsTerms()) {
        terms.read(first, cells);
      }
      sharing.toShares(cells);
      result.write(field, run, first, cells, buffer);
    }
  }

  private void gather(int[] terms, int first, Block into) {
    int width = into.columns();
    for (int row = 0; row < into.rows(); row++) {
      System.arraycopy(terms, matched[first + row] * width, into.cells(), row * width, width);
    }
  }
}
