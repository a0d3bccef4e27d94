package org.agecmpc.internal.fit.poisson;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.internal.fit.Bench;
import org.agecmpc.internal.fit.Estimator;
import org.agecmpc.internal.fit.FitDesign;
import org.agecmpc.internal.fit.FitRows;
import org.agecmpc.internal.fit.Regressor;
import org.agecmpc.internal.model.Causes;
import org.agecmpc.internal.model.DerivativeSums;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.model.SearchMaster;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.ProductSum;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.real.Exp;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.real.Floating;

/**
 * Poisson's likelihood. Counts and means are scaled to the design's mass, and the search starts
 * from the overall rate, so neither the size of the counts nor the exposure's unit matters.
 *
 * <p>A step that goes too far gives a few rows nearly all the weight. So where the means add up to
 * four times the mass, the master gets zeros, and must halve its step.
 */
record LogRates(FitDesign design, Model model) implements Estimator {
  private static final Causes CAUSES =
      new Causes(
          "some group has only counts of 0",
          "means that add up to more than four times the counts");
  private static final int HEADROOM_BITS = 2;

  /** So low a logarithm gives a mean of exactly 0. */
  private static final BigInteger NOWHERE = Fixed.ONE.multiply(BigInteger.valueOf(-64));

  private int exposureScale() {
    return design.exposure().map(Regressor::scale).orElse(0);
  }

  /** Without terms that add up to 1, the means cannot start from the overall rate. */
  private boolean isShifted() {
    return !design.constant().isEmpty();
  }

  private BigInteger mostTotal() {
    return design
        .mostWeight()
        .multiply(
            design
                .response()
                .bound()
                .multiply(BigInteger.TEN.pow(exposureScale()))
                .add(design.exposure().map(Regressor::bound).orElse(BigInteger.ONE)));
  }

  private BigInteger mostLikelihood() {
    return design
        .mostMeans()
        .shiftLeft(Fixed.POINT)
        .max(Fixed.power(design.massBits() + 2 * Fixed.POINT + 32));
  }

  @Override
  public BigInteger range(int z) {
    return Exp.range(z)
        .max(FitRows.rangeOfShares(mostTotal(), z))
        .max(mostLikelihood().shiftLeft(1));
  }

  @Override
  public BigInteger mostScores() {
    return design
        .rowLimit()
        .shiftLeft(Fixed.POINT + HEADROOM_BITS + 2)
        .multiply(design.termBound());
  }

  /** Σw, Σwy and Σwe, and the sum of the scaled counts times log e. */
  @Override
  public int totals() {
    return 4;
  }

  /** With a constant among the terms, the master has all that the log-likelihood takes. */
  @Override
  public boolean measuresLikelihood() {
    return !isShifted();
  }

  @Override
  public int columnsHeld() {
    return 7;
  }

  @Override
  public Likelihood start(FitRows rows) {
    return new OnShares(rows, this);
  }

  private static final class OnShares implements Likelihood {
    private final FitRows rows;
    private final LogRates rates;
    private final Evaluator evaluator;
    private final Residues totals;
    private final Residues counts;
    private final Residues firstMeans;

    /** The logarithm of each row's mean at β = 0. */
    private final Residues offset;

    OnShares(FitRows rows, LogRates rates) {
      this.rows = rows;
      this.rates = rates;
      this.evaluator = rows.evaluator();
      FitDesign design = rates.design;
      boolean weighted = design.weights().isPresent();
      Basis all = rows.basis();
      Residues seen =
          weighted ? evaluator.multiply(rows.response(), rows.weights()) : rows.response();
      Residues exposed = weighted ? evaluator.multiply(rows.extra(), rows.weights()) : rows.extra();
      Residues ofSeen = rows.total(seen);
      Residues ofExposed = rows.total(exposed);
      Residues plain = Residues.concat(List.of(rows.total(rows.weights()), ofSeen, ofExposed));
      if (!rates.isShifted()) {
        BigInteger unit = BigInteger.TEN.pow(rates.exposureScale());
        seen = seen.times(unit);
        ofExposed = ofSeen.times(unit).plus(ofExposed);
        ofSeen = ofExposed;
      }
      counts = rows.shares(seen, ofSeen, design.massBits(), all);
      firstMeans = rows.shares(exposed, ofExposed, design.massBits(), rows.sums());
      Residues logExposure =
          design.exposure().isPresent()
              ? rows.logs(rows.extra(), all)
              : Residues.filled(all, seen.rows(), 1, BigInteger.ZERO);
      totals =
          Residues.concat(
              List.of(
                  plain,
                  evaluator.transposeTimes(counts, logExposure).within(rates.mostLikelihood())));
      Basis inner = rows.inner();
      Residues log =
          logExposure
              .in(inner)
              .minus(FitRows.spread(new Floating(evaluator, ofExposed, inner).log(), seen.rows()))
              .plus(Fixed.logsOfTwo(design.massBits(), Fixed.POINT).subtract(NOWHERE));
      offset =
          evaluator
              .multiply(
                  weighted ? log.plus(rows.logs(rows.weights(), inner)) : log,
                  rows.mask().in(inner))
              .plus(NOWHERE);
    }

