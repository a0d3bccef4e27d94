package org.agecmpc.internal.fit;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.model.Curve;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.real.Exp;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;

/**
 * What is fitted, in public terms.
 *
 * @param used 1 in the rows to fit
 * @param leftOut 1 in the cohort's other rows
 * @param terms those after any intercept
 * @param constant the positions, among all terms, of some that add up to 1 in every row
 * @param weights above 0 in each used row
 * @param frequencies whether the weights are counts that stand for so many rows
 * @param exposure above 0 in each used row
 * @param errors for {@link Errors#CLUSTERED}, the rows come in the order of the key
 */
public record FitDesign(
    RowValue used,
    RowValue leftOut,
    Regressor response,
    boolean intercept,
    List<Regressor> terms,
    List<Integer> constant,
    Optional<Regressor> weights,
    boolean frequencies,
    Optional<Regressor> exposure,
    Optional<Regressor> time,
    Errors errors,
    boolean auc,
    long mostRows) {

  /** The most iterations of a search without shortcuts, which may halve many steps. */
  private static final int ITERATIONS = 60;

  private static final int MOST_MASS_BITS = 20;

  /** The model of these terms. */
  public Model model(Optional<Curve> curve) {
    return model(
        curve,
        terms.stream()
            .map(term -> new Attribute(term.name(), new Type.Decimal(term.scale(), term.bound())))
            .toList());
  }

  /** The model of terms that were made from them. */
  public Model model(Optional<Curve> curve, List<Attribute> made) {
    int iterations =
        curve.map(one -> one.quadratic() ? 1 : ITERATIONS).orElse(Analysis.DEFAULT_ITERATIONS);
    return Model.of(response.name(), intercept, made, mostRows, iterations, curve);
  }

  public int size() {
    return terms.size() + (intercept ? 1 : 0);
  }

  public BigInteger termBound() {
    return terms.stream().map(Regressor::bound).reduce(BigInteger.ONE, BigInteger::max);
  }

  public BigInteger rowLimit() {
    return BigInteger.valueOf(Math.max(1, mostRows));
  }

  /** The largest sum of the weights as integers. */
  public BigInteger mostWeight() {
    return rowLimit().multiply(weights.map(Regressor::bound).orElse(BigInteger.ONE));
  }

  public int weightScale() {
    return weights.map(Regressor::scale).orElse(0);
  }

  /**
   * A likelihood is scaled so that its weights, counts or events add up to 2 to this power. Its
   * numbers then have the same size whatever their units.
   */
  public int massBits() {
    return Math.min(MOST_MASS_BITS, rowLimit().bitLength());
  }

  /** What a likelihood was divided by, if its integers added up to a total. */
  public BigDecimal factor(BigInteger total, int decimals) {
    return new BigDecimal(total, decimals).divide(new BigDecimal(Fixed.power(massBits())));
  }

  /** A bound on sums of a value from {@link Exp} over the rows. */
  public BigInteger mostMeans() {
    return Exp.MOST.multiply(rowLimit());
  }

  /**
   * A curve on which the rows' residuals and weights add up to a few masses, with terms within a
   * bound.
   */
  public Curve curve(BigInteger termBound) {
    BigInteger most = Fixed.power(massBits() + 3).add(rowLimit()).shiftLeft(Fixed.POINT);
    return new Curve(most.multiply(termBound.pow(2)), 0, false);
  }
}
