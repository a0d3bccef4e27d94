package org.agecmpc.internal.job;

import java.util.Map;
import org.agecmpc.Matrix;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.expression.Parser;
import org.agecmpc.internal.stats.Analysis;

/** What a job computes. */
public sealed interface Task {
  /**
   * An expression in matrices.
   *
   * @param known the public matrices, by name
   */
  record Compute(String expression, Map<String, Matrix> known) implements Task {
    /** Whether it is free of relu, comparisons, round and argmax, which take whole shares. */
    public boolean isPolynomial() {
      return Parser.isPolynomial(expression);
    }
  }

  /**
   * Statistics of the joint table, with messages in the caller's words.
   *
   * @param onlyPadded whether presence columns mark nothing but padding, since no owner drops rows
   */
  record Stats(Analysis analysis, boolean onlyPadded) implements Task {
    public Stats(Analysis analysis) {
      this(analysis, false);
    }

    public boolean splitsByRows() {
      return analysis.split() == Split.ROWS;
    }
  }
}
