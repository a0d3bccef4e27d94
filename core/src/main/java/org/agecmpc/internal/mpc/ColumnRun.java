package org.agecmpc.internal.mpc;

import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.table.plain.Declaration;

/** Neighbouring columns that are shuffled and stored together, in one prime at a time. */
public record ColumnRun(int first, int width) {
  /** Bounds a worker's memory, whatever the table's width. All workers must use the same. */
  public static final int MAX_CELLS = 2 * Declaration.MAX_JOINED_ROWS;

  /**
   * Cuts some columns into even runs.
   *
   * @param rows how many rows of a run a worker holds at once
   */
  public static List<ColumnRun> of(int columns, int rows, int maxCells) {
    int widest = Math.max(1, maxCells / Math.max(1, rows));
    int runs = (columns + widest - 1) / widest;
    return IntStream.range(0, runs)
        .mapToObj(
            k -> {
              int start = (int) ((long) k * columns / runs);
              return new ColumnRun(start, (int) ((k + 1L) * columns / runs) - start);
            })
        .toList();
  }
}
