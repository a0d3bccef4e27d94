package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.stats.Analysis;

/**
 * Fisher's linear discriminant, which is the fit if each class is normal. It follows from the first
 * iteration alone, and saves Newton's method the slow start that a rare class gives it.
 */
final class FirstGuess {
  /** There is no guess if least squares leaves less than one part in so many unexplained. */
  static final int LEAST_UNEXPLAINED = 100;

  private FirstGuess() {}

  static boolean suits(Analysis analysis) {
    return analysis.intercept() && analysis.ridge().signum() == 0;
  }

  /**
   * For a model with an intercept and no ridge, whose step from β = 0 is 4 times that of least
   * squares.
   */
  static Optional<List<BigDecimal>> of(Iterate origin, long rows) {
    double excess = origin.gradient().get(0).doubleValue() / (double) rows;
    double yes = 0.5 + excess;
    double variance = yes * (1 - yes);
    double rSquared = (origin.decrement() / (4.0 * (double) rows) - excess * excess) / variance;
    if (!(variance > 0 && rSquared < 1 - 1.0 / LEAST_UNEXPLAINED)) {
      return Optional.empty();
    }
    double scale = 1 / (variance * (1 - rSquared));
    List<BigDecimal> beta = new ArrayList<>(Vectors.times(scale / 4, origin.step()));
    double shift = Math.log(yes / (1 - yes)) - excess / variance;
    beta.set(0, beta.get(0).add(BigDecimal.valueOf(shift)));
    return Optional.of(beta);
  }
}
