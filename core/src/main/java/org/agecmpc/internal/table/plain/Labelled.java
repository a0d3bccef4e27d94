package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;

/** A matrix under other row and column names. */
public record Labelled(Matrix cells, List<String> rowNames, List<String> columnNames)
    implements IntegerRows {

  /** Names the rows and columns; an empty list leaves them unnamed. */
  public static Matrix of(Matrix matrix, List<String> rowNames, List<String> columnNames) {
    requireCount(rowNames, matrix.rows(), "rows");
    requireCount(columnNames, matrix.columns(), "columns");
    Matrix cells = matrix instanceof Labelled labelled ? labelled.cells : matrix;
    return new Labelled(cells, List.copyOf(rowNames), List.copyOf(columnNames));
  }

  private static void requireCount(List<String> names, int count, String what) {
    if (!names.isEmpty() && names.size() != count) {
      throw new BadInputException("there are " + names.size() + " names for " + count + " " + what);
    }
  }

  @Override
  public int rows() {
    return cells.rows();
  }

  @Override
  public int columns() {
    return cells.columns();
  }

  @Override
  public BigDecimal get(int row, int column) {
    return cells.get(row, column);
  }

  @Override
  public boolean fitsLongs() {
    return cells instanceof IntegerRows integers && integers.fitsLongs();
  }

  @Override
  public void copyRow(int row, long[] into) {
    ((IntegerRows) cells).copyRow(row, into);
  }

  @Override
  public String toString() {
    return "Matrix[" + rows() + "x" + columns() + "]";
  }
}
