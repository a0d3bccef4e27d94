package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A stable sort of shared rows, after Hamada, Kikuchi, Ikarashi, Chida and Takahashi (2012):
 * shuffle, and then quicksort with opened comparisons. Ties are broken by the secret position from
 * before the shuffle, so all keys differ, and the comparisons show a uniform order and nothing
 * else.
 */
public final class Sorting {
  private Sorting() {}

  /** What the primes' product must exceed, for so many rows with keys within a bound. */
  public static BigInteger range(BigInteger keyBound, long rows, int z) {
    return Division.roughRange(keyBound.max(BigInteger.valueOf(rows)), z);
  }

  /**
   * Sorts rows in ascending order of some columns.
   *
   * @param keys the first decides first
   * @return the keys, and then the other columns
   */
  public static Residues sort(Evaluator evaluator, List<Residues> keys, Residues others) {
    if (keys.stream().anyMatch(key -> key.columns() != 1)) {
      throw new IllegalArgumentException("each key of a sort is one column, unlike " + keys);
    }
    int rows = others.rows();
    Basis basis = others.basis();
    Shuffle shuffle = new Shuffle(evaluator, rows);
    Residues positions =
        Residues.ones(basis.covering(range(BigInteger.ZERO, rows, basis.z())), rows).runningSums();
    Bits first = Conversion.toBits(evaluator, shuffle.apply(positions));
    List<Bits> parts = new ArrayList<>(List.of(first.range(0, first.width() - 1)));
    List<Residues> columns = new ArrayList<>(keys);
    columns.add(others);
    Residues table = shuffle.apply(Residues.beside(columns));
    for (int key = keys.size() - 1; key >= 0; key--) {
      Residues column = table.select(key).within(keys.get(key).bound());
      parts.add(Conversion.toBits(evaluator, column).inOrder());
    }
    int[] order = Quicksort.order(evaluator, Bits.concat(parts));
    int width = table.columns();
    return table.pick(rows, width, (row, column) -> order[row] * width + column);
  }

  /**
   * What a sort by one key sends, for so many columns beside the key. It counts 2n·ln n
   * comparisons, which is four standard deviations above their mean.
   */
  public static long bytes(Traffic traffic, BigInteger keyBound, long rows, int columns) {
    BigInteger last = BigInteger.valueOf(rows);
    Traffic few =
        new Traffic(traffic.basis().covering(range(BigInteger.ZERO, rows, traffic.basis().z())));
    double log = Math.log((double) Math.max(1, rows));
    // Each level of the sort fills up its last words.
    long comparisons = (long) ((2.0 * rows + 4 * Long.SIZE) * log);
    long cells = rows * (columns + 1);
    return few.shuffle(rows)
        + few.deal(rows)
        + traffic.shuffle(cells)
        + traffic.deal(cells)
        + traffic.rehearse(rows, (evaluator, some) -> anyKeys(evaluator, some, last, keyBound))
        + traffic.rehearse(
            comparisons,
            (evaluator, some) ->
                evaluator.open(
                    anyKeys(evaluator, some, last, keyBound)
                        .isLessThan(anyKeys(evaluator, some, last, keyBound)),
                    Fact.NOISE))
        - 2
            * traffic.rehearse(
                comparisons, (evaluator, some) -> anyKeys(evaluator, some, last, keyBound));
  }

  private static Bits anyKeys(Evaluator evaluator, int rows, BigInteger... bounds) {
    Traffic traffic = new Traffic(evaluator.basis());
    return evaluator.evaluate(
        Bits.concat(
            Arrays.stream(bounds)
                .map(bound -> Conversion.toBits(evaluator, traffic.anyShares(rows, 1, bound)))
                .toList()));
  }
}
