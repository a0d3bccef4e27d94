package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Regression;
import org.agecmpc.internal.stats.Design;
import org.agecmpc.internal.stats.WaldTests;

/** A fit that has converged. Its tests and intervals are derived when they are asked for. */
public record Fit(
    Map<String, BigDecimal> coefficients,
    Map<String, BigDecimal> standardErrors,
    long rows,
    int iterations,
    boolean penalised,
    Map<String, String> references,
    Optional<String> event,
    List<String> warnings)
    implements LogisticRegression {
  /** Enough that rounding costs none of the six digits. */
  private static final MathContext SHOWN = new MathContext(9);

  static Map<String, BigDecimal> byTerm(List<String> terms, List<BigDecimal> values) {
    Map<String, BigDecimal> named = new LinkedHashMap<>();
    for (int j = 0; j < terms.size(); j++) {
      BigDecimal shown = values.get(j).round(SHOWN).stripTrailingZeros();
      named.put(terms.get(j), shown.setScale(Math.max(0, shown.scale())));
    }
    return Collections.unmodifiableMap(named);
  }

  /** Names the levels. The log-odds of the other answer are the same with their signs turned. */
  Fit of(Design design) {
    Map<String, BigDecimal> signed = new LinkedHashMap<>(coefficients);
    signed.replaceAll((term, value) -> design.reversed() ? value.negate() : value);
    return new Fit(
        Collections.unmodifiableMap(signed),
        standardErrors,
        rows,
        iterations,
        penalised,
        design.references(),
        design.event().or(this::event),
        warnings);
  }

  @Override
  public Map<String, Double> zValues() {
    return tests().statistics();
  }

  @Override
  public Map<String, Double> pValues() {
    return tests().pValues();
  }

  @Override
  public Map<String, Regression.Interval> confidenceIntervals() {
    return tests().intervals();
  }

  private WaldTests tests() {
    return penalised
        ? WaldTests.undefined(coefficients, standardErrors)
        : WaldTests.normal(coefficients, standardErrors);
  }
}
