package org.agecmpc.internal.job;

import java.util.Map;
import org.agecmpc.Matrix;
import org.agecmpc.internal.stats.Advice;
import org.agecmpc.internal.stats.Analysis;

/** What a job computes. */
public sealed interface Task {
  /**
   * A matrix polynomial.
   *
   * @param known the public matrices, by name
   */
  record Compute(String expression, Map<String, Matrix> known) implements Task {}

  /** Statistics of the joint table, with messages in the caller's words. */
  record Stats(Analysis analysis, Advice advice) implements Task {}
}
