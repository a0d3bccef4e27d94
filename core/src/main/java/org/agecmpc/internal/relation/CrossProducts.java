package org.agecmpc.internal.relation;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Triangle;
import org.agecmpc.internal.table.Schema;

/**
 * The number of rows, and then the lower triangle of Σ w·[1 x]ᵀ[1 x]. Where every row counts and
 * has no weight, as after a join, the workers send nothing; otherwise they reshare each x once.
 */
public final class CrossProducts implements Tally {
  private final Evaluator evaluator;
  private final int[] columns;
  private final OptionalInt weight;
  private final LevelCounts counts;
  private final Triangle gram;

  /** Over some columns of a schema, of which one more may hold w. */
  public CrossProducts(Evaluator evaluator, Schema schema, int[] columns, OptionalInt weight) {
    this.evaluator = evaluator;
    this.columns = columns.clone();
    this.weight = weight;
    this.counts = new LevelCounts(evaluator, schema);
    this.gram = new Triangle(evaluator, evaluator.basis(), 1 + columns.length);
  }

  @Override
  public void add(Batch batch) {
    if (weight.isEmpty()) {
      Residues rows = Residues.beside(List.of(batch.mask(), batch.masked(evaluator, columns)));
      gram.add(rows, rows);
    } else {
      Residues w = batch.masked(evaluator, weight.getAsInt());
      Residues x = batch.columns(columns);
      gram.add(
          Residues.beside(List.of(w, evaluator.multiply(x, w))),
          Residues.beside(List.of(batch.mask(), x)));
    }
    counts.add(batch);
  }

  @Override
  public Residues counts() {
    return counts.counts();
  }

  @Override
  public Residues sums() {
    return Residues.concat(List.of(counts.sums(), gram.packed()));
  }
}
