package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.agecmpc.Regression;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Two-sided tests that each coefficient is zero, and 95% intervals. Only this class and {@link
 * Tails} load the library of distributions.
 */
public final class WaldTests {
  private static final double TAIL = 0.025;

  private final Map<String, BigDecimal> coefficients;
  private final Map<String, BigDecimal> errors;
  private final @Nullable ContinuousDistribution distribution;

  private WaldTests(
      Map<String, BigDecimal> coefficients,
      Map<String, BigDecimal> errors,
      @Nullable ContinuousDistribution distribution) {
    this.coefficients = coefficients;
    this.errors = errors;
    this.distribution = distribution;
  }

  /** For least squares, with this many degrees of freedom. */
  public static WaldTests student(
      Map<String, BigDecimal> coefficients, Map<String, BigDecimal> errors, long freedom) {
    return new WaldTests(coefficients, errors, TDistribution.of((double) freedom));
  }

  /** For maximum likelihood. */
  public static WaldTests normal(
      Map<String, BigDecimal> coefficients, Map<String, BigDecimal> errors) {
    return new WaldTests(coefficients, errors, NormalDistribution.of(0, 1));
  }

  /** For biased coefficients: every result is NaN. */
  public static WaldTests undefined(
      Map<String, BigDecimal> coefficients, Map<String, BigDecimal> errors) {
    return new WaldTests(coefficients, errors, null);
  }

  /** Returns each coefficient over its standard error. */
  public Map<String, Double> statistics() {
    return byTerm(this::statistic);
  }

  /** Returns the p values. One too small for all the digits of a double is 0. */
  public Map<String, Double> pValues() {
    return byTerm(
        (coefficient, error) -> {
          double size = Math.abs(statistic(coefficient, error));
          if (distribution == null || Double.isNaN(size)) {
            return Double.NaN;
          }
          double p = 2 * distribution.survivalProbability(size);
          return p < Double.MIN_NORMAL ? 0 : p;
        });
  }

  public Map<String, Regression.Interval> intervals() {
    if (distribution == null) {
      return byTerm((coefficient, error) -> new Regression.Interval(Double.NaN, Double.NaN));
    }
    BigDecimal quantile = BigDecimal.valueOf(distribution.inverseSurvivalProbability(TAIL));
    return byTerm(
        (coefficient, error) -> {
          Enclosure bounds = Enclosure.around(coefficient, quantile.multiply(error));
          return new Regression.Interval(bounds.low().doubleValue(), bounds.high().doubleValue());
        });
  }

  private double statistic(BigDecimal coefficient, BigDecimal error) {
    if (distribution == null) {
      return Double.NaN;
    }
    return error.signum() == 0
        ? coefficient.signum() * Double.POSITIVE_INFINITY
        : coefficient.divide(error, Digits.SHOWN).doubleValue();
  }

  private <T> Map<String, T> byTerm(BiFunction<BigDecimal, BigDecimal, T> result) {
    Map<String, T> results = new LinkedHashMap<>();
    coefficients.forEach(
        (term, coefficient) ->
            results.put(term, result.apply(coefficient, Objects.requireNonNull(errors.get(term)))));
    return Collections.unmodifiableMap(results);
  }
}
