package org.agecmpc.internal.matrix;

import java.math.BigDecimal;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.table.plain.ExactMatrix;
import org.agecmpc.internal.table.plain.Extent;
import org.agecmpc.internal.table.plain.Labelled;

/** The way of a program's result to the master, row by row. */
public final class Delivery {
  private static final int CELLS = 1 << 16;

  private interface Part {
    void run(int row, int rows, int column, int columns);
  }

  private Delivery() {}

  /** Whole rows, or a run of one row. */
  private static void forEachPart(Expr.Shape shape, Part part) {
    int step = Math.max(1, CELLS / shape.columns());
    for (int row = 0; row < shape.rows(); row += step) {
      for (int column = 0; column < shape.columns(); column += CELLS) {
        part.run(
            row,
            Math.min(step, shape.rows() - row),
            column,
            Math.min(CELLS, shape.columns() - column));
      }
    }
  }

  static Basis basis(Program program, Basis round) {
    return round.covering(program.extent(program.root).units().shiftLeft(1));
  }

  static void send(Evaluator evaluator, Program program, Sheet result) {
    Basis basis = basis(program, evaluator.basis());
    Extent extent = program.extent(program.root);
    forEachPart(
        program.shape(),
        (row, rows, column, columns) ->
            evaluator.reveal(
                CellSteps.integers(result.read(basis, row, rows, column, columns), extent),
                Fact.RESULT));
  }

  /** The master's side of {@link Execution#run}. */
  public static Matrix receive(MasterSide master, Program program) {
    Basis basis = basis(program, master.basis());
    Facts facts = program.facts(program.root);
    int decimals = facts.extent().decimals();
    Expr.Shape shape = program.shape();
    int[][] residues = new int[basis.primes()][(int) program.cells()];
    forEachPart(
        shape,
        (row, rows, column, columns) ->
            master
                .in(basis)
                .revealed(rows, columns)
                .timesDecimal(BigDecimal.ONE.movePointLeft(decimals))
                .copyTo(residues, row * shape.columns() + column));
    Extent extent = Extent.of(decimals, facts.extent().magnitude(), facts.extent().error());
    return Labelled.of(
        ExactMatrix.of(shape.rows(), shape.columns(), extent, basis.fields(), residues),
        facts.rowNames(),
        facts.columnNames());
  }
}
