package org.agecmpc.internal.matrix;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.agecmpc.internal.coded.expression.ColumnOrder;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Extent;

/**
 * What is public about one node.
 *
 * @param open whether it is made of public matrices without a product or a step, so that every
 *     worker has its cells
 */
record Facts(Extent extent, List<String> rowNames, List<String> columnNames, boolean open) {
  static Facts of(List<Column> columns, List<String> names, boolean open) {
    return new Facts(Extent.of(columns), List.of(), names, open);
  }

  /** Of any node but a name, from those of its operands. */
  static Facts of(Expr node, List<Facts> operands, ColumnOrder order) {
    if (operands.isEmpty()) {
      return new Facts(Extent.of(BigDecimal.ONE), List.of(), List.of(), true);
    }
    Facts a = operands.get(0);
    if (node instanceof Expr.Transpose) {
      return new Facts(
          a.extent.transpose(),
          /* rowNames= */ a.columnNames,
          /* columnNames= */ a.rowNames,
          a.open);
    } else if (node instanceof Expr.Scaled scaled) {
      return new Facts(
          a.extent.timesEntries(Extent.of(scaled.factor())), a.rowNames, a.columnNames, a.open);
    } else if (node instanceof Expr.Step step) {
      return new Facts(
          after(step, a.extent),
          a.rowNames,
          step instanceof Expr.Argmax ? List.of() : a.columnNames,
          false);
    }
    Facts b = operands.get(1);
    boolean open = a.open && b.open && !Program.isKept(node);
    if (node instanceof Expr.Stack stack) {
      return stacked(stack, a, b, order);
    } else if (node instanceof Expr.Times times && !times.entrywise()) {
      order.compare(a.columnNames, b.rowNames);
      return new Facts(
          a.extent.transpose().transposeTimes(b.extent, times.left().shape().columns()),
          a.rowNames,
          b.columnNames,
          open);
    }
    Extent extent =
        node instanceof Expr.Sum
            ? a.extent.plus(b.extent, node.shape().rows(), node.shape().columns())
            : a.extent.timesEntries(b.extent);
    return new Facts(
        extent,
        order.either(a.rowNames, b.rowNames),
        order.either(a.columnNames, b.columnNames),
        open);
  }

  private static Facts stacked(Expr.Stack stack, Facts a, Facts b, ColumnOrder order) {
    Expr.Shape first = stack.first().shape();
    Expr.Shape second = stack.second().shape();
    return stack.vertical()
        ? new Facts(
            a.extent.above(b.extent, first.rows(), second.rows(), first.columns()),
            ColumnOrder.joined(a.rowNames, b.rowNames),
            order.either(a.columnNames, b.columnNames),
            a.open && b.open)
        : new Facts(
            a.extent.beside(b.extent, first.rows(), first.columns(), second.columns()),
            order.either(a.rowNames, b.rowNames),
            ColumnOrder.joined(a.columnNames, b.columnNames),
            a.open && b.open);
  }

  /** However little the inputs were rounded, that can tip a step to its next value. */
  private static Extent after(Expr.Step step, Extent operand) {
    BigDecimal tips = BigDecimal.valueOf(operand.error().signum());
    if (step instanceof Expr.Relu) {
      return operand;
    } else if (step instanceof Expr.Rounded rounded) {
      int decimals = rounded.decimals();
      return Extent.of(
          Math.min(decimals, operand.decimals()),
          operand.magnitude().setScale(decimals, RoundingMode.CEILING),
          operand.error().add(tips.movePointLeft(decimals)));
    } else if (step instanceof Expr.Compared) {
      return Extent.of(0, BigDecimal.ONE, tips);
    }
    int columns = step.operand().shape().columns();
    return Extent.of(
        0, BigDecimal.valueOf(columns), tips.multiply(BigDecimal.valueOf(columns - 1L)));
  }
}
