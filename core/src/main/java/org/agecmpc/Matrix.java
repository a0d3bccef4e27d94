package org.agecmpc;

import java.math.BigDecimal;
import java.util.List;
import org.agecmpc.internal.table.plain.Cells;
import org.agecmpc.internal.table.plain.Labelled;
import org.agecmpc.internal.table.plain.MixedCells;
import org.jspecify.annotations.Nullable;

/**
 * A table of exact decimal numbers. Rows and columns are numbered from 0.
 *
 * <p>Use the factories for data in memory, or implement the interface to supply cells on demand: an
 * input is read once, row by row.
 */
public interface Matrix {
  /** Returns the number of rows. */
  int rows();

  /** Returns the number of columns. */
  int columns();

  /** Returns one cell. */
  BigDecimal get(int row, int column);

  /** Returns one name per column, or an empty list. */
  default List<String> columnNames() {
    return List.of();
  }

  /** Returns one name per row, or an empty list. */
  default List<String> rowNames() {
    return List.of();
  }

  /** Returns the same cells with named columns. */
  default Matrix withColumnNames(String... names) {
    return Labelled.of(this, rowNames(), List.of(names));
  }

  /** Returns the same cells with named rows. The names are the keys, where keys are checked. */
  default Matrix withRowNames(List<String> names) {
    return Labelled.of(this, names, columnNames());
  }

  /** Returns a copy of the cells, row by row. */
  default BigDecimal[][] toArray() {
    BigDecimal[][] cells = new BigDecimal[rows()][columns()];
    for (int row = 0; row < cells.length; row++) {
      for (int column = 0; column < cells[row].length; column++) {
        cells[row][column] = get(row, column);
      }
    }
    return cells;
  }

  /**
   * Copies rows whose cells are numbers, booleans, strings or enum constants, or null or NaN where
   * one is missing. As a private input, true and false are 1 and 0, and strings are the levels of
   * {@link Options#withCategories}. {@link #get} throws {@link BadInputException} for a cell that
   * is not a number.
   */
  static Matrix ofCells(@Nullable Object[][] rows) {
    return MixedCells.of(rows);
  }

  /** Copies rows of integers. */
  static Matrix of(long[][] rows) {
    return Cells.of(rows);
  }

  /** Copies rows of decimals, which are used exactly. */
  static Matrix of(BigDecimal[][] rows) {
    return Cells.of(rows);
  }

  /**
   * Copies rows of binary floats. As a private input, each column is rounded to 12 significant
   * digits of its largest value, and the result reports the worst error that this can cause.
   */
  static Matrix of(double[][] rows) {
    return Cells.of(rows);
  }
}
