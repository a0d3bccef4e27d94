package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Sorting;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/**
 * A table in ascending order of some attributes, with nulls last and ties as they were. The rows
 * that do not count come after all others, so their number stays secret. A worker holds all rows.
 */
public record Sorted(Batch all) implements SharedTable {
  /** The primes must cover {@link Sorting#range} for the attributes' bounds. */
  public static Sorted of(Evaluator evaluator, SharedTable table, int... attributes) {
    Schema schema = table.schema();
    for (int attribute : attributes) {
      if (schema.get(attribute).type() instanceof Type.Key) {
        throw new IllegalArgumentException(
            schema.get(attribute).name() + " holds keys, which have no order");
      }
    }
    Batch batch = table.read(evaluator.basis(), 0, Math.toIntExact(table.rows()));
    List<Residues> keys = new ArrayList<>(List.of(batch.mask().times(BigInteger.ONE.negate())));
    for (int attribute : attributes) {
      schema
          .validity(attribute)
          .ifPresent(valid -> keys.add(batch.columns(valid).times(BigInteger.ONE.negate())));
      keys.add(rank(evaluator, batch, attribute));
    }
    Residues sorted = Sorting.sort(evaluator, keys, batch.cells());
    Residues mask = sorted.select(0).times(BigInteger.ONE.negate()).within(BigInteger.ONE);
    return new Sorted(
        new Batch(schema, mask, sorted.columns(keys.size(), schema.width()), batch.clean()));
  }

  /** A number as it is, and a level by its position. */
  private static Residues rank(Evaluator evaluator, Batch batch, int attribute) {
    Residues values = batch.columns(batch.schema().values(attribute));
    if (!(batch.schema().get(attribute).type() instanceof Type.Level)) {
      return values;
    }
    Residues positions = Residues.ones(values.basis(), values.columns()).runningSums();
    return evaluator.timesColumn(values, positions).within(positions.bound());
  }

  @Override
  public Schema schema() {
    return all.schema();
  }

  @Override
  public long rows() {
    return all.rows();
  }

  @Override
  public Batch read(Basis basis, long first, int count) {
    int width = schema().width();
    return new Batch(
        schema(),
        all.mask().in(basis).slice((int) first, count, 1),
        all.cells().in(basis).slice((int) first * width, count, width),
        all.clean());
  }
}
