package org.agecmpc;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The fit of a {@link ModelSpec}. Maps are by term, such as "intercept", "age" or "age:sex=male".
 * Coefficients and standard errors are right to six significant digits, and a Cox model's to five.
 */
public interface FittedModel {
  /**
   * Returns the coefficients. Outside a linear model, the exponential of one is a ratio of odds,
   * rates or hazards.
   */
  Map<String, BigDecimal> coefficients();

  /** Returns their standard errors, of the kind that was asked for. */
  Map<String, BigDecimal> standardErrors();

  /** Returns their covariance, by term and term. */
  Map<String, Map<String, BigDecimal>> covariance();

  /** Returns each coefficient over its standard error. */
  Map<String, Double> statistics();

  /**
   * Returns two-sided p values: of Student's t for a linear model with plain errors, and else of
   * Wald's test.
   */
  Map<String, Double> pValues();

  /** Returns the 95% confidence intervals. */
  Map<String, Regression.Interval> confidenceIntervals();

  /** Returns the number of rows that were fitted, where one with a count is so many. */
  long rows();

  /**
   * Returns those that apply of "logLikelihood", "aic", "auc", "events", "rSquared",
   * "adjustedRSquared" and "residualStandardError".
   */
  Map<String, BigDecimal> measures();

  /** Returns the level of a yes/no response that counts as yes. For zeros and ones, it is "1". */
  Optional<String> event();

  /** Returns, for each category, the level that has no term. */
  Map<String, String> references();

  /** Returns what belongs below its table, such as the rows that were left out. */
  List<String> notes();

  /** Returns what to know before relying on it, such as nearly collinear terms. */
  List<String> warnings();
}
