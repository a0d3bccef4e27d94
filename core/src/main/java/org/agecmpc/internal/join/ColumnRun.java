package org.agecmpc.internal.join;

import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.number.Declaration;

/** Neighbouring columns that are shuffled together, in one prime at a time. */
record ColumnRun(int first, int width) {
  /** Bounds a worker's memory, whatever the table's width. All workers must use the same. */
  static final int MAX_CELLS = 2 * Join.MAX_ROWS;

  /**
   * Cuts all columns but that of presence, which is 1 in a matched row, into even runs.
   *
   * @param rows how many rows of a run a worker holds at once
   */
  static List<ColumnRun> of(Declaration input, int rows, int maxCells) {
    int first = input.presence() ? 1 : 0;
    long columns = columns(input);
    int widest = Math.max(1, Math.min(Alphabet.CELLS, maxCells / Math.max(1, rows)));
    int runs = (int) ((columns + widest - 1) / widest);
    return IntStream.range(0, runs)
        .mapToObj(
            k -> {
              int start = (int) (k * columns / runs);
              return new ColumnRun(first + start, (int) ((k + 1) * columns / runs) - start);
            })
        .toList();
  }

  /** The columns of an input that are shuffled. */
  static int columns(Declaration input) {
    return input.columns().size() - (input.presence() ? 1 : 0);
  }
}
