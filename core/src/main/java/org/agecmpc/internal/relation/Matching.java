package org.agecmpc.internal.relation;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Tagger;

/** The inner join of the tags, in the clear. Every worker finds the same rows in the same order. */
final class Matching {
  private final JoinVerdict verdict;
  private final int[][] rows;

  private final IntSummaryStatistics rowsPerKey;

  private Matching(JoinVerdict refusal) {
    this(refusal, new int[0][], new IntSummaryStatistics());
  }

  private Matching(JoinVerdict verdict, int[][] rows, IntSummaryStatistics rowsPerKey) {
    this.verdict = verdict;
    this.rows = rows;
    this.rowsPerKey = rowsPerKey;
  }

  /**
   * Looks each row of one input, the repeating one if there is one, up in all others.
   *
   * @param tagsOf asked once for each input, so that only two inputs' tags are held at a time
   */
  static Matching of(int inputs, OptionalInt repeating, int minCount, IntFunction<int[]> tagsOf) {
    int leading = repeating.orElse(0);
    int[] tags = tagsOf.apply(leading);
    if (repeating.isEmpty() && new TagIndex(tags).repeats()) {
      return new Matching(JoinVerdict.repeatedKey(leading));
    }
    int[][] rows = new int[inputs][];
    rows[leading] = IntStream.range(0, tags.length / Tagger.INTS).toArray();
    for (int input = 0; input < inputs; input++) {
      if (input != leading) {
        TagIndex index = new TagIndex(tagsOf.apply(input));
        if (index.repeats()) {
          return new Matching(JoinVerdict.repeatedKey(input));
        }
        int[] found = index.find(tags, rows[leading]);
        rows[input] = found;
        for (int earlier = 0; earlier < inputs; earlier++) {
          if (earlier <= input || earlier == leading) {
            rows[earlier] = whereFound(rows[earlier], found);
          }
        }
      }
    }
    // One person's many visits are still one person, so the minimum counts keys.
    int[] unique = rows[leading == 0 ? 1 : 0];
    int[] counts = new int[Arrays.stream(unique).max().orElse(0) + 1];
    for (int row : unique) {
      counts[row]++;
    }
    IntSummaryStatistics keys =
        Arrays.stream(counts).filter(count -> count > 0).summaryStatistics();
    return keys.getCount() < Math.max(1, minCount)
        ? new Matching(JoinVerdict.TOO_FEW)
        : new Matching(JoinVerdict.matched(rows[leading].length), rows, keys);
  }

  private static int[] whereFound(int[] rows, int[] found) {
    int[] kept = new int[rows.length];
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      kept[count] = rows[i];
      count += found[i] == TagIndex.ABSENT ? 0 : 1;
    }
    return Arrays.copyOf(kept, count);
  }

  JoinVerdict verdict() {
    return verdict;
  }

  /** For each row of the join, its position in an input's shuffled table. */
  int[] rowsOf(int input) {
    return rows[input];
  }

  /** The number of different keys that match. */
  int keys() {
    return (int) rowsPerKey.getCount();
  }

  /** The most rows of the join that share a key. */
  int mostRepeats() {
    return rowsPerKey.getMax();
  }
}
