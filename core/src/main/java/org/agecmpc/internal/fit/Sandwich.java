package org.agecmpc.internal.fit;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Triangle;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.real.Floating;
import org.agecmpc.internal.relation.AtRest;
import org.agecmpc.internal.relation.Fold;
import org.agecmpc.internal.relation.Runs;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/**
 * Robust errors: the sum of the squares of the rows' scores, or of each key's, between two inverse
 * Hessians. The master learns that sum alone.
 */
record Sandwich(FitDesign design, Estimator estimator) {
  /** A row that stands for w rows has w times their score, and they add only w squares. */
  private Optional<Regressor> divisor() {
    return design
        .weights()
        .filter(unused -> design.frequencies() && design.errors() != Errors.CLUSTERED);
  }

  private int point() {
    return divisor().map(counts -> Floating.reciprocalPoint(counts.bound())).orElse(0);
  }

  private BigInteger bound() {
    return estimator.mostScores().pow(2).shiftLeft(point() + 1);
  }

  BigInteger range(int z) {
    return bound().shiftLeft(1).max(Floating.range(design.mostWeight(), z));
  }

  /**
   * A worker's side, which gives the cells on and below the diagonal.
   *
   * @param starts the first row of each key and then the number of rows, if the errors are
   *     clustered
   */
  Residues squares(FitRows rows, StoredShares scores, Supplier<int[]> starts) {
    Evaluator evaluator = rows.evaluator();
    Basis basis = rows.basis().covering(bound().shiftLeft(1));
    Triangle squares = new Triangle(evaluator, basis, scores.columns());
    if (design.errors() == Errors.CLUSTERED) {
      SharedTable sums = byKey(evaluator, scores, starts.get(), estimator.mostScores());
      sums.forEach(
          evaluator,
          basis,
          sums.batchRows(basis),
          batch -> squares.add(batch.cells(), batch.cells()));
    } else {
      rows.forEach(
          span -> {
            Residues own = evaluator.read(scores, basis, span.first(), span.rows());
            squares.add(
                own,
                divisor().isEmpty()
                    ? own
                    : evaluator.multiply(
                        own,
                        new Floating(evaluator, rows.positive(rows.weights(), span), basis)
                            .reciprocal()));
          });
    }
    return squares.packed().within(bound());
  }

  /** The sums of a table's rows by key, each within a bound. */
  static SharedTable byKey(Evaluator evaluator, StoredShares table, int[] starts, BigInteger most) {
    Schema schema =
        new Schema(
            Collections.nCopies(table.columns(), new Attribute("", new Type.Decimal(0, most))));
    return new Runs(
        evaluator,
        new AtRest(evaluator, schema, table, table.rows(), false),
        starts,
        0,
        Collections.nCopies(table.columns(), Fold.SUM),
        schema);
  }

  /** The master's side, for a fit of so many observations. */
  List<List<BigDecimal>> covariance(
      MasterSide master, Estimator.Estimate estimate, BigDecimal observations, long keys) {
    int size = design.size();
    BigInteger[] cells =
        master
            .in(master.basis().covering(bound().shiftLeft(1)))
            .revealed(1, Triangle.cells(size))
            .integers();
    int[] decimals = estimator.model().decimals();
    BigDecimal unit =
        estimate
            .scoreUnit()
            .pow(2)
            .multiply(correction(observations, keys, estimate.student()))
            .divide(new BigDecimal(Fixed.power(point())), Matrices.DIGITS);
    List<List<BigDecimal>> squares =
        Matrices.of(
            size,
            (i, j) ->
                new BigDecimal(cells[Triangle.index(i, j)], decimals[i] + decimals[j])
                    .multiply(unit, Matrices.DIGITS));
    return Matrices.sandwich(estimate.inverse(), squares, master.context()::check);
  }

  /** As in statsmodels, which has HC1's for linear models only, and none for Cox's clusters. */
  private BigDecimal correction(BigDecimal observations, long keys, boolean linear) {
    BigDecimal freedom =
        observations.subtract(BigDecimal.valueOf(design.size())).max(BigDecimal.ONE);
    if (design.errors() == Errors.HC1 && linear) {
      return observations.divide(freedom, Matrices.DIGITS);
    }
    if (design.errors() == Errors.CLUSTERED && design.time().isEmpty()) {
      return observations
          .subtract(BigDecimal.ONE)
          .multiply(BigDecimal.valueOf(keys))
          .divide(freedom.multiply(BigDecimal.valueOf(keys - 1)), Matrices.DIGITS);
    }
    return BigDecimal.ONE;
  }
}
