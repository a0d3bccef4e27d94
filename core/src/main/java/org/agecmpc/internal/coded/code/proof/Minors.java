package org.agecmpc.internal.coded.code.proof;

import java.util.function.Predicate;
import org.agecmpc.internal.coded.code.search.Effort;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/**
 * Looks among vectors of length k for k that are linearly dependent, in lexicographic order. Each
 * chosen vector is eliminated from all later ones once, so a set costs about two multiplications.
 */
public final class Minors {
  /** How a search ended. */
  public enum Outcome {
    INDEPENDENT,
    DEPENDENT,
    UNFINISHED
  }

  private final Field field;
  private final int count;
  private final int length;
  private final @Nullable Predicate<int[]> matters;

  /** Entry [d][c][n] is coordinate c of vector n, modulo the first d chosen vectors. */
  private final int[][][] levels;

  private final int[] chosen;
  private final Effort effort;

  /**
   * Prepares a search.
   *
   * @param rows k rows, whose columns are the vectors
   * @param effort is charged one for each entry that is computed
   * @param matters passes over the dependent sets that it rejects; null accepts all
   */
  public Minors(Field field, int[][] rows, Effort effort, @Nullable Predicate<int[]> matters) {
    this.field = field;
    this.length = rows.length;
    this.count = rows[0].length;
    this.matters = matters;
    this.effort = effort;
    this.chosen = new int[length];
    this.levels = new int[length][][];
    levels[0] = rows;
  }

  /** Returns n choose k, or some number above 2⁴⁰ if it is above that. */
  public static long sets(int n, int k) {
    long sets = 1;
    for (int i = 0; i < Math.min(k, n - k) && sets <= 1L << 40; i++) {
      sets = sets * (n - i) / (i + 1);
    }
    return sets;
  }

  /** Searches every set, or only those with the first vector in them. */
  public Outcome search(boolean withFirst) {
    return extend(0, 0, withFirst ? 0 : count - length);
  }

  /** Returns the set that the search ended on. */
  public int[] dependent() {
    return chosen.clone();
  }

  private Outcome extend(int depth, int first, int last) {
    for (int n = first; n <= last; n++) {
      chosen[depth] = n;
      Outcome outcome;
      if (depth == length - 1) {
        outcome = levels[depth][0][n] == 0 ? judge() : Outcome.INDEPENDENT;
      } else if (effort.isSpent()) {
        outcome = Outcome.UNFINISHED;
      } else {
        eliminate(depth, n);
        outcome = extend(depth + 1, n + 1, count - length + depth + 1);
      }
      if (outcome != Outcome.INDEPENDENT) {
        return outcome;
      }
    }
    return Outcome.INDEPENDENT;
  }

  private Outcome judge() {
    if (matters == null || matters.test(chosen)) {
      return Outcome.DEPENDENT;
    }
    return effort.isSpent() ? Outcome.UNFINISHED : Outcome.INDEPENDENT;
  }

  /**
   * Fills the next level without dividing. A zero vector zeroes it, as all that follows depends.
   */
  private void eliminate(int depth, int vector) {
    int[][] rows = levels[depth];
    if (levels[depth + 1] == null) {
      levels[depth + 1] = new int[rows.length - 1][count];
    }
    int pivot = 0;
    while (pivot < rows.length - 1 && rows[pivot][vector] == 0) {
      pivot++;
    }
    int[] pivotRow = rows[pivot];
    long scale = pivotRow[vector];
    for (int c = 0; c < rows.length - 1; c++) {
      int[] row = rows[c < pivot ? c : c + 1];
      int[] next = levels[depth + 1][c];
      long factor = row[vector];
      for (int n = vector + 1; n < count; n++) {
        next[n] = field.reduce(scale * row[n] - factor * pivotRow[n]);
      }
    }
    effort.spend((long) (rows.length - 1) * (count - vector));
  }
}
