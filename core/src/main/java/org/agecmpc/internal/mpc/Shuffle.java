package org.agecmpc.internal.mpc;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import org.agecmpc.BadInputException;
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

  /** Of the passes that this worker takes part in. */
  private final Map<Integer, byte[]> seeds = new TreeMap<>();

  /** Draws a new order. */
  public Shuffle(Evaluator evaluator, int rows) {
    this(evaluator.committee, passes(evaluator.committee.z()), rows);
    draw();
  }

  private Shuffle(Committee committee, List<int[]> passes, int rows) {
    this.committee = committee;
    this.rows = rows;
    this.passes = passes;
  }

  private void draw() {
    committee
        .agree(passes)
        .forEach(
            (pass, draws) -> {
              byte[] seed = new byte[KeyStream.SEED_BYTES];
              draws.bytes(seed, 0, seed.length);
              seeds.put(pass, seed);
            });
  }

  /** This worker's part of the order, which is as secret as a share. */
  public byte[] seeds() {
    ByteBuffer all = ByteBuffer.allocate(seeds.size() * KeyStream.SEED_BYTES);
    seeds.values().forEach(all::put);
    return all.array();
  }

  /** The order that the same workers drew in an earlier round, from its {@link #seeds}. */
  public static Shuffle recalled(Evaluator evaluator, int rows, ByteBuffer from) {
    Shuffle shuffle = new Shuffle(evaluator.committee, passes(evaluator.committee.z()), rows);
    for (int pass = 0; pass < shuffle.passes.size(); pass++) {
      if (evaluator.committee.placeIn(shuffle.passes.get(pass)) >= 0) {
        byte[] seed = new byte[KeyStream.SEED_BYTES];
        from.get(seed);
        shuffle.seeds.put(pass, seed);
      }
    }
    return shuffle;
  }

  /** Draws a new order whose passes run backwards, so that it starts where this one ends. */
  public Shuffle next(int newRows) {
    List<int[]> backwards = new ArrayList<>(passes);
    Collections.reverse(backwards);
    Shuffle next = new Shuffle(committee, backwards, newRows);
    next.draw();
    return next;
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
        move(wire, passes.get(pass - 1), passes.get(pass), terms, width);
      }
      byte[] seed = seeds.get(pass);
      KeyStream draws = seed == null ? null : committee.entropy().expand(seed);
      for (int lane = 0; draws != null && lane < terms.length; lane++) {
        Permutation.apply(draws, terms[lane], rows, width);
      }
      progress.accept((pass + 1.0) / passes.size());
    }
  }

  /** Gives the last holders' terms to the first holders, who differ from them in one worker. */
  void handBack(Alphabet alphabet, int[][] terms, int width) {
    if (passes.size() > 1) {
      move(
          new Wire(committee, alphabet, rows * width), lastHolders(), firstHolders(), terms, width);
    }
  }

  private void move(Wire wire, int[] from, int[] to, int[][] terms, int width) {
    int entering = lackedBy(from, to);
    for (int lane = 0; committee.self() == entering && lane < terms.length; lane++) {
      Arrays.fill(terms[lane], 0, rows * width, 0);
    }
    HandOver.run(wire, lackedBy(to, from), entering, to, terms);
  }

  private static int lackedBy(int[] group, int[] other) {
    return Arrays.stream(other)
        .filter(seat -> Committee.placeOf(seat, group) < 0)
        .findFirst()
        .orElseThrow();
  }

  /** Refuses a z past the limit, in the name of what needs a shuffle. */
  public static void requireZ(String subject, int z) {
    if (z > MAX_Z) {
      throw new BadInputException(
          "%s takes z up to %s, not %s; lower z".formatted(subject, MAX_Z, z));
    }
  }
}
