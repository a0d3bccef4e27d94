package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.table.Schema;

/**
 * A row for each run of neighbouring rows of a table without a mask.
 *
 * @param starts the first row of each run, and then the number of rows
 * @param firstColumn that of the input which the first fold takes; the others follow
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Runs(
    Evaluator evaluator,
    SharedTable input,
    int[] starts,
    int firstColumn,
    List<Fold> folds,
    Schema schema)
    implements SharedTable {
  @Override
  public long rows() {
    return starts.length - 1L;
  }

  @Override
  public Batch read(Basis basis, long first, int count) {
    if (count == 0 || folds.isEmpty()) {
      return Batch.of(schema, Residues.filled(basis, count, folds.size(), BigInteger.ZERO));
    }
    int end = (int) first + count;
    int step = input.batchRows(basis);
    List<Residues> done = new ArrayList<>();
    // What a batch has of a run that goes on past it becomes the first row of the next.
    List<Residues> carried = List.of();
    for (int run = (int) first, at = starts[run]; run < end; ) {
      int stop = (int) Math.min(starts[end], (long) at + step);
      int whole = 0;
      while (run + whole < end && starts[run + whole + 1] <= stop) {
        whole++;
      }
      boolean cut = run + whole < end && starts[run + whole] < stop;
      int[] own = new int[whole + (cut ? 2 : 1)];
      for (int k = 1; k < own.length; k++) {
        own[k] = Math.min(stop, starts[run + k]) - at + carried.size();
      }
      List<Residues> rows = new ArrayList<>(carried);
      rows.add(input.read(basis, at, stop - at).unmasked().columns(firstColumn, folds.size()));
      Residues folded = fold(Residues.below(rows), own);
      done.add(folded.slice(0, whole, folds.size()));
      carried = cut ? List.of(folded.slice(whole * folds.size(), 1, folds.size())) : List.of();
      run += whole;
      at = stop;
    }
    return Batch.of(schema, Residues.below(done));
  }

  private Residues fold(Residues cells, int[] own) {
    List<Residues> parts = new ArrayList<>();
    int[] order = new int[folds.size()];
    int placed = 0;
    for (Fold fold : EnumSet.copyOf(folds)) {
      int[] columns =
          IntStream.range(0, folds.size()).filter(at -> folds.get(at) == fold).toArray();
      parts.add(fold.apply(evaluator, cells.select(columns).within(schema.bound(columns)), own));
      for (int column : columns) {
        order[column] = placed++;
      }
    }
    return Residues.beside(parts).select(order);
  }
}
