package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.Regression;

/**
 * A fitted linear model. Its tests and intervals are derived when they are asked for.
 *
 * @param penalised whether a ridge biased the coefficients, so that Student's t does not apply
 */
record LinearFit(
    Map<String, BigDecimal> coefficients,
    Map<String, BigDecimal> standardErrors,
    BigDecimal rSquared,
    BigDecimal adjustedRSquared,
    BigDecimal residualStandardError,
    long rows,
    boolean penalised,
    Map<String, String> references,
    Optional<String> event,
    List<String> warnings)
    implements Regression {

  static LinearFit of(
      NormalEquations equations,
      Estimates estimates,
      Map<String, String> references,
      Optional<String> event) {
    Map<String, BigDecimal> coefficients = new LinkedHashMap<>();
    Map<String, BigDecimal> errors = new LinkedHashMap<>();
    for (int i = 0; i < equations.size(); i++) {
      coefficients.put(equations.terms().get(i), shown(estimates.coefficients().get(i)));
      errors.put(equations.terms().get(i), shown(estimates.errors().get(i)));
    }
    BigDecimal freedom = BigDecimal.valueOf(equations.rows() - equations.firstPenalised());
    BigDecimal unexplained =
        middle(estimates.deviation())
            .pow(2)
            .multiply(freedom)
            .divide(equations.total(), Digits.WORKING);
    // The difference is known to a number of places, and not of significant digits.
    BigDecimal adjusted =
        BigDecimal.ONE
            .subtract(unexplained)
            .setScale(Digits.SHOWN.getPrecision(), RoundingMode.HALF_EVEN);
    return new LinearFit(
        Collections.unmodifiableMap(coefficients),
        Collections.unmodifiableMap(errors),
        shown(estimates.rSquared()),
        Digits.shown(adjusted),
        shown(estimates.deviation()),
        equations.rows(),
        equations.ridge().signum() > 0,
        references,
        event,
        estimates.warnings());
  }

  private static BigDecimal middle(Enclosure bounds) {
    return bounds.low().add(bounds.high()).multiply(BigDecimal.valueOf(5, 1));
  }

  private static BigDecimal shown(Enclosure bounds) {
    return Digits.shown(middle(bounds));
  }

  @Override
  public Map<String, Double> tValues() {
    return tests().statistics();
  }

  @Override
  public Map<String, Double> pValues() {
    return tests().pValues();
  }

  @Override
  public Map<String, Interval> confidenceIntervals() {
    return tests().intervals();
  }

  private WaldTests tests() {
    return penalised
        ? WaldTests.undefined(coefficients, standardErrors)
        : WaldTests.student(coefficients, standardErrors, rows - coefficients.size());
  }
}
