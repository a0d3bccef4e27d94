package org.agecmpc.internal.fit;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.Triangle;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.relation.Scalar;

/**
 * A fit of a cohort as every party derives it: what it reads, the primes that it needs, and what it
 * opens.
 */
public final class FitPlan {
  /** The columns of a row before its terms. The requirements' sums come after those. */
  static final int USED = 0;

  static final int RESPONSE = 1;
  static final int WEIGHT = 2;
  static final int EXTRA = 3;
  static final int LEFT_OUT = 4;
  static final int FIRST_TERM = 5;

  final FitDesign design;
  final Estimator estimator;
  final FitGate gate;
  private final Family family;

  /**
   * Plans a fit.
   *
   * @param leastRows the minimum count of the used rows
   * @param people that of people, and of clusters
   */
  public FitPlan(
      Family family, FitDesign design, List<Requirement> requirements, int leastRows, int people) {
    this.family = family;
    this.design = design;
    this.estimator = family.estimator(design);
    this.gate =
        new FitGate(
            requirements,
            people,
            leastRows,
            isClustered() ? Math.max(2, people) : 0,
            design.rowLimit());
  }

  public Family family() {
    return family;
  }

  public FitDesign design() {
    return design;
  }

  public int maxIterations() {
    return estimator.model().maxIterations();
  }

  boolean isClustered() {
    return design.errors() == Errors.CLUSTERED;
  }

  Optional<Sandwich> sandwich() {
    return design.errors() == Errors.MODEL
        ? Optional.empty()
        : Optional.of(new Sandwich(design, estimator));
  }

  /** Whether the workers pass over the rows once more, at the fit. */
  public boolean closes() {
    return estimator.measuresLikelihood() || design.errors() != Errors.MODEL;
  }

  /**
   * The columns of the table that it takes, which has no mask. For clusters, their key comes after
   * them.
   */
  public List<Scalar.Computed> outputs() {
    return columns().stream().map(Scalar.Computed::of).toList();
  }

  List<RowValue> columns() {
    List<RowValue> all = new ArrayList<>();
    all.add(design.used());
    all.add(design.response().value());
    all.add(design.weights().map(Regressor::value).orElse(RowValue.ONE));
    all.add(design.exposure().or(design::time).map(Regressor::value).orElse(RowValue.ONE));
    all.add(design.leftOut());
    design.terms().forEach(term -> all.add(term.value()));
    all.addAll(gate.summed());
    return all;
  }

  /** What the primes' product must exceed. */
  public BigInteger range(int z) {
    BigInteger range =
        gate.range()
            .max(Lookalikes.range(design.rowLimit()))
            .max(estimator.range(z))
            .max(estimator.model().range(z));
    range = range.max(sandwich().map(one -> one.range(z)).orElse(BigInteger.ONE));
    return design.auc() ? range.max(Auc.range(design, estimator.model(), z)) : range;
  }

  /** With all that a round opens. */
  public Leakage addTo(Leakage leakage) {
    Model model = estimator.model();
    long iterations = model.maxIterations();
    // The log-likelihood comes with whether the fit is in range.
    long measures =
        2L
            + (sandwich().isPresent() ? Triangle.cells(model.size()) : 0)
            + (design.auc() ? Auc.SUMS : 0);
    return gate.addTo(leakage)
        .master(
            Fact.FIT_SUMS, estimator.totals() + (model.releasesGram() ? model.derivatives() : 0))
        .workers(Fact.ITERATIONS, iterations + 1)
        .workers(Fact.COEFFICIENTS_PASS, iterations - (closes() ? 0 : 1))
        .master(Fact.DERIVATIVES, iterations * model.derivatives())
        .master(Fact.FIT_MEASURES, closes() ? measures : 0);
  }
}
