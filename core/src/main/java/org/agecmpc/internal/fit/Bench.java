package org.agecmpc.internal.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.ColumnRun;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.relation.Spills;

/**
 * What one worker has for a fit.
 *
 * @param sorter gives the ascending order of a column; a rehearsal only counts it
 */
public record Bench(
    Evaluator evaluator, Spills spills, Function<Residues, UnaryOperator<Residues>> sorter) {
  /** The cells of a batch in all primes. */
  static final int BATCH_CELLS = 1 << 22;

  /** About so many columns of a batch serve the functions of its η. */
  static final int SCRATCH_COLUMNS = 16;

  /** Some neighbouring rows. */
  public record Span(int first, int rows) {
    /** These rows of a matrix. */
    public Residues of(Residues all) {
      return rows == all.rows() ? all : all.slice(first * all.columns(), rows, all.columns());
    }
  }

  static int batchRows(int width, Basis basis) {
    return Math.max(
        256, Math.min(1 << 16, BATCH_CELLS / (width + SCRATCH_COLUMNS) / basis.primes()));
  }

  /** Cuts some rows of a width evenly into batches. */
  List<Span> spans(int rows, int width) {
    int most = batchRows(width, evaluator.basis());
    long count = Math.max(1, (rows + most - 1) / most);
    return LongStream.range(0, count)
        .mapToObj(
            k ->
                new Span(
                    (int) (k * rows / count), (int) ((k + 1) * rows / count - k * rows / count)))
        .toList();
  }

  /** An empty table in some primes. */
  Spill table(Basis in, int rows, int columns) {
    return spills.create(in, rows, List.of(new ColumnRun(0, columns)));
  }

  /** A table in another order. It is held whole in one prime at a time. */
  public StoredShares reordered(StoredShares table, UnaryOperator<Residues> order) {
    Basis all = evaluator.basis();
    Map<Integer, Spill> byPrime = new HashMap<>();
    for (int prime = 0; prime < all.primes(); prime++) {
      Basis one = all.part(prime, 1);
      Spill spill = table(one, table.rows(), table.columns());
      spill.write(0, order.apply(evaluator.read(table, one, 0, table.rows())));
      byPrime.put(all.field(prime).prime(), spill);
      evaluator.progress((prime + 1.0) / all.primes());
    }
    return StoredShares.of(
        table.rows(),
        table.columns(),
        (field, first, count, into) ->
            Objects.requireNonNull(byPrime.get(field.prime())).residues(field, first, count, into));
  }
}
