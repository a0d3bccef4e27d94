package org.agecmpc.internal.table.plain;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.util.Arrays;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.jspecify.annotations.Nullable;

/** A matrix in memory. Its cells may be private, so it prints only its shape. */
public final class Cells implements Matrix {
  /** Finds one cell. */
  private interface Lookup {
    BigDecimal get(int row, int column);
  }

  private final int rows;
  private final int columns;
  private final Lookup lookup;

  /** The cells as they were given, if they are binary floats. */
  final double @Nullable [][] floats;

  private Cells(Object[] cells, Lookup lookup, double @Nullable [][] floats) {
    this.rows = cells.length;
    this.columns = rows == 0 ? 0 : Array.getLength(cells[0]);
    this.lookup = lookup;
    this.floats = floats;
    if (columns == 0) {
      throw new BadInputException("a matrix needs at least one row and one column");
    }
    for (int row = 1; row < rows; row++) {
      int length = Array.getLength(cells[row]);
      if (length != columns) {
        throw new BadInputException(
            "row " + (row + 1) + " has " + length + " cells, but row 1 has " + columns);
      }
    }
  }

  public static Matrix of(long[][] rows) {
    long[][] copy = Arrays.stream(rows).map(long[]::clone).toArray(long[][]::new);
    return new Cells(copy, (row, column) -> BigDecimal.valueOf(copy[row][column]), null);
  }

  public static Matrix of(BigDecimal[][] rows) {
    BigDecimal[][] copy = Arrays.stream(rows).map(BigDecimal[]::clone).toArray(BigDecimal[][]::new);
    return new Cells(copy, (row, column) -> copy[row][column], null)
        .requireAll((row, column) -> copy[row][column] != null, "null");
  }

  public static Matrix of(double[][] rows) {
    double[][] copy = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    return new Cells(copy, (row, column) -> BigDecimal.valueOf(copy[row][column]), copy)
        .requireAll((row, column) -> Double.isFinite(copy[row][column]), "NaN or infinity");
  }

  /** Tests one cell. */
  private interface Check {
    boolean holds(int row, int column);
  }

  private Cells requireAll(Check check, String otherwise) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        if (!check.holds(row, column)) {
          throw new BadInputException(
              "row "
                  + (row + 1)
                  + ", column "
                  + (column + 1)
                  + ": "
                  + otherwise
                  + " is not a number");
        }
      }
    }
    return this;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public BigDecimal get(int row, int column) {
    return lookup.get(row, column);
  }

  @Override
  public String toString() {
    return "Matrix[" + rows + "x" + columns + "]";
  }
}
