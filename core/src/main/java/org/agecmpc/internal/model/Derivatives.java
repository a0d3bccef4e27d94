package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.util.List;

/**
 * What the master learns in one iteration.
 *
 * @param gradient Xᵀ(y − p)
 * @param hessian XᵀWX, which is minus the second derivative of the log-likelihood
 */
record Derivatives(
    List<BigDecimal> beta, List<BigDecimal> gradient, List<List<BigDecimal>> hessian) {}
