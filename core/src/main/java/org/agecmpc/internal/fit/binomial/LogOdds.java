package org.agecmpc.internal.fit.binomial;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.internal.fit.Bench;
import org.agecmpc.internal.fit.Estimator;
import org.agecmpc.internal.fit.FitDesign;
import org.agecmpc.internal.fit.FitRows;
import org.agecmpc.internal.model.Causes;
import org.agecmpc.internal.model.DerivativeSums;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.model.SearchMaster;
import org.agecmpc.internal.model.Sigmoid;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.real.Floating;
import org.agecmpc.internal.stats.Digits;

/** The logistic likelihood. Weights are scaled to the design's mass. */
record LogOdds(FitDesign design, Model model) implements Estimator {
  private static final Causes CAUSES =
      new Causes("the terms tell the answer without error in some rows", "log-odds beyond 10^9");

  /** No row's log-likelihood is further from 0, with its bits after the point. */
  private static final BigInteger MOST_LOG = Fixed.power(Fixed.POINT + 32);

  private boolean isWeighted() {
    return design.weights().isPresent();
  }

  /** The largest sum of the scaled weights, with their bits after the point. */
  private BigInteger mostMass() {
    return design.rowLimit().shiftLeft(Fixed.POINT + 2);
  }

  @Override
  public BigInteger range(int z) {
    return Division.roughRange(mostMass().multiply(MOST_LOG), z)
        .max(FitRows.rangeOfShares(design.mostWeight(), z));
  }

  @Override
  public BigInteger mostScores() {
    return mostMass().multiply(design.termBound());
  }

  @Override
  public int totals() {
    return 2;
  }

  @Override
  public int columnsHeld() {
    return 3;
  }

  @Override
  public Likelihood start(FitRows rows) {
    Residues total = rows.total(rows.weights());
    return new OnShares(
        this,
        rows,
        Residues.concat(
            List.of(total, rows.evaluator().transposeTimes(rows.weights(), rows.response()))),
        isWeighted()
            ? rows.shares(rows.weights(), total, design.massBits(), rows.basis())
            : rows.mask().times(Fixed.ONE));
  }

  private record OnShares(LogOdds odds, FitRows rows, Residues totals, Residues weights)
      implements Likelihood {
    @Override
    public Residues atOrigin() {
      return odds.isWeighted()
          ? at(rows.zeroBeta())
          : rows.withQuarters(
              rows.response()
                  .in(rows.sums())
                  .times(Fixed.ONE)
                  .plus(Fixed.ONE.shiftRight(1).negate()));
    }

    @Override
    public Residues at(Residues beta) {
      DerivativeSums sums = new DerivativeSums(rows.evaluator(), rows.model());
      Basis basis = odds.isWeighted() ? rows.basis() : rows.sums();
      rows.forEach(
          span -> {
            Residues x = rows.terms(span, rows.forPass());
            Sigmoid.Values values =
                new Sigmoid(rows.evaluator(), basis).at(rows.eta(x, beta, rows.inner()));
            Residues both =
                weighted(
                    span,
                    Residues.beside(List.of(residual(span, values), values.weight())),
                    rows.sums());
            sums.add(x, both.select(0), both.select(1));
          });
      return sums.value();
    }

    private Residues residual(Bench.Span span, Sigmoid.Values values) {
      return span.of(rows.response().in(values.probability().basis()))
          .times(Fixed.ONE)
          .minus(values.probability());
    }

    private Residues weighted(Bench.Span span, Residues columns, Basis into) {
      Evaluator evaluator = rows.evaluator();
      return odds.isWeighted()
          ? Fixed.shortened(
              evaluator,
              evaluator.times(columns, span.of(weights)),
              odds.mostMass().shiftLeft(Fixed.POINT),
              Fixed.POINT,
              into)
          : columns;
    }

    /** A row adds yη − max(η, 0) + log σ(|η|), which keeps its digits however large η is. */
    @Override
    public Closing close(Residues beta, boolean scores) {
      Evaluator evaluator = rows.evaluator();
      Basis all = rows.basis();
      Optional<Spill> kept = scores ? Optional.of(rows.emptyTable()) : Optional.empty();
      Residues parts =
          rows.map(
              span -> {
                Residues x = rows.terms(span, all);
                Residues eta = rows.eta(x, beta, all);
                Sigmoid.Values values = new Sigmoid(evaluator, all).at(eta);
                kept.ifPresent(
                    table ->
                        table.write(
                            span.first(),
                            evaluator.multiply(x, weighted(span, residual(span, values), all))));
                Residues negative =
                    Conversion.toResidues(evaluator, Signs.isNegative(evaluator, eta), all);
                Residues p = values.probability();
                Residues larger =
                    p.plus(
                        evaluator.multiply(
                            p.times(BigInteger.valueOf(-2)).plus(Fixed.ONE), negative));
                Residues log =
                    new Floating(evaluator, larger.within(Fixed.ONE), all)
                        .log()
                        .plus(Fixed.logsOfTwo(-Fixed.POINT, Fixed.POINT));
                Residues own =
                    log.plus(
                        evaluator.multiply(
                            eta,
                            span.of(rows.response()).plus(negative).plus(BigInteger.ONE.negate())));
                return evaluator.transposeTimes(
                    evaluator.multiply(own, span.of(rows.mask())), span.of(weights));
              });
      return new Closing(
          rows.total(evaluator.reshare(parts)).within(odds.mostMass().multiply(MOST_LOG)),
          rows.always(),
          kept.map(table -> table));
    }
  }

  @Override
  public Estimate lead(SearchMaster search, List<BigInteger> totals, long rows) {
    SearchMaster.Optimum optimum = search.maximum(CAUSES, 1L << design.massBits(), false);
    BigDecimal factor =
        isWeighted() ? design.factor(totals.get(0), design.weightScale()) : BigDecimal.ONE;
    return Estimate.scaled(
        optimum,
        optimum.beta(),
        factor,
        BigDecimal.ZERO,
        Map.of("events", Digits.plain(new BigDecimal(totals.get(1), design.weightScale()))),
        List.of());
  }
}
