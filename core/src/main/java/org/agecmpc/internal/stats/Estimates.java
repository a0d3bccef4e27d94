package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.agecmpc.internal.field.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on all the results of a regression.
 *
 * @param deviation the residual standard error
 */
record Estimates(
    List<Enclosure> coefficients,
    List<Enclosure> errors,
    Enclosure rSquared,
    Enclosure deviation,
    List<String> warnings) {

  /**
   * With W = (XᵀX + λI)⁻¹, the coefficients vary as σ²(W − λW²), and use up k − λ·tr W degrees of
   * freedom. Returns null if the bounds are too wide to show that any are left, or if the sum of
   * squares is negative, as only negative weights make it.
   */
  static @Nullable Estimates of(NormalEquations equations, Solution solution) {
    int size = equations.size();
    BigDecimal ridge = equations.ridge();
    Enclosure residual = solution.minimum();
    Enclosure freedom = Enclosure.exactly(BigDecimal.valueOf(equations.rows() - size));
    for (int j = equations.firstPenalised(); j < size && ridge.signum() > 0; j++) {
      residual = residual.minus(solution.coefficient(j).squared().times(ridge));
      freedom = freedom.minus(Enclosure.ZERO.minus(solution.inverse(j, j).times(ridge)));
    }
    if (freedom.low().signum() <= 0 || solution.minimum().high().signum() < 0) {
      return null;
    }
    BigDecimal least = residual.low().max(BigDecimal.ZERO).divide(freedom.high(), Digits.WORKING);
    BigDecimal most = residual.high().max(BigDecimal.ZERO).divide(freedom.low(), Digits.WORKING);
    Enclosure[] coefficients = new Enclosure[size];
    Enclosure[] errors = new Enclosure[size];
    Parallel.forRanges(
        size,
        16,
        (first, count) -> {
          for (int i = first; i < first + count; i++) {
            Enclosure spread = spread(equations, solution, i).map(BigDecimal.ZERO::max);
            coefficients[i] = solution.coefficient(i);
            errors[i] =
                new Enclosure(least.multiply(spread.low()), most.multiply(spread.high()))
                    .map(Digits::root);
          }
        });
    Enclosure unexplained = residual.map(sum -> sum.divide(equations.total(), Digits.WORKING));
    return new Estimates(
        List.of(coefficients),
        List.of(errors),
        Enclosure.exactly(BigDecimal.ONE).minus(unexplained),
        new Enclosure(least, most).map(Digits::root),
        Inflation.warnings(
            equations.terms(),
            equations.intercept(),
            equations::get,
            term -> solution.inverse(term, term).low()));
  }

  private static Enclosure spread(NormalEquations equations, Solution solution, int term) {
    Enclosure spread = solution.inverse(term, term);
    BigDecimal ridge = equations.ridge();
    for (int j = equations.firstPenalised(); j < equations.size() && ridge.signum() > 0; j++) {
      spread = spread.minus(solution.inverse(term, j).squared().times(ridge));
    }
    return spread;
  }

  /** No precision shows that a result is zero, so those that are come from exact arithmetic. */
  Estimates withZeros(NormalEquations equations, Dependencies dependencies) {
    BitSet used = dependencies.partners(equations.size());
    boolean perfect = dependencies.isDependent(equations.size());
    List<Enclosure> exactCoefficients = new ArrayList<>();
    List<Enclosure> exactErrors = new ArrayList<>();
    for (int i = 0; i < equations.size(); i++) {
      exactCoefficients.add(used.get(i) ? coefficients.get(i) : Enclosure.ZERO);
      exactErrors.add(perfect || equations.isFlat(i) ? Enclosure.ZERO : errors.get(i));
    }
    return new Estimates(
        exactCoefficients,
        exactErrors,
        used.length() <= equations.firstPenalised() ? Enclosure.ZERO : rSquared,
        perfect ? Enclosure.ZERO : deviation,
        warnings);
  }

  List<Enclosure> all() {
    List<Enclosure> all = new ArrayList<>(coefficients);
    all.addAll(errors);
    all.addAll(List.of(rSquared, deviation));
    return all;
  }
}
