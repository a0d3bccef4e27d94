package org.agecmpc.internal.logistic;

import static org.agecmpc.internal.logistic.Decimals.listOf;
import static org.agecmpc.internal.logistic.Decimals.norm;

import java.math.BigDecimal;
import java.util.List;

/**
 * The standard errors at an iterate, and how far the error of σ can have moved them and the
 * coefficients. With a ridge Λ and V = (H + Λ)⁻¹, the coefficients vary as VHV.
 */
final class Covariance {
  /** What σ's error may cost a result. With the last step's share, that stays under 5·10⁻⁷. */
  private static final double TOLERANCE = 3e-7;

  private final Iterate iterate;
  private final List<BigDecimal> errors;

  /** The columns v of V. */
  private final List<List<BigDecimal>> columns;

  /** v − 2VΛv. An error E in H moves the variance by vᵀE times this. */
  private final List<List<BigDecimal>> partners;

  Covariance(Iterate iterate, List<BigDecimal> penalties) {
    this.iterate = iterate;
    int size = penalties.size();
    columns = listOf(size, j -> solve(listOf(size, i -> BigDecimal.valueOf(i == j ? 1 : 0))));
    errors = listOf(size, j -> norm(iterate.data().hessian(), columns.get(j)));
    boolean penalised = penalties.stream().anyMatch(penalty -> penalty.signum() > 0);
    partners = penalised ? listOf(size, j -> partner(columns.get(j), penalties)) : columns;
  }

  private List<BigDecimal> partner(List<BigDecimal> v, List<BigDecimal> penalties) {
    return Decimals.plus(v, -2, solve(listOf(v.size(), i -> penalties.get(i).multiply(v.get(i)))));
  }

  private List<BigDecimal> solve(List<BigDecimal> right) {
    return iterate.hessian().solve(right);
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
  List<Integer> doubtful(double error, long rows, List<List<BigDecimal>> exposure) {
    BigDecimal ofCoefficient = BigDecimal.valueOf(error * Math.sqrt((double) rows) / TOLERANCE);
    BigDecimal ofVariance = BigDecimal.valueOf(error / (2 * TOLERANCE));
    return listOf(errors.size(), j -> j).stream()
        .filter(
            j -> {
              BigDecimal reach = norm(exposure, columns.get(j));
              BigDecimal both = reach.multiply(norm(exposure, partners.get(j)));
              BigDecimal scale = iterate.beta().get(j).abs().max(errors.get(j));
              return reach.multiply(ofCoefficient).compareTo(scale) > 0
                  || both.multiply(ofVariance).compareTo(errors.get(j).pow(2)) > 0;
            })
        .toList();
  }
}
