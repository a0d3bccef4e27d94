package org.agecmpc.internal.fit;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * What the master has of a fit that exists.
 *
 * @param rows the used rows, where one with a count is so many
 * @param leftOut the cohort's other rows, unless they are some and under the minimum
 * @param freedom the degrees of freedom of Student's t, where that applies
 * @param totals the exact sums of the weights and the response, which no choice of terms changes
 * @param measures further figures by their names in JSON
 */
public record Fitted(
    List<String> terms,
    List<BigDecimal> coefficients,
    List<List<BigDecimal>> covariance,
    long rows,
    OptionalLong leftOut,
    OptionalLong clusters,
    int iterations,
    OptionalLong freedom,
    List<BigInteger> totals,
    Map<String, BigDecimal> measures,
    List<String> notes,
    List<String> warnings) {
  @Override
  public String toString() {
    return "Fitted[redacted]";
  }
}
