package org.agecmpc.internal.mpc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the order of distinct keys that are in a random order already, by opening comparisons. All
 * runs of one level are compared with their first rows at once.
 */
final class Quicksort {
  private final Evaluator evaluator;
  private final int width;
  private final int lanes;
  private final int[] order;

  /**
   * The unplaced rows' shares, run after run: an array for each 32 planes, and then their numbers.
   */
  private int[][] rows;

  /** For each run, its length and the rank of its least row. */
  private int[] runs;

  private int runCount;
  private int unplaced;

  private Quicksort(Evaluator evaluator, Bits keys) {
    this.evaluator = evaluator;
    List<int[]> planes = evaluator.run(keys).stream().flatMap(Arrays::stream).toList();
    width = keys.width();
    lanes = planes.size() / Math.max(1, width);
    order = new int[keys.rows()];
    rows = new int[BitPlanes.words(planes.size()) + 1][];
    for (int at = 0; at < planes.size(); at += Integer.SIZE) {
      List<int[]> some = planes.subList(at, Math.min(planes.size(), at + Integer.SIZE));
      rows[at / Integer.SIZE] = BitPlanes.values(some, order.length);
    }
    rows[rows.length - 1] = IntStream.range(0, order.length).toArray();
    runs = new int[] {order.length, 0};
    runCount = 1;
    unplaced = order.length < 2 ? 0 : order.length;
  }

  /** Returns the row of each rank. */
  static int[] order(Evaluator evaluator, Bits keys) {
    Quicksort sort = new Quicksort(evaluator, keys);
    while (sort.unplaced > 0) {
      sort.partition(sort.compareWithPivots());
      evaluator.progress(1 - (double) sort.unplaced / keys.rows());
    }
    return sort.order;
  }

  private int[] compareWithPivots() {
    int[][] pivots = new int[rows.length - 1][unplaced];
    for (int word = 0; word < pivots.length; word++) {
      Loops.spreadFirsts(rows[word], runs, runCount, pivots[word]);
    }
    return evaluator.open(bits(rows).isLessThan(bits(pivots)), Fact.NOISE);
  }

  private Bits bits(int[][] words) {
    List<int[]> planes = new ArrayList<>();
    for (int word = 0; word < rows.length - 1; word++) {
      planes.addAll(Arrays.asList(BitPlanes.of(words[word], unplaced)));
    }
    List<BitGate> gates = new ArrayList<>();
    for (int bit = 0; bit < width; bit++) {
      gates.add(BitGate.leaf(planes.subList(bit * lanes, (bit + 1) * lanes).toArray(int[][]::new)));
    }
    return new Bits(unplaced, gates, false);
  }

  /** Splits each run around its first row, and keeps the parts' rows in their random order. */
  private void partition(int[] less) {
    int[] numbers = rows[rows.length - 1];
    int[] sources = new int[unplaced + 1];
    int[] before = runs;
    int count = runCount;
    runs = new int[4 * count];
    runCount = 0;
    unplaced = 0;
    for (int run = 0, first = 0; run < count; first += before[2 * run++]) {
      int end = first + before[2 * run];
      int rank = before[2 * run + 1];
      int lower = Loops.collect(less, 1, first + 1, end, sources, unplaced);
      keep(lower, rank, numbers, sources);
      order[rank + lower] = numbers[first];
      keep(
          Loops.collect(less, 0, first + 1, end, sources, unplaced),
          rank + lower + 1,
          numbers,
          sources);
    }
    int[] kept = Arrays.copyOf(sources, unplaced);
    int[][] moved = new int[rows.length][unplaced];
    for (int word = 0; word < rows.length; word++) {
      Strides.gather(rows[word], kept, moved[word]);
    }
    rows = moved;
  }

  /** Makes the rows that were collected last a run, or places a single one. */
  private void keep(int length, int rank, int[] numbers, int[] sources) {
    if (length == 1) {
      order[rank] = numbers[sources[unplaced]];
    } else if (length > 1) {
      runs[2 * runCount] = length;
      runs[2 * runCount++ + 1] = rank;
      unplaced += length;
    }
  }

  private static final class Loops {
    static void spreadFirsts(int[] cells, int[] runs, int count, int[] into) {
      for (int run = 0, first = 0; run < count; first += runs[2 * run++]) {
        Arrays.fill(into, first, first + runs[2 * run], cells[first]);
      }
    }

    /** Lists the positions that have one answer, and returns their number. */
    static int collect(int[] answers, int wanted, int from, int to, int[] into, int at) {
      int next = at;
      for (int i = from; i < to; i++) {
        into[next] = i;
        next += answers[i] ^ wanted ^ 1;
      }
      return next - at;
    }
  }
}
