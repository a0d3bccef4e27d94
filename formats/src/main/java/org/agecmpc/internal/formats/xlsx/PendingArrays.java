package org.agecmpc.internal.formats.xlsx;

import java.util.Map;
import java.util.TreeMap;

/**
 * The array formulas without a result that reach the current row. Only the first cell of an array
 * holds its formula; the others look like plain numbers or empty cells.
 */
final class PendingArrays {
  private record Range(int lastColumn, long lastRow, String formula) {}

  private final TreeMap<Integer, Range> byFirstColumn = new TreeMap<>();
  private long visits;

  void add(int firstColumn, int lastColumn, long lastRow, String formula) {
    byFirstColumn.put(firstColumn, new Range(lastColumn, lastRow, formula));
  }

  /** Puts each formula in the cells that it covers, and forgets those that end with this row. */
  void cover(long row, SheetCells cells) {
    int column = 0;
    for (var all = byFirstColumn.entrySet().iterator(); all.hasNext(); visits++) {
      Map.Entry<Integer, Range> entry = all.next();
      Range range = entry.getValue();
      column = Math.max(column, entry.getKey());
      for (; row <= range.lastRow() && column <= range.lastColumn(); column++) {
        cells.set(column, range.formula(), true);
      }
      if (row >= range.lastRow()) {
        all.remove();
      }
    }
  }

  /** How often a formula was looked at, which must grow no faster than the sheet. */
  long visits() {
    return visits;
  }
}
