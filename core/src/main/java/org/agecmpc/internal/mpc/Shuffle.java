package org.agecmpc.internal.mpc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.party.Committee;

/**
 * One table's secret order: the resharing shuffle of Laur, Willemson and Zhang (2011). Each group
 * of z + 1 workers in turn holds the table as terms, and permutes them by a seed of its own. Any z
 * workers miss one of these permutations, so to them the order is uniform. Successive groups differ
 * in one worker, who {@linkplain HandOver hands over}, so nothing leaks but the table's size.
 */
public final class Shuffle {
  /** A shuffle takes 3, 10 and 35 passes at z = 1, 2 and 3, and would take 126 at z = 4. */
  public static final int MAX_Z = 3;

  private final Committee committee;
  private final int rows;
  private final List<int[]> passes;
  private final Map<Integer, KeyStream> permutations = new HashMap<>();

  /** Draws a new order. */
  public Shuffle(Evaluator evaluator, int rows) {
    this(evaluator.committee, passes(evaluator.committee.z()), rows);
  }

  private Shuffle(Committee committee, List<int[]> passes, int rows) {
    this.committee = committee;
    this.rows = rows;
    this.passes = passes;
    committee
        .agree(passes)
        .forEach(
            (pass, draws) -> {
              byte[] seed = new byte[KeyStream.SEED_BYTES];
              draws.bytes(seed, 0, seed.length);
              permutations.put(pass, committee.entropy().expand(seed));
            });
  }

  /** Draws a new order whose passes run backwards, so that it starts where this one ends. */
  public Shuffle next(int newRows) {
    List<int[]> backwards = new ArrayList<>(passes);
    Collections.reverse(backwards);
    return new Shuffle(committee, backwards, newRows);
  }

  /** The seats of each pass. */
  static List<int[]> passes(int z) {
    if (z > MAX_Z) {
      throw new IllegalArgumentException("a shuffle takes z up to " + MAX_Z);
    }
    return revolvingDoor(2 * z + 1, z + 1).stream()
        .map(set -> BitSet.valueOf(new long[] {set}).stream().toArray())
        .toList();
  }

  /** All sets of a size, in an order in which each step exchanges one seat for another. */
  private static List<Integer> revolvingDoor(int seats, int size) {
    if (size == 0 || size == seats) {
      return List.of((1 << size) - 1);
    }
    List<Integer> withLast = new ArrayList<>(revolvingDoor(seats - 1, size - 1));
    Collections.reverse(withLast);
    List<Integer> sets = new ArrayList<>(revolvingDoor(seats - 1, size));
    withLast.forEach(set -> sets.add(set | 1 << (seats - 1)));
    return sets;
  }

  int rows() {
    return rows;
  }

  int[] firstHolders() {
    return passes.get(0);
  }

  int[] lastHolders() {
    return passes.get(passes.size() - 1);
  }

  /** New shares of a matrix's rows, in this order. */
  public Residues apply(Residues table) {
    if (table.rows() != rows) {
      throw new IllegalArgumentException("an order of " + rows + " rows does not fit " + table);
    }
    int[][] cells = HeldTerms.atHolders(committee, table, firstHolders()).cells();
    apply(new Primes(committee, table.basis()), cells, table.columns(), done -> {});
    return new HeldTerms(table.basis(), lastHolders(), cells)
        .share(committee, table.bound, rows, table.columns());
  }

  /**
   * Puts some columns in this order, with new masks.
   *
   * @param terms row by row: the first holders' before, and the last holders' after. What other
   *     workers have there means nothing.
   */
  void apply(Alphabet alphabet, int[][] terms, int width, DoubleConsumer progress) {
    Wire wire = new Wire(committee, alphabet, rows * width);
    for (int pass = 0; pass < passes.size(); pass++) {
      if (pass > 0) {
        int leaving = lackedBy(passes.get(pass), passes.get(pass - 1));
        int entering = lackedBy(passes.get(pass - 1), passes.get(pass));
        for (int lane = 0; committee.self() == entering && lane < terms.length; lane++) {
          Arrays.fill(terms[lane], 0, rows * width, 0);
        }
        HandOver.run(wire, leaving, entering, passes.get(pass), terms);
      }
      KeyStream seed = permutations.get(pass);
      for (int lane = 0; seed != null && lane < terms.length; lane++) {
        Permutation.apply(seed, terms[lane], rows, width);
      }
      progress.accept((pass + 1.0) / passes.size());
    }
  }

  private static int lackedBy(int[] group, int[] other) {
    return Arrays.stream(other)
        .filter(seat -> Committee.placeOf(seat, group) < 0)
        .findFirst()
        .orElseThrow();
  }
}
