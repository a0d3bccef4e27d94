package org.agecmpc.internal.job.planning;

import java.util.Map;
import java.util.Set;

/**
 * Which workers an input's own organisation runs. What it sends those does not leave the house.
 *
 * @param ownWorkers by input; one that is left out runs none
 */
public record Sites(Map<Integer, Set<Integer>> ownWorkers) {

  /** Every party is an organisation of its own. */
  public static final Sites APART = new Sites(Map.of());

  Set<Integer> near(int input) {
    return ownWorkers.getOrDefault(input, Set.of());
  }
}
