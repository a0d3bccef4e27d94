package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.matrix.Demand;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.relation.Projected;
import org.agecmpc.internal.relation.RowCircuit;
import org.agecmpc.internal.table.plain.Extent;

/** The pass for primes: what their product must exceed, so that no number wraps around. */
public final class Ranges {
  private Ranges() {}

  /** Of a whole tree, or a refusal if that is past the limit. */
  public static BigInteger of(Release query, int z) {
    BigInteger range;
    if (query.summary() instanceof Summary.Sums sums) {
      range = Bounds.ofSums(sums).shiftLeft(1).max(ofRows(sums.summed()));
    } else if (query.summary() instanceof Summary.Survival curves) {
      range = curves.round().range(z).max(ofRows(curves.input()));
    } else if (query.summary() instanceof Summary.Tabulation table) {
      range = new Tabulator(table).range(z).max(ofRows(table.input()));
    } else if (query.summary() instanceof Summary.Stepwise steps) {
      range = new Demand(steps.program(), z).range();
    } else if (query.summary() instanceof Summary.CohortFit fit) {
      range = fit.plan().range(z).max(ofRows(fit.input()));
    } else if (query.summary() instanceof Summary.ModelFit fit) {
      range = fit.model().range(z).max(ofRows(fit.input()));
    } else {
      // Fewer joined rows need no more primes, and a code's primes always come in the same order.
      return Plan.range(((Summary.MatrixProduct) query.summary()).circuit());
    }
    if (range.bitLength() > Extent.MAX_BITS) {
      throw new BadInputException(
          "the exact sums could need more than %s bits, which is the limit; use fewer decimals (%s)"
              .formatted(Extent.MAX_BITS, Setting.DECIMALS));
    }
    return range;
  }

  /** For the comparisons in a table, or 1 if it has none. */
  static BigInteger ofRows(Relation table) {
    return table.all().flatMap(Ranges::own).reduce(BigInteger.ONE, BigInteger::max);
  }

  private static Stream<BigInteger> own(Relation node) {
    if (node instanceof Relation.Filter filter) {
      return Stream.of(new RowCircuit(filter.condition().columns(filter.schema())).range());
    }
    if (node instanceof Relation.Project project) {
      return Stream.of(
          new RowCircuit(Projected.columns(project.input().schema(), project.outputs())).range());
    }
    if (node instanceof Relation.KeyJoin join) {
      return join.merge().circuits(join.partners()).stream().map(RowCircuit::range);
    }
    if (node instanceof Relation.PerKey fold) {
      return Stream.of(fold.folding().range());
    }
    return Stream.empty();
  }
}
