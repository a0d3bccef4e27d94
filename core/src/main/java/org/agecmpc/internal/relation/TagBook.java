package org.agecmpc.internal.relation;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.ColumnRun;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.RowSelection;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.Tagger;
import org.jspecify.annotations.Nullable;

/**
 * Shuffles tables, opens the tags of one key of each, and puts their rows in the order of those, as
 * by Laur, Talviste and Willemson (2013). Tags of one domain are under one AES key.
 *
 * <p>The workers learn which rows of a domain have equal keys, in orders that no z of them know. A
 * table's other keys go through the shuffle as shares, so they can be tagged later, after another
 * shuffle and in another domain, without showing which rows had both.
 *
 * <p>Its {@link #notes} are this worker's seeds of the shuffles, and the classes of equal tags.
 * With those the same workers put other columns of the same tables in the same order, under new
 * masks, and open nothing.
 */
public final class TagBook {
  /** Bounds a worker's memory, whatever the table's width. */
  public static final int RUN_CELLS = 1 << 24;

  /** A key has more rows than its schema states. */
  public static final class Repeats extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Repeats() {}
  }

  /**
   * Which tags to open.
   *
   * @param key an attribute
   * @param mostRepeats the most rows that one key may have
   * @param name what messages call the table
   */
  public record Request(int key, int domain, long mostRepeats, String name) {}

  private record Known(TagIndex index, int offset) {}

  private static final class Domain {
    final Tagger tagger;
    final List<Known> tables = new ArrayList<>();
    int rows;

    Domain(Tagger tagger) {
      this.tagger = tagger;
    }
  }

  private final Evaluator evaluator;
  private final @Nullable ByteBuffer recalled;
  private final Map<Integer, Domain> domains = new HashMap<>();
  private final List<byte[]> written = new ArrayList<>();

  /**
   * Takes the notes of an earlier round of the same workers on the same tables, if all have them.
   */
  public TagBook(Evaluator evaluator, Optional<byte[]> notes) {
    this.evaluator = evaluator;
    this.recalled = notes.map(ByteBuffer::wrap).orElse(null);
  }

  /**
   * Returns a table without a mask in the order of its tags.
   *
   * @param domainRows the most rows of all tables of the domain
   * @throws Repeats at all workers alike
   */
  public SharedTable arrange(SharedTable table, Request request, long domainRows, Spills spills) {
    int rows = Math.toIntExact(table.rows());
    Shuffle shuffle;
    int[] classes;
    if (recalled == null) {
      shuffle = new Shuffle(evaluator, rows);
      Domain domain =
          domains.computeIfAbsent(
              request.domain, unused -> new Domain(new Tagger(evaluator, domainRows)));
      classes =
          rows == 0
              ? new int[0]
              : classes(
                  domain,
                  domain.tagger.tags(request.name, table.key(request.key).terms().get(), shuffle));
      ByteBuffer bytes = ByteBuffer.allocate(rows * Integer.BYTES);
      bytes.asIntBuffer().put(classes);
      written.addAll(List.of(shuffle.seeds(), bytes.array()));
    } else {
      shuffle = Shuffle.recalled(evaluator, rows, recalled);
      classes = new int[rows];
      recalled.asIntBuffer().get(classes);
      recalled.position(recalled.position() + rows * Integer.BYTES);
    }
    int[] order = order(classes, request.mostRepeats);
    int[] sorted = Arrays.stream(order).map(row -> classes[row]).toArray();
    return new Keyed(
        copy(table, shuffle, order, request.name, spills),
        attribute ->
            new SharedKey(
                () -> table.key(attribute).terms().get().shuffled(shuffle).rows(evaluator, order),
                attribute == request.key ? sorted : null));
  }

  private AtRest copy(SharedTable table, Shuffle shuffle, int[] order, String name, Spills spills) {
    int width = table.schema().width();
    Spill arranged = spills.create(order.length, ColumnRun.of(width, order.length, RUN_CELLS));
    if (width > 0 && order.length > 0) {
      evaluator.begin("computing the columns of " + name);
      try (Spill plain = spills.of(evaluator, table)) {
        evaluator.begin("shuffling the rows of " + name);
        new RowSelection(evaluator, shuffle, order, null).copy(plain, arranged);
      }
    }
    return new AtRest(evaluator, table.schema(), arranged, order.length, false);
  }

  /** A class is the number of one row with that tag, in the domain's first table that has it. */
  private static int[] classes(Domain domain, int[] tags) {
    int[] unknown = IntStream.range(0, tags.length / Tagger.INTS).toArray();
    int[] classes = new int[unknown.length];
    domain.tables.add(new Known(new TagIndex(tags), domain.rows));
    domain.rows = Math.addExact(domain.rows, classes.length);
    for (Known table : domain.tables) {
      int[] found = table.index.find(tags, unknown);
      int left = 0;
      for (int at = 0; at < found.length; at++) {
        if (found[at] == TagIndex.ABSENT) {
          unknown[left++] = unknown[at];
        } else {
          classes[unknown[at]] = table.offset + found[at];
        }
      }
      unknown = Arrays.copyOf(unknown, left);
    }
    return classes;
  }

  /** The rows by their classes, by a counting sort. */
  private static int[] order(int[] classes, long mostRepeats) {
    int[] starts = new int[Arrays.stream(classes).max().orElse(0) + 2];
    for (int each : classes) {
      if (++starts[each + 1] > mostRepeats) {
        throw new Repeats();
      }
    }
    for (int at = 1; at < starts.length; at++) {
      starts[at] += starts[at - 1];
    }
    int[] order = new int[classes.length];
    for (int row = 0; row < classes.length; row++) {
      order[starts[classes[row]]++] = row;
    }
    return order;
  }

  /** Ends the tagging, and returns what there is to keep of it: nothing, if all was recalled. */
  public Optional<byte[]> notes() {
    domains.clear();
    if (written.isEmpty()) {
      return Optional.empty();
    }
    ByteBuffer all =
        ByteBuffer.allocate(written.stream().map(bytes -> bytes.length).reduce(0, Math::addExact));
    written.forEach(all::put);
    written.clear();
    return Optional.of(all.array());
  }
}
