package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.List;
import org.agecmpc.Split;

/**
 * What a statistics job computes. It is public, and the same for every party.
 *
 * @param target the column to fit, or ""
 * @param weights the column of the rows' weights, or ""
 * @param by the categories whose levels make a table's groups
 * @param minCount the fewest rows that a level, a cell or the whole may have
 * @param maxIterations the most steps of a logistic fit
 * @param checksSteps whether workers hold such a fit to Newton's method, and not only to a range
 */
public record Analysis(
    Kind kind,
    Split split,
    String target,
    boolean intercept,
    BigDecimal ridge,
    String weights,
    List<String> by,
    int minCount,
    int maxIterations,
    Contrasts contrasts,
    boolean checksSteps) {
  /** The analyses. */
  public enum Kind {
    COVARIANCE,
    CORRELATION,
    REGRESS,
    TABLE,
    LOGISTIC
  }

  public Analysis {
    by = List.copyOf(by);
  }

  /** With the default references and event, and with steps that are checked. */
  public Analysis(
      Kind kind,
      Split split,
      String target,
      boolean intercept,
      BigDecimal ridge,
      String weights,
      List<String> by,
      int minCount,
      int maxIterations) {
    this(
        kind,
        split,
        target,
        intercept,
        ridge,
        weights,
        by,
        minCount,
        maxIterations,
        Contrasts.DEFAULTS,
        true);
  }

  /** The steps that a logistic fit may take, unless its job says otherwise. */
  public static final int DEFAULT_ITERATIONS = 40;

  /** The most steps that a job may allow. */
  public static final int MAX_ITERATIONS = 100;

  /** An analysis without a target, weights or groups. */
  public static Analysis of(Kind kind, Split split, int minCount) {
    return new Analysis(
        kind, split, "", true, BigDecimal.ZERO, "", List.of(), minCount, DEFAULT_ITERATIONS);
  }

  public Analysis withWeights(String column) {
    return copy(target, column, by, minCount, contrasts, checksSteps);
  }

  public Analysis withGroups(List<String> columns) {
    return copy(target, weights, columns, minCount, contrasts, checksSteps);
  }

  public Analysis withTarget(String column) {
    return copy(column, weights, by, minCount, contrasts, checksSteps);
  }

  public Analysis withMinCount(int rows) {
    return copy(target, weights, by, rows, contrasts, checksSteps);
  }

  public Analysis with(Contrasts other) {
    return copy(target, weights, by, minCount, other, checksSteps);
  }

  /** For a job file of version 2, whose master sends its coefficients and nothing else. */
  public Analysis withUncheckedSteps() {
    return copy(target, weights, by, minCount, contrasts, false);
  }

  private Analysis copy(
      String target,
      String weights,
      List<String> by,
      int minCount,
      Contrasts contrasts,
      boolean checksSteps) {
    return new Analysis(
        kind,
        split,
        target,
        intercept,
        ridge,
        weights,
        by,
        minCount,
        maxIterations,
        contrasts,
        checksSteps);
  }

  /** Whether it is a regression, which has a target. */
  public boolean fits() {
    return kind == Kind.REGRESS || kind == Kind.LOGISTIC;
  }
}
