package org.agecmpc.internal.query;

import java.util.List;
import org.agecmpc.internal.relation.Scalar;

/** One function of one number in each row. */
public record Measure(AggregateFunction function, Scalar operand) {
  List<Scalar> summands() {
    return function.summands(operand);
  }
}
