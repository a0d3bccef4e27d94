package org.agecmpc.internal.relation;

import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/** The rows in which a condition holds, and is not null. It opens nothing. */
public record Filtered(Evaluator evaluator, SharedTable input, Scalar condition)
    implements SharedTable {
  public Filtered {
    if (!condition.attribute(input.schema()).type().equals(new Type.Bool())) {
      throw new IllegalArgumentException("a filter needs yes or no, not " + condition);
    }
  }

  @Override
  public Schema schema() {
    return input.schema();
  }

  @Override
  public long rows() {
    return input.rows();
  }

  @Override
  public Batch read(Basis basis, long first, int count) {
    RowCircuit circuit = new RowCircuit(condition.columns(schema()).subList(0, 1));
    Batch batch = input.read(Projected.widened(evaluator, basis, circuit.range()), first, count);
    Residues holds = evaluator.reshare(circuit.run(evaluator, batch.cells()).get(0));
    return new Batch(schema(), evaluator.multiply(batch.mask(), holds), batch.cells(), false)
        .in(basis);
  }
}