    @Override
    public FitRows rows() {
      return rows;
    }

    @Override
    public Residues totals() {
      return totals;
    }

    @Override
    public Residues atOrigin() {
      DerivativeSums sums = new DerivativeSums(evaluator, rows.model());
      rows.forEach(
          span ->
              sums.add(
                  rows.terms(span, rows.sums()),
                  residual(span, span.of(firstMeans)),
                  span.of(firstMeans)));
      return sums.value();
    }

    private Residues residual(Bench.Span span, Residues means) {
      return span.of(counts.in(means.basis())).minus(means);
    }

    private Residues means(Bench.Span span, Residues eta, Basis into) {
      return Exp.of(evaluator, eta.in(rows.inner()).plus(span.of(offset)), into);
    }

    /** From the sum of the means of each batch. */
    private Residues inRange(Residues sums) {
      BigInteger limit = Fixed.power(Fixed.POINT + rates.design.massBits() + HEADROOM_BITS);
      return Conversion.toResidues(
          evaluator,
          rows.isBelow(rows.total(sums).within(rates.design.mostMeans()), limit),
          rows.basis());
    }

    @Override
    public Residues at(Residues beta) {
      DerivativeSums sums = new DerivativeSums(evaluator, rows.model());
      Basis basis =
          Fixed.wider(
              rows.sums(),
              rows.basis().covering(Signs.range(rates.design.mostMeans().shiftLeft(1))));
      Residues ofBatches =
          rows.map(
              span -> {
                Residues x = rows.terms(span, rows.forPass());
                Residues means = means(span, rows.eta(x, beta, rows.inner()), basis);
                sums.add(x, residual(span, means), means);
                return rows.total(means);
              });
      return rows.onlyIf(inRange(ofBatches), sums.value());
    }

    @Override
    public Closing close(Residues beta, boolean scores) {
      Basis all = rows.basis();
      Optional<Spill> kept = scores ? Optional.of(rows.emptyTable()) : Optional.empty();
      ProductSum logs = new ProductSum(evaluator, all, 1, 1);
      Residues ofBatches =
          rows.map(
              span -> {
                Residues x = rows.terms(span, all);
                Residues eta = rows.eta(x, beta, all);
                Residues means = means(span, eta, all);
                logs.add(span.of(counts), eta);
                kept.ifPresent(
                    table ->
                        table.write(span.first(), evaluator.multiply(x, residual(span, means))));
                return rows.total(means);
              });
      Residues likelihood = logs.value().minus(rows.total(ofBatches).times(Fixed.ONE));
      return new Closing(
          likelihood.within(rates.mostLikelihood()), inRange(ofBatches), kept.map(table -> table));
    }
  }

  @Override
  public Estimate lead(SearchMaster search, List<BigInteger> totals, long rows) {
    SearchMaster.Optimum optimum = search.maximum(CAUSES, 1L << design.massBits(), false);
    BigDecimal seen = new BigDecimal(totals.get(1), design.weightScale());
    BigDecimal exposed = new BigDecimal(totals.get(2), design.weightScale() + exposureScale());
    double shift =
        isShifted() ? Math.log(seen.divide(exposed, MathContext.DECIMAL128).doubleValue()) : 0;
    List<BigDecimal> beta = new ArrayList<>(optimum.beta());
    design
        .constant()
        .forEach(term -> beta.set(term, beta.get(term).add(BigDecimal.valueOf(shift))));
    BigDecimal total = isShifted() ? seen : seen.add(exposed);
    Estimate estimate =
        Estimate.scaled(
            optimum,
            beta,
            design.factor(total.unscaledValue(), total.scale()),
            seen.multiply(BigDecimal.valueOf(shift - exposureScale() * Math.log(10))),
            Map.of(),
            List.of(
                "the log-likelihood and AIC leave out the sum of log(y!), which is the same for all models of these rows"));
    return estimate.from(
        measured -> (isShifted() ? likelihood(optimum) : measured).add(totals.get(3)));
  }

  /**
   * Σyη − Σμ at the fit, as the workers would give it. There the means add up to the mass, and Xᵀy
   * is the first gradient plus the first Hessian's columns of the constant.
   */
  private BigInteger likelihood(SearchMaster.Optimum optimum) {
    BigDecimal sum = new BigDecimal(Fixed.power(design.massBits())).negate();
    for (int term = 0; term < design.size(); term++) {
      BigDecimal withCounts =
          design.constant().stream()
              .map(optimum.origin().hessian().get(term)::get)
              .reduce(optimum.origin().gradient().get(term), BigDecimal::add);
      sum = sum.add(withCounts.multiply(optimum.beta().get(term)));
    }
    return sum.multiply(new BigDecimal(Fixed.power(2 * Fixed.POINT))).toBigInteger();
  }
}
