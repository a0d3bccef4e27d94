package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.List;

/**
 * A least-squares problem, exactly.
 *
 * @param cells the lower triangle of [X y]ᵀ[X y], with the ridge added to the penalised terms
 * @param intercept whether the first term is the intercept, which is not penalised
 * @param total the sum of squares that R² compares with
 */
record NormalEquations(
    List<List<BigDecimal>> cells,
    List<String> terms,
    boolean intercept,
    BigDecimal ridge,
    long rows,
    BigDecimal total) {

  /** Returns the number of terms, which is also the line of the target. */
  int size() {
    return terms.size();
  }

  BigDecimal get(int i, int j) {
    return cells.get(Math.max(i, j)).get(Math.min(i, j));
  }

  int firstPenalised() {
    return intercept ? 1 : 0;
  }

  /** Returns whether a penalised column is a multiple of the intercept's, or zero without one. */
  boolean isFlat(int term) {
    BigDecimal squares = get(term, term).subtract(ridge);
    return term >= firstPenalised()
        && (intercept
            ? squares.multiply(get(0, 0)).compareTo(get(term, 0).pow(2)) == 0
            : squares.signum() == 0);
  }
}
