package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.ColumnRun;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.table.Schema;

/**
 * A table as an owner uploads it, and as a round spills it. A decimal is stored with 0.1 as the
 * inverse of 10, so owners of rows need not agree on a scale.
 *
 * @param rows those of the table; an upload may have more after them
 * @param masked whether the mask is stored, as the first column. A row that it leaves out is zero.
 */
public record AtRest(
    Evaluator evaluator, Schema schema, StoredShares shares, long rows, boolean masked)
    implements SharedTable {
  private static final int SPILLED_CELLS = 1 << 17;

  public AtRest {
    if (shares.columns() != schema.width() + (masked ? 1 : 0) || rows > shares.rows()) {
      throw new IllegalArgumentException("the shares do not fit the schema");
    }
  }

  @Override
  public Batch read(Basis basis, long first, int count) {
    Residues all = evaluator.read(shares, basis, Math.toIntExact(first), count);
    Residues mask = masked ? all.select(0).within(BigInteger.ONE) : Residues.ones(basis, count);
    Residues cells = all.columns(masked ? 1 : 0, schema.width()).timesPowersOfTen(schema.scales());
    return new Batch(schema, mask, cells, true);
  }

  /** Computes a table once and keeps it, so that later passes over it take no traffic. */
  public static AtRest of(Evaluator evaluator, SharedTable table, Spills spills) {
    int width = table.schema().width();
    int[] columns = IntStream.range(0, width).toArray();
    int[] exponents = Arrays.stream(table.schema().scales()).map(scale -> -scale).toArray();
    Spill spill =
        spills.create(Math.toIntExact(table.rows()), List.of(new ColumnRun(0, width + 1)));
    int[] done = {0};
    table.forEach(
        evaluator,
        evaluator.basis(),
        Math.max(1, SPILLED_CELLS / (width + 1)),
        batch -> {
          Residues cells = batch.masked(evaluator, columns).timesPowersOfTen(exponents);
          spill.write(done[0], Residues.beside(List.of(batch.mask(), cells)));
          done[0] += batch.rows();
        });
    return new AtRest(evaluator, table.schema(), spill, table.rows(), true);
  }
}
