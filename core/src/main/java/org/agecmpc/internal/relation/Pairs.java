package org.agecmpc.internal.relation;

import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Residues;

/** Pairs the rows of two tables by their ascending classes, in the clear. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Pairs(int[] left, int[] right) {
  /** When a left row also stands without a partner. */
  enum Rest {
    NEVER,
    IF_ALONE,
    ALWAYS
  }

  /**
   * The row of each table for each row of the join.
   *
   * @param starts where each left row's pairs start, and then their number
   */
  record Rows(int[] left, int[] right, int[] starts) {}

  Rows rows(Rest rest) {
    IntStream.Builder lefts = IntStream.builder();
    IntStream.Builder rights = IntStream.builder();
    int[] starts = new int[left.length + 1];
    for (int row = 0, first = 0; row < left.length; row++) {
      while (first < right.length && right[first] < left[row]) {
        first++;
      }
      int partners = 0;
      while (left[row] != SharedKey.NO_CLASS
          && first + partners < right.length
          && right[first + partners] == left[row]) {
        lefts.add(row);
        rights.add(first + partners++);
      }
      boolean alone = rest == Rest.ALWAYS || (rest == Rest.IF_ALONE && partners == 0);
      if (alone) {
        lefts.add(row);
        rights.add(Residues.NO_ROW);
      }
      starts[row + 1] = starts[row] + partners + (alone ? 1 : 0);
    }
    return new Rows(lefts.build().toArray(), rights.build().toArray(), starts);
  }
}
