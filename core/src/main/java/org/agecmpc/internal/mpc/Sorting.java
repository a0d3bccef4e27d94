package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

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
    List<Residues> columns = new ArrayList<>(keys);
    columns.add(others);
    return order(evaluator, keys).apply(Residues.beside(columns));
  }

  /** The ascending order of some columns. Any others, in any primes, can then be put in it. */
  public static UnaryOperator<Residues> order(Evaluator evaluator, List<Residues> keys) {
    if (keys.stream().anyMatch(key -> key.columns() != 1)) {
      throw new IllegalArgumentException("each key of a sort is one column, unlike " + keys);
    }
    int rows = keys.get(0).rows();
    Basis basis = keys.get(0).basis();
    Shuffle shuffle = new Shuffle(evaluator, rows);
    Residues positions =
        Residues.ones(basis.covering(range(BigInteger.ZERO, rows, basis.z())), rows).runningSums();
    Bits first = Conversion.toBits(evaluator, shuffle.apply(positions));
    List<Bits> parts = new ArrayList<>(List.of(first.range(0, first.width() - 1)));
    for (int at = keys.size() - 1; at >= 0; at--) {
      Residues key = keys.get(at);
      Residues few = key.in(basis.covering(Division.roughRange(key.bound(), basis.z())));
      parts.add(Conversion.toBits(evaluator, shuffle.apply(few)).inOrder());
    }
    int[] order = Quicksort.order(evaluator, Bits.concat(parts));
    return table -> shuffle.apply(table).rows(order);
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
    // The key is shuffled once to find the order, and once with the table.
    long cells = rows * (columns + 2);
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
