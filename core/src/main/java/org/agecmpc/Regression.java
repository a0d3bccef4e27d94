package org.agecmpc;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A fitted linear model. Maps are in column order, after "intercept" if there is one. */
public interface Regression {
  /** Returns the coefficients by column name. */
  Map<String, BigDecimal> coefficients();

  /** Returns the coefficients' standard errors by column name. */
  Map<String, BigDecimal> standardErrors();

  /** Returns R², about the target's mean if there is an intercept and about zero otherwise. */
  BigDecimal rSquared();

  /** Returns the estimated standard deviation of the residuals. */
  BigDecimal residualStandardError();

  /** Returns the number of rows that were fitted. */
  default long rows() {
    throw new UnsupportedOperationException("this fit does not know its rows");
  }

  /** Returns R² adjusted for the degrees of freedom that the fit used, to 20 places. */
  default BigDecimal adjustedRSquared() {
    throw new UnsupportedOperationException("this fit has no adjusted R-squared");
  }

  /**
   * Returns each coefficient over its standard error. That is infinite or NaN in a perfect fit. A
   * ridge biases the coefficients, so with one these, the p values and the intervals are all NaN.
   */
  default Map<String, Double> tValues() {
    throw new UnsupportedOperationException("this fit has no t values");
  }

  /** Returns the two-sided p values of Student's t test. One below 2.3·10⁻³⁰⁸ is 0. */
  default Map<String, Double> pValues() {
    throw new UnsupportedOperationException("this fit has no p values");
  }

  /** Returns the coefficients' 95% confidence intervals. */
  default Map<String, Interval> confidenceIntervals() {
    throw new UnsupportedOperationException("this fit has no confidence intervals");
  }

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

  /**
   * A confidence interval.
   *
   * @param low its lower end
   * @param high its upper end
   */
  record Interval(double low, double high) {}
}
