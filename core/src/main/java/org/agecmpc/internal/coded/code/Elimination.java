package org.agecmpc.internal.coded.code;

import java.util.Arrays;
import org.agecmpc.internal.field.Field;

/** Gauss–Jordan elimination that reduces an entry only when it becomes a factor. */
public final class Elimination {
  private Elimination() {}

  /**
   * Brings the first columns to reduced echelon form in place and returns the pivot columns.
   * Entries are left unreduced: each pivot adds less than 2⁴² to one, so 2²⁰ pivots fit in a long.
   */
  public static int[] reduce(Field field, long[][] rows, int columns) {
    int[] pivots = new int[rows.length];
    int rank = 0;
    for (int column = 0; column < columns && rank < rows.length; column++) {
      int found = rank;
      while (found < rows.length && field.reduce(rows[found][column]) == 0) {
        found++;
      }
      if (found == rows.length) {
        continue;
      }
      long[] pivot = rows[found];
      rows[found] = rows[rank];
      rows[rank] = pivot;
      int inverse = field.inverse(field.reduce(pivot[column]));
      for (int n = column; n < pivot.length; n++) {
        pivot[n] = field.multiply(field.reduce(pivot[n]), inverse);
      }
      for (int r = 0; r < rows.length; r++) {
        if (r != rank) {
          subtract(rows[r], field.reduce(rows[r][column]), pivot, column);
        }
      }
      pivots[rank++] = column;
    }
    return Arrays.copyOf(pivots, rank);
  }

  private static void subtract(long[] row, long factor, long[] pivot, int from) {
    for (int n = from; n < row.length; n++) {
      row[n] -= factor * pivot[n];
    }
  }
}
