package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the master learns in one iteration.
 *
 * @param gradient Xᵀ(y − p)
 * @param hessian XᵀWX, which is minus the second derivative of the log-likelihood
 */
public record Derivatives(
    List<BigDecimal> beta, List<BigDecimal> gradient, List<List<BigDecimal>> hessian) {
  /** Whether all is 0, which is the workers' answer at a β outside a family's range. */
  boolean isBlank() {
    return Stream.concat(gradient.stream(), hessian.stream().flatMap(List::stream))
        .allMatch(cell -> cell.signum() == 0);
  }
}
