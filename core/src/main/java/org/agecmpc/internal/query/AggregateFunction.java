package org.agecmpc.internal.query;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.relation.Scalar;

/**
 * A statistic of a group that follows from its count and from sums over its rows. The master learns
 * those sums, for the groups that reach the minimum count.
 */
public interface AggregateFunction {
  /** What to sum, for a number in each row. */
  List<Scalar> summands(Scalar x);

  /** From the exact sums of those, or nothing if the rows are too few to define it. */
  Optional<BigDecimal> value(long count, List<BigDecimal> sums);
}
