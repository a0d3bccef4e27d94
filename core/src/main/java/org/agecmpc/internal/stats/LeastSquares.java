package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.Regression;

/** A regression solved from its normal equations, which lose nothing when they are exact. */
record LeastSquares(
    Map<String, BigDecimal> coefficients,
    Map<String, BigDecimal> standardErrors,
    BigDecimal rSquared,
    BigDecimal residualStandardError)
    implements Regression {

  /** Exact elimination takes time with the fifth power of the terms. */
  static final int MAX_TERMS = 150;

  /** The precision between the exact solution and the rounded results. */
  static final MathContext WORKING = new MathContext(150, RoundingMode.HALF_EVEN);

  private static final int MAX_RIDGE_DIGITS = 40;

  /**
   * Solves the normal equations.
   *
   * @param normal [X y]ᵀ[X y], which is overwritten
   * @param total the sum of squares that R² compares with
   */
  static Regression fit(
      BigDecimal[][] normal,
      List<String> terms,
      boolean intercept,
      BigDecimal ridge,
      long rows,
      BigDecimal total,
      Advice advice) {
    requireSolvable(terms.size(), ridge, rows, advice);
    int y = terms.size();
    int firstPenalised = intercept ? 1 : 0;
    for (int i = firstPenalised; i < y; i++) {
      normal[i][i] = normal[i][i].add(ridge);
    }
    Sweep sweep = new Sweep(normal);
    for (int i = 0; i < y; i++) {
      if (sweep.isZero(i, i)) {
        throw collinear(sweep, terms, i, advice);
      }
      sweep.sweep(i);
    }
    // With W = (XᵀX + λI)⁻¹, the coefficients vary as σ²(W − λW²), and use up k − λ·tr W degrees of
    // freedom. The sweep's corner includes the penalty λ‖β‖².
    BigDecimal residual = sweep.get(y, y, WORKING);
    BigDecimal freedom = BigDecimal.valueOf(rows - y);
    BigDecimal[] spread = new BigDecimal[y];
    Arrays.setAll(spread, i -> sweep.get(i, i, WORKING).negate());
    for (int j = firstPenalised; j < y && ridge.signum() > 0; j++) {
      residual = residual.subtract(ridge.multiply(sweep.get(j, y, WORKING).pow(2)));
      freedom = freedom.subtract(ridge.multiply(sweep.get(j, j, WORKING)));
      for (int i = 0; i < y; i++) {
        spread[i] = spread[i].subtract(ridge.multiply(sweep.get(i, j, WORKING).pow(2)));
      }
    }
    BigDecimal variance = residual.max(BigDecimal.ZERO).divide(freedom, WORKING);
    Map<String, BigDecimal> coefficients = new LinkedHashMap<>();
    Map<String, BigDecimal> errors = new LinkedHashMap<>();
    for (int i = 0; i < y; i++) {
      coefficients.put(terms.get(i), Moments.shown(sweep.get(i, y, WORKING)));
      errors.put(
          terms.get(i),
          Moments.shown(Moments.root(variance.multiply(spread[i].max(BigDecimal.ZERO)))));
    }
    return new LeastSquares(
        Collections.unmodifiableMap(coefficients),
        Collections.unmodifiableMap(errors),
        Moments.shown(BigDecimal.ONE.subtract(residual.divide(total, WORKING))),
        Moments.shown(Moments.root(variance)));
  }

  static void requireSolvable(int terms, BigDecimal ridge, long rows, Advice advice) {
    if (terms == 0 || terms > MAX_TERMS) {
      throw new BadInputException(
          "a regression needs from 1 to "
              + MAX_TERMS
              + " coefficients, not "
              + terms
              + "; choose the columns"
              + advice.withColumns);
    }
    if (ridge.signum() < 0
        || ridge.scale() > MAX_RIDGE_DIGITS
        || (long) ridge.precision() - ridge.scale() > MAX_RIDGE_DIGITS) {
      throw new BadInputException(
          "the ridge must not be negative, and may have "
              + MAX_RIDGE_DIGITS
              + " digits on each side of the point");
    }
    if (rows <= (ridge.signum() == 0 ? terms : 1)) {
      throw new BadInputException(
          terms
              + " coefficients and their standard errors need more than "
              + rows
              + " rows; use "
              + (rows > 1 ? "fewer columns, or " + advice.useRidge : "more rows"));
    }
  }

  private static BadInputException collinear(
      Sweep sweep, List<String> terms, int column, Advice advice) {
    List<String> others = new ArrayList<>();
    for (int i = 0; i < column; i++) {
      if (!sweep.isZero(i, column)) {
        others.add(
            terms.get(i).equals(Gram.INTERCEPT) ? "the intercept" : '"' + terms.get(i) + '"');
      }
    }
    return new BadInputException(
        "column \""
            + terms.get(column)
            + "\" is "
            + (others.isEmpty() ? "all zeros" : "collinear with " + String.join(", ", others))
            + "; leave it out"
            + advice.withColumns
            + ", or "
            + advice.useRidge);
  }
}
