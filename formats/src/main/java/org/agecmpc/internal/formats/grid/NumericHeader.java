package org.agecmpc.internal.formats.grid;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.agecmpc.internal.formats.grid.NumberText.Kind;

/** Recognises first rows that are numbers and yet may be names: years, positions, a scale. */
final class NumericHeader {
  private static final int FIRST_YEAR = 1900;
  private static final int LAST_YEAR = 2100;

  private NumericHeader() {}

  static boolean isLikely(FirstLines sample, GridLine first, List<GridLine> below) {
    boolean corner = first.kind(0) != Kind.NUMBER;
    List<Long> cells = integers(sample, first, corner);
    if (cells.isEmpty() || below.isEmpty()) {
      return false;
    }
    List<Long> second = integers(sample, below.get(0), corner);
    int numbers = 0;
    int integers = 0;
    int digits = 0;
    for (GridLine row : below) {
      for (int cell = corner ? 1 : 0; cell < row.size(); cell++) {
        if (sample.numeric.get(cell) && row.kind(cell) == Kind.NUMBER) {
          numbers++;
          integers += row.integer(cell) == null ? 0 : 1;
          digits += row.cell(cell).length() == 1 ? 1 : 0;
        }
      }
    }
    boolean fractionsBelow = below.size() >= 3 && 5 * integers <= numbers;
    if (areYears(cells)) {
      return cells.size() == 1 ? fractionsBelow : isMonotonic(cells) && !areYears(second);
    }
    boolean positions =
        cells.get(0) == 0 && (cells.size() == 1 || (cells.get(1) == 1 && isEven(cells)));
    if (positions && hasEmptyCorner(first, below)) {
      return true;
    }
    if (cells.size() < 3) {
      return positions && cells.size() == 2 && fractionsBelow;
    }
    // Evenly spaced rows below it show that the first row is part of a made-up pattern.
    return isEven(cells)
        && isMonotonic(cells)
        && !isEven(second)
        && (fractionsBelow || (positions && digits < numbers));
  }

  /** An empty cell above row labels: words, or a count from 0 or 1. */
  static boolean hasEmptyCorner(GridLine first, List<GridLine> below) {
    return first.kind(0) == Kind.EMPTY
        && !below.isEmpty()
        && (TableOutline.areWords(below, 0) || TableOutline.isCount(below, 0));
  }

  /** The row's values in the numeric columns, or nothing unless all are integers. */
  private static List<Long> integers(FirstLines sample, GridLine row, boolean skipFirst) {
    List<Long> values = new ArrayList<>();
    for (int cell = sample.numeric.nextSetBit(skipFirst ? 1 : 0);
        cell >= 0;
        cell = sample.numeric.nextSetBit(cell + 1)) {
      Long value = row.integer(cell);
      if (value == null) {
        return List.of();
      }
      values.add(value);
    }
    return values;
  }

  private static boolean areYears(List<Long> values) {
    return !values.isEmpty()
        && Collections.min(values) >= FIRST_YEAR
        && Collections.max(values) <= LAST_YEAR;
  }

  private static boolean isMonotonic(List<Long> values) {
    int direction = 0;
    for (int i = 1; i < values.size(); i++) {
      direction += Long.signum(values.get(i) - values.get(i - 1));
    }
    return Math.abs(direction) == values.size() - 1;
  }

  private static boolean isEven(List<Long> values) {
    for (int i = 2; i < values.size(); i++) {
      if (values.get(i) - values.get(i - 1) != values.get(1) - values.get(0)) {
        return false;
      }
    }
    return !values.isEmpty();
  }
}
