package org.agecmpc.internal.stats;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The columns of one fit, by their numbers in {@link Terms#names}.
 *
 * @param response what the target is called
 * @param target its column; of a category, the second level's
 * @param reversed whether the fit is of 1 minus that column
 * @param event the level that counts as yes, if the target is a category or an event was chosen
 * @param references by category, the level that has no term
 */
public record Design(
    String response,
    int target,
    boolean reversed,
    Optional<String> event,
    List<Integer> predictors,
    Map<String, String> references) {
  /** The event of a column of zeros and ones. */
  public static final String ONE = "1";
}
