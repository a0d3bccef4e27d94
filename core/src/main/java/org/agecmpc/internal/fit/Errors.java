package org.agecmpc.internal.fit;

/** How a fit's standard errors are found. */
public enum Errors {
  /** From the Hessian alone. */
  MODEL,
  /** White's sandwich. */
  HC0,
  /** That times n/(n − k). */
  HC1,
  /** The sandwich of the scores' sums by key. */
  CLUSTERED
}
