package org.agecmpc.internal.number;

import java.math.BigDecimal;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Matrix} as a table. Its row names, if asked for, are the keys. */
public final class MatrixTable implements Table {
  private final String name;
  private final Matrix matrix;
  private final List<String> keys;
  private final double @Nullable [][] floats;
  private int next;

  public MatrixTable(String name, Matrix matrix, boolean keyed) {
    this.name = name;
    this.matrix = matrix;
    this.keys = keyed ? matrix.rowNames() : List.of();
    Matrix cells = matrix instanceof Labelled labelled ? labelled.cells() : matrix;
    this.floats = cells instanceof Cells stored ? stored.floats : null;
    if (matrix.rows() < 1 || matrix.columns() < 1) {
      throw new BadInputException(name + " needs at least one row and one column");
    }
    if (keyed && keys.size() != matrix.rows()) {
      throw new BadInputException(
          name + " has no keys to check; give it one per row with Matrix.withRowNames");
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int columns() {
    return matrix.columns();
  }

  @Override
  public List<String> columnNames() {
    return matrix.columnNames();
  }

  @Override
  public void read(Rows batch) {
    for (; !batch.isFull() && next < matrix.rows(); next++) {
      for (int column = 0; column < batch.columns(); column++) {
        int cell = batch.size() * batch.columns() + column;
        if (floats != null) {
          batch.setBinary(cell, floats[next][column]);
        } else {
          batch.set(cell, checked(column));
        }
      }
      if (!keys.isEmpty()) {
        batch.setKey(batch.size(), keys.get(next));
      }
      batch.addRows(1);
    }
  }

  private BigDecimal checked(int column) {
    BigDecimal value = matrix.get(next, column);
    if (Math.abs((long) value.scale()) > Rows.MAX_SCALE) {
      throw new BadInputException(
          name
              + " row "
              + (next + 1)
              + ", column "
              + (column + 1)
              + ": the exponent is past the limit of "
              + Rows.MAX_SCALE);
    }
    return value;
  }
}
