package org.agecmpc.internal.net.ledger;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.agecmpc.internal.mpc.Epsilon;

/** What is left of one source's ε. */
public record Balance(String source, BigDecimal total, BigDecimal left) {
  /**
   * That of the source which has least left, if any has a budget.
   *
   * @param spent in thousandths, by "DATASET/SOURCE"
   */
  public static Optional<Balance> lowest(Dataset dataset, ToLongFunction<String> spent) {
    return NoisePrice.budgetsOf(dataset).entrySet().stream()
        .map(
            budget ->
                new Balance(
                    budget.getKey().substring(budget.getKey().indexOf('/') + 1),
                    Epsilon.decimal(budget.getValue()),
                    Epsilon.decimal(
                        Math.max(0, budget.getValue() - spent.applyAsLong(budget.getKey())))))
        .min(Comparator.comparing(Balance::left));
  }

  /** Such as "epsilon: 2.5 of 3 is left". */
  public String text(Dataset dataset) {
    return "epsilon: %s of %s is left%s"
        .formatted(left, total, dataset.isFleet() ? " for " + source + ", who has least" : "");
  }
}
