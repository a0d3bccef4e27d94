package org.agecmpc.internal.fit.gaussian;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.agecmpc.IncompleteException;
import org.agecmpc.Regression;
import org.agecmpc.internal.fit.Errors;
import org.agecmpc.internal.fit.Estimator;
import org.agecmpc.internal.fit.FitDesign;
import org.agecmpc.internal.fit.FitMaster;
import org.agecmpc.internal.fit.FitRows;
import org.agecmpc.internal.fit.Matrices;
import org.agecmpc.internal.model.Causes;
import org.agecmpc.internal.model.Curve;
import org.agecmpc.internal.model.DerivativeSums;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.model.SearchMaster;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.real.Floating;
import org.agecmpc.internal.stats.Digits;
import org.agecmpc.internal.stats.LeastSquares;

/**
 * Least squares from exact sums: XᵀWy is the gradient at 0, and XᵀWX the Hessian. Only robust
 * errors need the coefficients on shares, which are then one checked step.
 */
final class Squares implements Estimator {
  /** The bits after the point of a residual, in units of the response's last digit. */
  private static final int RESIDUAL_POINT = 30;

  /**
   * The coefficients have so many bits more than in a logistic fit, which leaves 40 in a residual.
   */
  private static final int FINER_BITS = 14;

  /** The workers' check of a step has room for a Σwy² of so many bits. */
  private static final int ROOM_BITS = 100;

  private static final Causes CAUSES = new Causes("", "");

  private final FitDesign design;
  private final Model model;

  /** The Hessian is 2 to this power too large, which keeps the step within that room. */
  private final int shift;

  private final BigInteger mostSquares;

  Squares(FitDesign design) {
    this.design = design;
    BigInteger response = design.response().bound();
    this.mostSquares = design.mostWeight().multiply(response.pow(2));
    this.shift = Math.max(0, mostSquares.bitLength() - ROOM_BITS);
    BigInteger most =
        design
            .mostWeight()
            .multiply(design.termBound())
            .multiply(design.termBound().shiftLeft(shift).max(response));
    this.model = design.model(Optional.of(new Curve(most, shift + FINER_BITS, true)));
  }

  @Override
  public Model model() {
    return model;
  }

  /** No fitted value exceeds the root of Σwy², since every weight is at least 1. */
  private BigInteger mostEta() {
    return mostSquares.sqrt().add(BigInteger.ONE).shiftLeft(model.point() - shift + 1);
  }

  private BigInteger mostTotal() {
    return mostSquares.max(design.rowLimit().shiftLeft(Fixed.POINT + 12));
  }

  @Override
  public BigInteger range(int z) {
    BigInteger range = mostTotal().shiftLeft(1).max(Floating.range(design.mostWeight(), z));
    return design.errors() == Errors.MODEL ? range : range.max(Division.roughRange(mostEta(), z));
  }

  @Override
  public BigInteger mostScores() {
    return design
        .mostWeight()
        .multiply(design.response().bound())
        .multiply(design.termBound())
        .shiftLeft(RESIDUAL_POINT + 1);
  }

  /** Σw, Σwy and Σwy², and with weights that are no counts Σ log w. */
  @Override
  public int totals() {
    return needsLogs() ? 4 : 3;
  }

  private boolean needsLogs() {
    return design.weights().isPresent() && !design.frequencies();
  }

  @Override
  public int columnsHeld() {
    return 2;
  }

  @Override
  public boolean measuresLikelihood() {
    return false;
  }

  @Override
  public Likelihood start(FitRows rows) {
    return new OnShares(
        rows,
        design.weights().isEmpty()
            ? rows.response()
            : rows.evaluator().multiply(rows.response(), rows.weights()));
  }

  private final class OnShares implements Likelihood {
    private final FitRows rows;
    private final Evaluator evaluator;
    private final Residues weighted;

    OnShares(FitRows rows, Residues weighted) {
      this.rows = rows;
      this.evaluator = rows.evaluator();
      this.weighted = weighted;
    }

    @Override
    public FitRows rows() {
      return rows;
    }

    @Override
    public Residues totals() {
      List<Residues> totals =
          new ArrayList<>(
              List.of(
                  rows.total(rows.weights()),
                  rows.total(weighted),
                  evaluator.transposeTimes(weighted, rows.response())));
      if (needsLogs()) {
        totals.add(evaluator.transposeTimes(rows.logs(rows.weights(), rows.basis()), rows.mask()));
      }
      return Residues.concat(totals).within(mostTotal());
    }

    @Override
    public Residues atOrigin() {
      DerivativeSums sums = new DerivativeSums(evaluator, model);
      rows.forEach(
          span -> {
            Residues weight =
                design.weights().isEmpty()
                    ? Residues.ones(rows.sums(), span.rows())
                    : span.of(rows.weights());
            sums.add(
                rows.terms(span, rows.sums()), span.of(weighted), weight.times(Fixed.power(shift)));
          });
      return sums.value();
    }

