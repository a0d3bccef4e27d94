package org.agecmpc.internal.query;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.party.WrongAnswerException;
import org.agecmpc.internal.relation.RowCircuit;
import org.agecmpc.internal.relation.TagBook;
import org.agecmpc.internal.table.Attribute;

/** What the steps that match and fold rows by their keys take, and the check of those keys. */
final class KeyedSteps {
  /**
   * A row's hash, its tag and that tag's index, its class and its place, and the notes of those.
   */
  private static final int BYTES_PER_TAG = 64;

  private static final int BYTES_PER_PAIR = 28;

  /** A batch of AES's state, and the messages in hand. */
  private static final long TAGGING_BYTES = 32L << 20;

  private final Summary summary;

  KeyedSteps(Summary summary) {
    this.summary = summary;
  }

  /** The most rows of each table of each domain. */
  Map<Integer, List<Integer>> domains() {
    return summary.tagged().stream()
        .collect(
            Collectors.groupingBy(
                node -> node.request().domain(),
                TreeMap::new,
                Collectors.mapping(
                    node -> Math.toIntExact(Bounds.mostRows(node)), Collectors.toList())));
  }

  /** The tags, which only the first question on the same tables and keys pays for. */
  Cost ofTags(Traffic traffic) {
    long sent = domains().values().stream().mapToLong(traffic::tags).sum();
    for (Relation.Tagged node : summary.tagged()) {
      long keys = node.schema().attributes().stream().filter(Attribute.KEY::equals).count();
      sent += keys * traffic.travellingKeys(Bounds.mostRows(node));
    }
    return new Cost(sent, 0, 0);
  }

  /** All else up to the table that the summary reads, but for the last steps on its rows. */
  Cost cost(Traffic traffic) {
    long sent = 0;
    long scratch = 0;
    for (Relation.Tagged node : summary.tagged()) {
      long rows = Bounds.mostRows(node);
      int width = node.schema().width();
      sent += traffic.shuffle(rows * width) + traffic.deal(rows * width);
      scratch += 2 * Spill.diskBytes(traffic.basis().primes(), rows, width);
    }
    for (Relation node : summary.input().all().toList()) {
      long rows = node.inputs().stream().mapToLong(Bounds::mostRows).sum();
      if (node instanceof Relation.PerKey fold) {
        sent += fold.folding().bytes(traffic, rows);
      } else if (node instanceof Relation.KeyJoin join) {
        for (RowCircuit circuit : join.merge().circuits(join.partners())) {
          sent +=
              Cost.ofCircuit(
                  traffic,
                  circuit,
                  1 + join.left().schema().width() + join.right().schema().width(),
                  join.mostPairs());
        }
      }
      for (Relation input : NodeTables.startsRows(node) ? node.inputs() : List.<Relation>of()) {
        // These read their input twice.
        boolean twice =
            (node instanceof Relation.PerKey fold && fold.folding().keyless())
                || (node instanceof Relation.KeyJoin join && !join.merge().circuits(1).isEmpty());
        sent += (twice ? 2 : 1) * Cost.ofRows(traffic, input, Bounds.mostRows(input));
      }
    }
    return new Cost(
        sent, summary.tagged().isEmpty() ? 0 : traffic.workers() * Integer.BYTES, scratch);
  }

  long heap(Basis basis) {
    long held = 0;
    long run = 0;
    for (Relation.Tagged node : summary.tagged()) {
      long rows = Bounds.mostRows(node);
      int width = node.schema().width();
      held += rows * BYTES_PER_TAG + 2 * Spill.heapBytes(basis.primes(), rows, width);
      run =
          Math.max(
              run,
              Math.min(TAGGING_BYTES, rows << 10)
                  + Math.min(rows * width, Math.max(rows, TagBook.RUN_CELLS)) * Integer.BYTES);
    }
    return held
        + run
        + summary.input().all(Relation.KeyJoin.class).stream()
            .mapToLong(join -> join.mostPairs() * BYTES_PER_PAIR)
            .sum();
  }

  /**
   * Goes on if no key has too many rows.
   *
   * @param verdict 0, or the position from 1 of the tagged table that has one
   */
  void require(int verdict) {
    List<Relation.Tagged> all = summary.tagged();
    if (verdict < 0 || verdict > all.size()) {
      throw new WrongAnswerException(OptionalInt.empty());
    } else if (verdict > 0) {
      throw new BadInputException(
          "a key of %s has more rows than its schema states, as after an append, so nothing was released; its owners must publish all rows of a key together, or raise its rows-per-value"
              .formatted(all.get(verdict - 1).request().name()));
    }
  }
}
