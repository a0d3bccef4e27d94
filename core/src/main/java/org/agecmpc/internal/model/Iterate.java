package org.agecmpc.internal.model;

import static org.agecmpc.internal.model.Vectors.dot;
import static org.agecmpc.internal.model.Vectors.listOf;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;

/**
 * A point on the way, with the ridge added.
 *
 * @param step Newton's step from here, or zeros if the Hessian is singular
 */
record Iterate(
    Derivatives data, List<BigDecimal> gradient, Factorisation hessian, List<BigDecimal> step) {

  /** Subtracts ½·Σ penalties[j]·β[j]² from the log-likelihood. */
  static Iterate of(Derivatives data, List<BigDecimal> penalties, Runnable checkpoint) {
    int size = penalties.size();
    List<BigDecimal> gradient =
        listOf(
            size,
            j -> data.gradient().get(j).subtract(penalties.get(j).multiply(data.beta().get(j))));
    Factorisation hessian =
        Factorisation.of(
            listOf(
                size,
                i -> {
                  List<BigDecimal> row = data.hessian().get(i);
                  return listOf(size, j -> i == j ? row.get(j).add(penalties.get(j)) : row.get(j));
                }),
            checkpoint);
    List<BigDecimal> step =
        hessian.isSingular() ? Collections.nCopies(size, BigDecimal.ZERO) : hessian.solve(gradient);
    return new Iterate(data, gradient, hessian, step);
  }

  List<BigDecimal> beta() {
    return data.beta();
  }

  /** The step's squared length in standard errors, and twice what it is expected to gain. */
  double decrement() {
    return slopeAlong(step);
  }

  double slopeAlong(List<BigDecimal> direction) {
    return dot(gradient, direction).doubleValue();
  }
}
