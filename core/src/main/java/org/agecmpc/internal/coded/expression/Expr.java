package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;
import java.util.List;

/** A node of a parsed expression whose shapes are checked. Powers share nodes, so it is a DAG. */
public sealed interface Expr {
  /** The shape of a node. */
  record Shape(int rows, int columns) {
    public Shape transpose() {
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

  /** A node that is no polynomial in its operand, so that it takes whole shares. */
  sealed interface Step extends Expr {
    Expr operand();
  }

  record Relu(Shape shape, Expr operand) implements Step {}

  /** To so many decimals, with halves rounded up. */
  record Rounded(Shape shape, Expr operand, int decimals) implements Step {}

  /** 1 where the operand compares so with zero, and 0 elsewhere. */
  record Compared(Shape shape, Expr operand, Comparison comparison) implements Step {}

  /** For each row its largest column, from 1, and the first among equals. */
  record Argmax(Shape shape, Expr operand) implements Step {}

  /** The nodes that it is made from. */
  default List<Expr> operands() {
    if (this instanceof Step step) {
      return List.of(step.operand());
    } else if (this instanceof Transpose transpose) {
      return List.of(transpose.operand);
    } else if (this instanceof Scaled scaled) {
      return List.of(scaled.operand);
    } else if (this instanceof Sum sum) {
      return List.of(sum.left, sum.right);
    } else if (this instanceof Times times) {
      return List.of(times.left, times.right);
    }
    return this instanceof Stack stack ? List.of(stack.first, stack.second) : List.of();
  }
}
