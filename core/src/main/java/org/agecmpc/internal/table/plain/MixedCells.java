package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.jspecify.annotations.Nullable;

/** A table in memory whose cells may also be levels or missing. It prints only its shape. */
public final class MixedCells implements Matrix {
  /** Each cell is a BigDecimal, a Double, a String or null. */
  private final @Nullable Object[][] cells;

  private MixedCells(@Nullable Object[][] rows) {
    if (rows.length == 0 || rows[0].length == 0) {
      throw new BadInputException("a matrix needs at least one row and one column");
    }
    cells = new @Nullable Object[rows.length][rows[0].length];
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != columns()) {
        throw new BadInputException(
            "row %s has %s cells, but row 1 has %s"
                .formatted(row + 1, rows[row].length, columns()));
      }
      for (int column = 0; column < columns(); column++) {
        cells[row][column] = plain(rows[row][column], row, column);
      }
    }
  }

  public static Matrix of(@Nullable Object[][] rows) {
    return new MixedCells(rows);
  }

  private static @Nullable Object plain(@Nullable Object cell, int row, int column) {
    if (cell == null || cell instanceof BigDecimal || cell instanceof Double) {
      return cell;
    } else if (cell instanceof Float single) {
      return single.doubleValue();
    } else if (cell instanceof Long
        || cell instanceof Integer
        || cell instanceof Short
        || cell instanceof Byte
        || cell instanceof BigInteger) {
      return new BigDecimal(cell.toString());
    } else if (cell instanceof CharSequence
        || cell instanceof Boolean
        || cell instanceof LocalDate) {
      return cell.toString();
    } else if (cell instanceof Enum<?> level) {
      return level.name();
    }
    throw refusal(
        row, column, "a " + cell.getClass().getName() + " is no cell; give a number or a string");
  }

  private static BadInputException refusal(int row, int column, String cause) {
    return new BadInputException("row " + (row + 1) + ", column " + (column + 1) + ": " + cause);
  }

  /** A BigDecimal, a Double, a String or null. */
  @Nullable Object cell(int row, int column) {
    return cells[row][column];
  }

  @Override
  public int rows() {
    return cells.length;
  }

  @Override
  public int columns() {
    return cells[0].length;
  }

  @Override
  public BigDecimal get(int row, int column) {
    Object cell = cells[row][column];
    if (cell instanceof BigDecimal number) {
      return number;
    } else if (cell instanceof Double binary && Double.isFinite(binary)) {
      return BigDecimal.valueOf(binary);
    }
    throw refusal(row, column, "the cell is not a number");
  }

  @Override
  public String toString() {
    return "Matrix[" + rows() + "x" + columns() + "]";
  }
}
