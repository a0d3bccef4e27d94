package org.agecmpc;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A logistic model, fitted by maximum likelihood. Maps are in column order, after "intercept" if
 * there is one. Coefficients and standard errors are right to six significant digits; a coefficient
 * that is smaller than its standard error, to a millionth of that.
 */
public interface LogisticRegression {
  /** Returns the coefficients by column name. The exponential of one is an odds ratio. */
  Map<String, BigDecimal> coefficients();

  /** Returns the coefficients' standard errors by column name. */
  Map<String, BigDecimal> standardErrors();

  /**
   * Returns each coefficient over its standard error. A ridge biases the coefficients, so with one
   * these, the p values and the intervals are all NaN.
   */
  Map<String, Double> zValues();

  /** Returns the two-sided p values of Wald's test. One below 2.3·10⁻³⁰⁸ is 0. */
  Map<String, Double> pValues();

  /** Returns the coefficients' 95% confidence intervals, by Wald's method. */
  Map<String, Regression.Interval> confidenceIntervals();

  /** Returns the number of rows that were fitted. */
  long rows();

  /** Returns how many gradients and Hessians the master learnt. */
  int iterations();

  /** Returns the level of a yes/no target that counts as yes. For zeros and ones, it is "1". */
  default Optional<String> event() {
    return Optional.empty();
  }

  /** Returns, for each category, the level that has no term, which the others are compared with. */
  default Map<String, String> references() {
    return Map.of();
  }

  /** Returns what to know before relying on the fit, such as nearly collinear columns. */
  default List<String> warnings() {
    return List.of();
  }
}
