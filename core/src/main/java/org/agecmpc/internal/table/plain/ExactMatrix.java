package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import org.agecmpc.Matrix;
import org.agecmpc.internal.field.Crt;
import org.agecmpc.internal.field.Field;

/** A result, recovered from its residues. A cell becomes a BigDecimal only when it is asked for. */
public final class ExactMatrix implements IntegerRows {
  private final int rows;
  private final int columns;
  private final Extent extent;
  private final Crt integers;
  private final boolean small;

  private ExactMatrix(int rows, int columns, Extent extent, Crt integers) {
    this.rows = rows;
    this.columns = columns;
    this.extent = extent;
    this.integers = integers;
    this.small = extent.bound().bitLength() < Long.SIZE;
  }

  /** Combines residues, one array per field, which it takes over. */
  public static Matrix of(
      int rows, int columns, Extent extent, List<Field> fields, int[][] residues) {
    for (int prime = 0; prime < residues.length && !extent.isIntegral(); prime++) {
      removeDecimals(fields.get(prime), residues[prime], rows, columns, extent);
    }
    return new ExactMatrix(rows, columns, extent, new Crt(fields, residues, rows * columns));
  }

  /** Presents the residues of one field, which it takes over, as integers from 0 to p−1. */
  public static Matrix modular(int rows, int columns, Field field, int[] residues) {
    for (int cell = 0; cell < rows * columns; cell++) {
      residues[cell] = field.unsigned(residues[cell]);
    }
    Extent extent = Extent.of(BigDecimal.valueOf(field.prime()));
    return of(rows, columns, extent, List.of(field), new int[][] {residues});
  }

  private static void removeDecimals(
      Field field, int[] cells, int rows, int columns, Extent extent) {
    int[] factors = new int[columns];
    for (int column = 0; column < columns; column++) {
      factors[column] = field.power(10, extent.columnScales().get(column));
    }
    for (int row = 0; row < rows; row++) {
      int factor = field.power(10, extent.rowScales().get(row));
      for (int column = 0; column < columns; column++) {
        int cell = row * columns + column;
        cells[cell] = field.multiply(field.multiply(cells[cell], factor), factors[column]);
      }
    }
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  /** Returns a cell with as few decimals as hold it. */
  @Override
  public BigDecimal get(int row, int column) {
    int cell = Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns);
    int scale = extent.rowScales().get(row) + extent.columnScales().get(column);
    BigDecimal value;
    if (small) {
      long[] one = new long[1];
      integers.copy(cell, one, 1);
      value = BigDecimal.valueOf(one[0], scale);
    } else {
      value = new BigDecimal(integers.get(cell), scale);
    }
    if (scale == 0) {
      return value;
    }
    value = value.stripTrailingZeros();
    return value.scale() < 0 ? value.setScale(0, RoundingMode.UNNECESSARY) : value;
  }

  @Override
  public boolean fitsLongs() {
    return small && extent.isIntegral();
  }

  @Override
  public void copyRow(int row, long[] into) {
    integers.copy(row * columns, into, columns);
  }

  @Override
  public String toString() {
    return "Matrix[" + rows + "x" + columns + "]";
  }
}
