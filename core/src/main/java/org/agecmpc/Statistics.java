package org.agecmpc;

import java.math.BigDecimal;
import java.util.List;

/**
 * The joint statistics of a table, derived from its exact sums and sums of products. Results that
 * need a division or a root are rounded once, to 20 significant digits.
 */
public interface Statistics {
  /** Returns the number of rows. */
  long count();

  /** Returns the names of the columns. A column without one is called "column" and its number. */
  List<String> columnNames();

  /** Returns the sample covariances, which divide by n−1. */
  Matrix covariance();

  /**
   * Returns Pearson's correlations.
   *
   * @throws BadInputException if a column is constant, naming it
   */
  Matrix correlation();

  /** Fits one column to all the others by least squares, with an intercept. */
  default Regression regress(String target) {
    return regress(target, true, BigDecimal.ZERO);
  }

  /**
   * Fits one column to all the others.
   *
   * @param target a column's name, its number from 1, or a category with two levels
   * @param intercept without one, every level of the first category has a term
   * @param ridge λ in (XᵀX + λI)β = Xᵀy, where the intercept is not penalised; 0 for least squares
   * @throws BadInputException if columns are collinear, naming them all
   */
  Regression regress(String target, boolean intercept, BigDecimal ridge);
}
