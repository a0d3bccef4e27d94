package org.agecmpc.internal.relation;

import java.util.List;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.ProductSum;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.table.Schema;

/** The number of rows, and then that of each level. Its one sum is the first of those. */
public final class LevelCounts implements Tally {
  private final int[] levels;
  private final ProductSum counts;

  public LevelCounts(Evaluator evaluator, Schema schema) {
    this.levels = schema.levels();
    this.counts = new ProductSum(evaluator, evaluator.basis(), 1, 1 + levels.length);
  }

  @Override
  public void add(Batch batch) {
    Residues ones = Residues.ones(batch.mask().basis(), batch.rows());
    counts.add(batch.mask(), Residues.beside(List.of(ones, batch.columns(levels))));
  }

  @Override
  public Residues counts() {
    return counts.value().shaped(1 + levels.length, 1);
  }

  @Override
  public Residues sums() {
    return counts().slice(0, 1, 1);
  }
}
