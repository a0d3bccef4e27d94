package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Rows;

/** The matrices that an expression names. */
public final class Names {
  private Names() {}

  static Map<String, Expr.Shape> shapes(List<Declaration> inputs, Map<String, Matrix> known) {
    if (inputs.isEmpty()) {
      throw new BadInputException("the expression needs at least one private input");
    }
    Map<String, Expr.Shape> shapes = new LinkedHashMap<>();
    for (Declaration input : inputs) {
      define(shapes, input.name(), input.rows(), input.columns().size());
    }
    for (Map.Entry<String, Matrix> entry : new TreeMap<>(known).entrySet()) {
      Matrix matrix = entry.getValue();
      if ((long) matrix.rows() * matrix.columns() > Circuit.MAX_PUBLIC_CELLS) {
        throw new BadInputException(
            "the public matrix "
                + entry.getKey()
                + " has more than "
                + Circuit.MAX_PUBLIC_CELLS
                + " cells, which is the limit; pass it as a private input");
      }
      define(shapes, entry.getKey(), matrix.rows(), matrix.columns());
    }
    return shapes;
  }

  private static void define(Map<String, Expr.Shape> shapes, String name, int rows, int columns) {
    if (name.isEmpty() || !new Text(name).name().equals(name)) {
      throw new BadInputException(
          "\""
              + name
              + "\" cannot name an input; use letters, digits and _, starting with a letter");
    }
    if (shapes.put(name, new Expr.Shape(rows, columns)) != null) {
      throw new BadInputException("two inputs are named " + name + "; rename one");
    }
  }

  /** The decimals and the bound of each column of a public matrix. */
  public static List<Column> columnsOf(Matrix matrix) {
    List<Column> columns = new ArrayList<>();
    for (int column = 0; column < matrix.columns(); column++) {
      int decimals = 0;
      BigDecimal bound = BigDecimal.ZERO;
      for (int row = 0; row < matrix.rows(); row++) {
        BigDecimal cell = matrix.get(row, column).stripTrailingZeros();
        if (Math.abs((long) cell.scale()) > Rows.MAX_SCALE) {
          throw new BadInputException(
              "a public matrix has an exponent past the limit of " + Rows.MAX_SCALE);
        }
        decimals = Math.max(decimals, cell.scale());
        bound = bound.max(cell.abs());
      }
      columns.add(new Column(decimals, bound, false));
    }
    return columns;
  }
}
