package org.agecmpc.internal.net.ledger;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.mpc.Epsilon;

/**
 * What a query's noise takes of its owners' budgets, in thousandths of ε.
 *
 * @param cost 0 for a query without noise
 * @param budgets by "DATASET/SOURCE", the totals of those owners that have one; none without noise
 */
public record NoisePrice(String id, int cost, SortedMap<String, Integer> budgets) {
  public static NoisePrice of(Query query) {
    int cost = query.file().noiseCost();
    SortedMap<String, Integer> budgets = new TreeMap<>();
    if (cost > 0) {
      query.datasets().forEach(dataset -> budgets.putAll(budgetsOf(dataset)));
    }
    return new NoisePrice(query.id(), cost, budgets);
  }

  /** An owner whose uploads have several totals has the lowest. */
  static SortedMap<String, Integer> budgetsOf(Dataset dataset) {
    SortedMap<String, Integer> budgets = new TreeMap<>();
    for (Upload upload : dataset.uploads()) {
      upload
          .policy()
          .epsilon()
          .ifPresent(total -> budgets.merge(upload.payer(), total.thousandths(), Math::min));
    }
    return budgets;
  }

  /**
   * Refuses a query that would take an owner past its budget.
   *
   * @param spent by their ids, what that owner's queries have spent
   */
  public void requireWithin(String payer, Map<String, Integer> spent) {
    if (exceeds(payer, spent)) {
      throw new RefusedException(
          "the policy of %s has epsilon = %s, of which %s is left, and this query needs %s; nothing was spent. Ask with less, or have its owner %s publish again with a higher total"
              .formatted(
                  payer.substring(0, payer.indexOf('/')),
                  Epsilon.decimal(budgets.getOrDefault(payer, 0)),
                  Epsilon.decimal(Math.max(0, left(payer, spent))),
                  Epsilon.decimal(cost),
                  payer.substring(payer.indexOf('/') + 1)));
    }
  }

  /** Whether it would, beside some others. */
  public boolean exceeds(String payer, Map<String, Integer> spent) {
    return cost > left(payer, spent);
  }

  private long left(String payer, Map<String, Integer> spent) {
    return budgets.getOrDefault(payer, 0)
        - spent.entrySet().stream()
            .filter(one -> !one.getKey().equals(id))
            .mapToLong(Map.Entry::getValue)
            .sum();
  }
}
