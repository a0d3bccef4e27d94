package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import org.agecmpc.Matrix;

/**
 * The Gram matrix of the ones and every column of the joint table, from the one that the workers
 * form, which lacks each category's first level. That level is the ones less the other levels.
 */
final class AllLevels {
  /** The column of ones. */
  static final int ONES = -1;

  private final Matrix summed;

  /** For each column after the ones, its line; for a first level, that of the second. */
  private final int[] lines;

  /** For a first level, the number of its category's levels, and otherwise 0. */
  private final int[] levels;

  AllLevels(Matrix summed, Terms terms) {
    this.summed = summed;
    lines = new int[terms.names().size() + 1];
    levels = new int[lines.length];
    int line = 1;
    for (Variable variable : terms.used()) {
      int first = variable.column() + 1;
      lines[first] = variable.isCategory() ? line : line++;
      levels[first] = variable.levels().size();
      for (int level = 1; level < levels[first]; level++) {
        lines[first + level] = line++;
      }
    }
    if (summed.rows() != line) {
      throw new IllegalArgumentException("the columns do not fit the Gram matrix");
    }
  }

  Matrix summed() {
    return summed;
  }

  /** The weighted sum of the products of two columns. */
  BigDecimal get(int a, int b) {
    if (levels[a + 1] == 0) {
      return levels[b + 1] == 0 ? summed.get(lines[a + 1], lines[b + 1]) : get(b, a);
    }
    BigDecimal rest = get(ONES, b == a ? ONES : b);
    for (int level = 1; level < levels[a + 1]; level++) {
      rest = rest.subtract(get(a + level, b == a ? ONES : b));
    }
    return rest;
  }
}
