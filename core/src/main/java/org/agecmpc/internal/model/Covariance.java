package org.agecmpc.internal.model;

import static org.agecmpc.internal.model.Vectors.listOf;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The standard errors at an iterate, and how far the error of σ can have moved them and the
 * coefficients. With a ridge Λ and V = (H + Λ)⁻¹, the coefficients vary as VHV.
 */
final class Covariance {
  /** What σ's error may cost a result. With the last step's share, that stays under 5·10⁻⁷. */
  private static final double TOLERANCE = 3e-7;

  /** A ridge can leave a variance so small a part of V that few digits do not show it. */
  private static final BigDecimal SMALL_PART = new BigDecimal("1e-8");

  private final Iterate iterate;
  private final boolean penalised;
  private final List<BigDecimal> errors;

  /** The columns v of V. */
  private final List<List<BigDecimal>> columns;

  /** v − 2VΛv. An error E in H moves the variance by vᵀE times this. */
  private final List<List<BigDecimal>> partners;

  static Covariance of(Iterate iterate, List<BigDecimal> penalties, Runnable checkpoint) {
    Norm data = new Norm(iterate.data().hessian(), checkpoint);
    Covariance found = new Covariance(iterate, iterate.hessian(), data, penalties);
    Factorisation full = found.hasSmallPart() ? iterate.hessian().inFull() : iterate.hessian();
    return full.equals(iterate.hessian()) ? found : new Covariance(iterate, full, data, penalties);
  }

  private Covariance(
      Iterate iterate, Factorisation hessian, Norm data, List<BigDecimal> penalties) {
    this.iterate = iterate;
    int size = penalties.size();
    penalised = penalties.stream().anyMatch(penalty -> penalty.signum() > 0);
    columns =
        listOf(size, j -> hessian.solve(listOf(size, i -> BigDecimal.valueOf(i == j ? 1 : 0))));
    errors =
        listOf(
            size,
            j -> penalised ? data.of(columns.get(j)) : inverse(j).sqrt(MathContext.DECIMAL64));
    partners = penalised ? listOf(size, j -> partner(hessian, columns.get(j), penalties)) : columns;
  }

  private static List<BigDecimal> partner(
      Factorisation hessian, List<BigDecimal> v, List<BigDecimal> penalties) {
    return Vectors.plus(
        v, -2, hessian.solve(listOf(v.size(), i -> penalties.get(i).multiply(v.get(i)))));
  }

  /** An entry of V's diagonal. */
  BigDecimal inverse(int term) {
    return columns.get(term).get(term);
  }

  List<List<BigDecimal>> inverse() {
    return columns;
  }

  private boolean hasSmallPart() {
    return IntStream.range(0, errors.size())
        .anyMatch(
            j ->
                errors.get(j).signum() > 0
                    && errors.get(j).pow(2).compareTo(inverse(j).multiply(SMALL_PART)) < 0);
  }

  List<BigDecimal> standardErrors() {
    return errors;
  }

  /**
   * The terms that may be wrong in the sixth digit, to first order, by Cauchy and Schwarz.
   *
   * @param error the most that any p or w is off
   * @param exposure at least Σxxᵀ over the rows that have such an error
   */
  List<Integer> doubtful(double error, long rows, Norm exposure) {
    BigDecimal ofCoefficient = BigDecimal.valueOf(error * Math.sqrt((double) rows) / TOLERANCE);
    BigDecimal ofVariance = BigDecimal.valueOf(error / (2 * TOLERANCE));
    return listOf(errors.size(), j -> j).stream()
        .filter(
            j -> {
              BigDecimal reach = exposure.of(columns.get(j));
              BigDecimal both = reach.multiply(penalised ? exposure.of(partners.get(j)) : reach);
              BigDecimal scale = iterate.beta().get(j).abs().max(errors.get(j));
              return reach.multiply(ofCoefficient).compareTo(scale) > 0
                  || both.multiply(ofVariance).compareTo(errors.get(j).pow(2)) > 0;
            })
        .toList();
  }
}
