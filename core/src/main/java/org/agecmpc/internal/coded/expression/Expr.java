package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;

/** A node of a parsed expression whose shapes are checked. Powers share nodes, so it is a DAG. */
sealed interface Expr {
  /** The shape of a node. */
  record Shape(int rows, int columns) {
    Shape transpose() {
      return new Shape(columns, rows);
    }

    boolean matches(Shape other) {
      return rows == other.rows && columns == other.columns;
    }

    @Override
    public String toString() {
      return rows + "x" + columns;
    }
  }

  Shape shape();

  /** A number. The parser folds it into its neighbours, so none is left in a finished tree. */
  record Scalar(BigDecimal value) implements Expr {
    @Override
    public Shape shape() {
      return new Shape(1, 1);
    }
  }

  /** A private input or a public matrix. */
  record Name(Shape shape, String name) implements Expr {}

  record Ones(Shape shape) implements Expr {}

  record Identity(Shape shape) implements Expr {}

  record Transpose(Shape shape, Expr operand) implements Expr {}

  record Scaled(Shape shape, BigDecimal factor, Expr operand) implements Expr {}

  record Sum(Shape shape, Expr left, Expr right) implements Expr {}

  record Times(Shape shape, Expr left, Expr right, boolean entrywise) implements Expr {}

  record Stack(Shape shape, Expr first, Expr second, boolean vertical) implements Expr {}
}
