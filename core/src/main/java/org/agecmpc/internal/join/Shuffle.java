package org.agecmpc.internal.join;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.party.Context;

/**
 * One table's secret order: the resharing shuffle of Laur, Willemson and Zhang (2011). Each group
 * of z + 1 workers in turn holds the table as a sum of terms, and permutes them by a seed of its
 * own. Any z workers miss one of these permutations, so to them the order is uniform.
 *
 * <p>Successive groups differ in one worker. The one who leaves adds a mask for each who stays, who
 * subtracts it, and sends its term to the one who enters. That one and z − 1 others lack one of the
 * z masks, so nothing leaks but the table's size.
 */
final class Shuffle {
  private final Committee committee;
  private final List<Integer> passes;
  private final int rows;
  private final Map<Integer, KeyStream> permutations = new HashMap<>();

  /** Draws a new order. */
  Shuffle(Committee committee, int rows) {
    this(committee, committee.passes(), rows);
  }

  private Shuffle(Committee committee, List<Integer> passes, int rows) {
    this.committee = committee;
    this.passes = passes;
    this.rows = rows;
    for (int group : passes) {
      if (committee.isIn(group)) {
        permutations.put(group, committee.context().entropy().expand(committee.seedOf(group)));
      }
    }
  }

  /** Draws a new order whose passes run backwards, so that it starts where another shuffle ends. */
  static Shuffle backwards(Committee committee, int rows) {
    List<Integer> passes = new ArrayList<>(committee.passes());
    Collections.reverse(passes);
    return new Shuffle(committee, passes, rows);
  }

  /** The group that holds the terms in the end. */
  int lastGroup() {
    return passes.get(passes.size() - 1);
  }

  /**
   * Puts some columns in this order, with new masks.
   *
   * @param terms row by row: the first group's terms before, and the last group's after. What other
   *     workers hold there means nothing.
   */
  void apply(Alphabet alphabet, int[] terms, int width, DoubleConsumer progress) {
    for (int pass = 0; pass < passes.size(); pass++) {
      if (pass > 0) {
        handOver(passes.get(pass - 1), passes.get(pass), alphabet, terms, rows * width);
      }
      KeyStream seed = permutations.get(passes.get(pass));
      if (seed != null) {
        Permutation.apply(seed, terms, rows, width);
      }
      progress.accept((pass + 1.0) / passes.size());
    }
  }

  private void handOver(int from, int to, Alphabet alphabet, int[] terms, int cells) {
    Context context = committee.context();
    int leaving = Integer.numberOfTrailingZeros(from & ~to);
    int entering = Integer.numberOfTrailingZeros(to & ~from);
    for (int at = 0; at < cells; at += Alphabet.CELLS) {
      int length = Math.min(Alphabet.CELLS, cells - at);
      if (committee.self() == leaving) {
        for (int staying : committee.others(from)) {
          alphabet.mask(committee.sharedWith(staying), 1, terms, at, length);
        }
        alphabet.send(context, committee.party(entering), terms, at, length);
      } else if (committee.self() == entering) {
        alphabet.receive(context, committee.party(leaving), terms, at, length);
      } else if (committee.isIn(from)) {
        alphabet.mask(committee.sharedWith(leaving), -1, terms, at, length);
      }
    }
  }
}
