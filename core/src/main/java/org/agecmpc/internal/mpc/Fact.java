package org.agecmpc.internal.mpc;

/** The kinds of thing that a round can open. */
public enum Fact {
  /** Values that are distributed alike for all inputs, such as the order of shuffled rows. */
  NOISE,
  /** A tag for each shuffled row, which shows which keys are equal and nothing else of them. */
  TAGS,
  /** The number of rows that a join matched, or why it refuses. */
  MATCHED_ROWS,

  /** Whether a key has more rows than its schema states, and in which table. */
  KEYS_REPEAT,
  /** Whether all owners have the same keys in the same order. */
  KEYS_AGREE,
  /** Whether each of some counts reaches the minimum. */
  COUNTS_PASS,
  /** The number of used rows. */
  USED_ROWS,
  /** The sums of the groups that reach the minimum. */
  GROUP_SUMS,

  /** Counts and sums with noise, and whether each noisy count reaches the minimum. */
  NOISY_SUMS,
  /** The quantiles of the groups that have enough values on both sides of them. */
  QUANTILES,
  /** The number of rows that a null leaves out, unless they are some and under the minimum. */
  LEFT_OUT_ROWS,

  /**
   * At chosen times with enough events between them: rounded survival, its error, and if few are at
   * risk.
   */
  CURVE_POINTS,

  /** The log-rank statistic, rounded, and the number of groups in it. */
  LOG_RANK,

  /** The number of used rows, and the sums and sums of products of the columns. */
  MOMENTS,
  /** What scales a fit: XᵀX, and the totals of its response, its weights and its exposure. */
  FIT_SUMS,
  /** At the fit's coefficients: its log-likelihood, the squares of its scores, and its AUC. */
  FIT_MEASURES,
  /** Whether the master wants one more iteration. */
  ITERATIONS,
  /** Whether the master's next coefficients are allowed, as an honest master's always are. */
  COEFFICIENTS_PASS,
  /** A likelihood's gradient and Hessian, at coefficients that the master asked for. */
  DERIVATIVES,
  /** The value of an expression. */
  RESULT
}
