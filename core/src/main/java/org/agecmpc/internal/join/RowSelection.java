package org.agecmpc.internal.join;

import java.util.List;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Context;

/**
 * Takes an input's columns through the shuffle that its keys took, and keeps new shares of the
 * matched rows. Only the numbers of declared and matched rows show in the messages.
 */
final class RowSelection {
  private static final int CELLS_PER_READ = 1 << 17;

  private final Committee committee;
  private final Shuffle shuffle;
  private final Secret shares;
  private final int[] matched;
  private final MatchedTable result;
  private final int rows;

  RowSelection(
      Committee committee, Shuffle shuffle, Secret shares, int[] matched, MatchedTable result) {
    this.committee = committee;
    this.shuffle = shuffle;
    this.shares = shares;
    this.matched = matched;
    this.result = result;
    rows = result.input().rows();
  }

  void run(List<Points> primes) {
    Context context = committee.context();
    context.begin("shuffling the rows of " + result.input().name());
    int[] terms = new int[rows * result.runs().stream().mapToInt(ColumnRun::width).max().orElse(0)];
    int steps = primes.size() * result.runs().size();
    int done = 0;
    for (Points points : primes) {
      Field field = points.field();
      RowSharing sharing = new RowSharing(committee, points);
      Alphabet alphabet = new Alphabet.Residues(field);
      for (ColumnRun run : result.runs()) {
        double before = done++;
        if (committee.isIn(committee.firstGroup())) {
          read(field, run, terms, () -> context.progress(before / steps));
          sharing.toTerms(terms, rows * run.width());
        }
        shuffle.apply(
            alphabet, terms, run.width(), part -> context.progress((before + part) / steps));
        keep(field, run, terms, sharing);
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

  private void keep(Field field, ColumnRun run, int[] terms, RowSharing sharing) {
    int step = Math.min(matched.length, Alphabet.CELLS / run.width());
    Block cells = new Block(step, run.width());
    byte[] buffer = new byte[cells.size() * Block.BYTES_PER_RESIDUE];
    for (int first = 0; first < matched.length; first += step) {
      cells.resize(Math.min(step, matched.length - first), run.width());
      if (committee.isIn(committee.lastGroup())) {
        gather(terms, first, cells);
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