    @Override
    public Residues at(Residues beta) {
      throw new IllegalStateException("least squares has one iteration");
    }

    @Override
    public Closing close(Residues beta, boolean scores) {
      Basis all = rows.basis();
      StoredShares kept =
          rows.keep(
              span -> {
                Residues x = rows.terms(span, all);
                Residues fitted =
                    Fixed.shortened(
                        evaluator,
                        evaluator.timesColumn(x, beta.in(all)),
                        mostEta(),
                        model.point() - shift - RESIDUAL_POINT,
                        all);
                Residues residual =
                    span.of(rows.response()).times(Fixed.power(RESIDUAL_POINT)).minus(fitted);
                return evaluator.times(x, evaluator.multiply(residual, span.of(rows.weights())));
              });
      return new Closing(
          Residues.filled(all, 1, 1, BigInteger.ZERO), rows.always(), Optional.of(kept));
    }
  }

  @Override
  public Estimate lead(SearchMaster search, List<BigInteger> totals, long used) {
    SearchMaster.Optimum optimum = search.maximum(CAUSES, 0, false);
    long rows = FitMaster.observations(design, totals, used);
    int size = model.size();
    int ofWeight = design.weightScale();
    int ofResponse = design.response().scale();
    BigDecimal weight = new BigDecimal(totals.get(0), ofWeight);
    BigDecimal squares = new BigDecimal(totals.get(2), ofWeight + 2 * ofResponse);
    BigDecimal total =
        design.constant().isEmpty()
            ? squares
            : squares
                .multiply(weight)
                .subtract(new BigDecimal(totals.get(1), ofWeight + ofResponse).pow(2))
                .divide(weight, Digits.WORKING);
    if (rows <= size) {
      throw new IncompleteException(
          "%s terms and their standard errors need more than %s rows; leave out a term"
              .formatted(size, rows));
    } else if (total.signum() == 0) {
      throw new IncompleteException(
          "the response \""
              + design.response().name()
              + "\" is constant, so there is nothing to fit");
    }
    BigDecimal ofGradient = new BigDecimal(Fixed.ONE, ofWeight + ofResponse);
    BigDecimal ofHessian =
        new BigDecimal(Fixed.ONE, ofWeight).divide(new BigDecimal(Fixed.power(shift)));
    List<List<BigDecimal>> cells = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      cells.add(
          optimum.origin().hessian().get(i).stream()
              .limit(i + 1L)
              .map(cell -> Digits.plain(cell.multiply(ofHessian)))
              .toList());
    }
    cells.add(
        Stream.concat(
                optimum.origin().gradient().stream()
                    .map(cell -> Digits.plain(cell.multiply(ofGradient))),
                Stream.of(squares))
            .toList());
    Regression exact = LeastSquares.fit(cells, model.names(), model.intercept(), rows, total);
    BigDecimal variance = exact.residualStandardError().pow(2);
    Map<String, BigDecimal> measures = new LinkedHashMap<>();
    measures.put("rSquared", exact.rSquared());
    // Levels that add up to 1 take the intercept's degree of freedom.
    measures.put(
        "adjustedRSquared",
        model.intercept() || design.constant().isEmpty()
            ? exact.adjustedRSquared()
            : Digits.shown(
                BigDecimal.ONE.subtract(
                    variance
                        .multiply(BigDecimal.valueOf(rows - 1))
                        .divide(total, Digits.WORKING))));
    measures.put("residualStandardError", exact.residualStandardError());
    double logs =
        needsLogs()
            ? Math.scalb(totals.get(3).doubleValue(), -Fixed.POINT)
                - (double) rows * ofWeight * Math.log(10)
            : 0;
    double spread = 2 * Math.PI * variance.doubleValue() * (double) (rows - size) / (double) rows;
    Optional<BigDecimal> likelihood =
        spread > 0 && Double.isFinite(spread)
            ? Optional.of(BigDecimal.valueOf((logs - (double) rows * (Math.log(spread) + 1)) / 2))
            : Optional.empty();
    return new Estimate(
        optimum,
        List.copyOf(exact.coefficients().values()),
        Matrices.times(optimum.inverse(), BigDecimal.ONE.divide(ofHessian, Digits.WORKING)),
        variance,
        BigDecimal.ONE
            .movePointLeft(ofWeight + ofResponse)
            .divide(new BigDecimal(Fixed.power(RESIDUAL_POINT))),
        unused -> likelihood,
        measures,
        true,
        likelihood.isPresent()
            ? List.of()
            : List.of("the fit is perfect, so it has no log-likelihood and no AIC"));
  }
}
