package org.agecmpc.internal.fit;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.mpc.Sorting;

/**
 * The area under the ROC curve, as a weighted count of pairs after a sort by η. A tie counts half.
 */
final class Auc {
  /** Twice the pairs in the right order, and the weights of the yes and of the no. */
  static final int SUMS = 3;

  private Auc() {}

  static BigInteger range(FitDesign design, Model model, int z) {
    Shuffle.requireZ("an AUC", z);
    return Ties.range(model.etaBound())
        .max(Sorting.range(model.etaBound(), design.mostRows(), z))
        .max(design.mostWeight().pow(2).shiftLeft(2));
  }

  /** A worker's side. η is exact, so rows with equal terms are tied. */
  static Residues sums(FitRows rows, FitDesign design, Residues beta) {
    Evaluator evaluator = rows.evaluator();
    BigInteger most = rows.model().etaBound();
    Residues eta =
        rows.map(
                span ->
                    evaluator.reshare(
                        evaluator.timesColumn(
                            rows.terms(span, rows.basis()), beta.in(rows.basis()))))
            .within(most);
    UnaryOperator<Residues> order = rows.bench().sorter().apply(eta);
    Residues yes = evaluator.multiply(rows.weights(), rows.response());
    Residues both = order.apply(Residues.beside(List.of(yes, rows.weights().minus(yes))));
    Residues tied = Ties.sumsSoFar(evaluator, both, Ties.links(rows, order.apply(eta)));
    Residues lower = both.select(1).runningSums().times(BigInteger.TWO).minus(tied.select(1));
    Residues pairs =
        evaluator
            .transposeTimes(both.select(0), lower)
            .plus(evaluator.transposeTimes(both.select(1), tied.select(0)));
    return Residues.concat(List.of(pairs, rows.total(both)))
        .within(design.mostWeight().pow(2).shiftLeft(1));
  }

  /** The master's side. */
  static BigDecimal of(List<BigInteger> sums) {
    return new BigDecimal(sums.get(0))
        .divide(
            new BigDecimal(sums.get(1).multiply(sums.get(2)).shiftLeft(1)), new MathContext(12));
  }
}
