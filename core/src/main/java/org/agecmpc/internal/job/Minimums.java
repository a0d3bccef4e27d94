package org.agecmpc.internal.job;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.mpc.MinimumCount;

/**
 * The minimum counts of a question. Owners count people, and workers can only count rows. So where
 * a person may have m rows, k people take (k − 1)·m + 1 rows.
 *
 * @param rows the fewest behind a released number
 * @param keys the fewest that must match in a join
 */
public record Minimums(int rows, int keys) {

  /**
   * The strictest of what the analyst and the owners ask.
   *
   * @param joinedOn for a join, the position of each input's key among its keys
   * @param repeating the input of a join that repeats keys
   * @param repeats how often it may
   */
  static Minimums of(
      Question question,
      List<StoredInput> inputs,
      List<Integer> joinedOn,
      OptionalInt repeating,
      int repeats) {
    int asked = question.minCount().orElse(Options.defaults().minCount());
    long rows = asked;
    long keys = asked;
    for (int at = 0; at < inputs.size(); at++) {
      StoredInput input = inputs.get(at);
      long each =
          (long) input.schema().rowsPerPerson() * (repeating.orElse(at) == at ? 1 : repeats);
      long needed = Math.multiplyExact(input.people() - 1, Math.min(each, Integer.MAX_VALUE)) + 1;
      if (needed > MinimumCount.LIMIT && question.task() instanceof Task.Stats) {
        throw new RefusedException(
            "a person of %s may have %s rows here, so its min-count of %s takes %s rows, and the limit is %s; its owner can lower min-count, or the repeating table can have fewer rows for a key"
                .formatted(
                    input.schema().name(), each, input.people(), needed, MinimumCount.LIMIT));
      }
      rows = Math.max(rows, Math.min(needed, MinimumCount.LIMIT));
      // Of any key but the first, a person may have another value in each row.
      long values =
          joinedOn.isEmpty() || joinedOn.get(at) == 0 ? 1 : input.schema().rowsPerPerson();
      keys = Math.max(keys, (input.people() - 1) * values + 1);
    }
    return new Minimums((int) rows, (int) Math.min(keys, Integer.MAX_VALUE));
  }
}
