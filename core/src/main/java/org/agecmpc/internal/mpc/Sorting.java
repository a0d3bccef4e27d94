package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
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
}
