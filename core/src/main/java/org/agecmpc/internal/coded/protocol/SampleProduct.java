package org.agecmpc.internal.coded.protocol;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Proportions;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;

/** AᵀB of signed 16-bit integers, to count the costs of. It may be too large to run. */
public final class SampleProduct {

  private final int rows;
  private final int left;
  private final int right;
  private final Circuit circuit;

  /** A has so many rows and {@code left} columns, and B as many rows and {@code right} columns. */
  public SampleProduct(int rows, int left, int right) {
    this.rows = rows;
    this.left = left;
    this.right = right;
    this.circuit =
        Circuit.of(
            "A'*B",
            List.of(table("A", rows, left), table("B", rows, right)),
            Map.of(),
            false,
            Economy.NONE);
  }

  private static Declaration table(String name, int rows, int columns) {
    Column column = new Column(0, BigDecimal.valueOf(1 << 15), false);
    return new Declaration(name, rows, Collections.nCopies(columns, column), List.of());
  }

  public Plan plan(Code code) {
    return Plan.unchecked(circuit, code);
  }

  public Proportions proportions() {
    return new Proportions(rows * ((long) left + right), (long) left * right);
  }

  /** The side of both inputs, if they are square. */
  public OptionalInt side() {
    return rows == left && left == right ? OptionalInt.of(rows) : OptionalInt.empty();
  }

  /** Such as "1000 x 8 and 1000 x 3". */
  @Override
  public String toString() {
    return rows + " x " + left + (left == right ? "" : " and " + rows + " x " + right);
  }
}
