package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.field.Field;

/**
 * One worker's shares of some sets of rows, each as a vector with a bit for every row. Immutable.
 * The rows keep no known places in a vector, but the same in all that were made of as many rows.
 * Nothing here opens anything.
 */
public final class BitRows {
  /** Adders stop at so small a part of the bits, where a residue for each costs less than trips. */
  private static final int ADDED_DOWN_TO = 48;

  private static final int FEWEST_ADDED_WORDS = 24;

  private final int vectors;
  private final int words;

  /** By lane, one vector after another. */
  private final int[][] lanes;

  private BitRows(int vectors, int words, int[][] lanes) {
    this.vectors = vectors;
    this.words = words;
    this.lanes = lanes;
  }

  /** So many empty sets. */
  static BitRows none(Evaluator evaluator, int vectors, int rows) {
    int words = BitPlanes.words(rows);
    return new BitRows(vectors, words, new int[evaluator.bits.lanes()][vectors * words]);
  }

  /** For each column of counts, the rows in which it is not 0. It takes shares of any degree. */
  public static BitRows whereAny(Evaluator evaluator, Residues counts) {
    int words = BitPlanes.words(counts.rows());
    int vectors = counts.columns();
    Residues few = counts.in(counts.basis().covering(Signs.range(counts.bound())));
    int[] cells = new int[Integer.SIZE * vectors * words];
    for (int bit = 0, at = 0; bit < Integer.SIZE; bit++) {
      for (int vector = 0; vector < vectors; vector++) {
        for (int row = bit * words; row < (bit + 1) * words; row++) {
          cells[at++] = row < counts.rows() ? row * vectors + vector : Residues.NO_ROW;
        }
      }
    }
    Residues negated = few.shaped(few.size(), 1).rows(cells).times(BigInteger.ONE.negate());
    return new BitRows(vectors, words, evaluator.run(Signs.isNegative(evaluator, negated)).get(0));
  }

  /**
   * A vector for each bit of some integers, from the lowest. Bits past the last row mean nothing.
   */
  static BitRows digits(Evaluator evaluator, Bits numbers) {
    int words = BitPlanes.words(numbers.rows());
    return stacked(
        evaluator.run(numbers).stream().map(plane -> new BitRows(1, words, plane)).toList());
  }

  /** The same sets over the rows of all parts. */
  public static BitRows joined(List<BitRows> parts) {
    BitRows all =
        parts.get(0).blank(parts.get(0).vectors, parts.stream().mapToInt(part -> part.words).sum());
    int at = 0;
    for (BitRows part : parts) {
      part.copyWords(0, all, at, part.words);
      at += part.words;
    }
    return all;
  }

  private static BitRows stacked(List<BitRows> parts) {
    BitRows all =
        parts.get(0).blank(parts.stream().mapToInt(BitRows::vectors).sum(), parts.get(0).words);
    int at = 0;
    for (BitRows part : parts) {
      for (int lane = 0; lane < all.lanes.length; lane++) {
        System.arraycopy(part.lanes[lane], 0, all.lanes[lane], at, part.lanes[lane].length);
      }
      at += part.vectors * part.words;
    }
    return all;
  }

  private BitRows blank(int newVectors, int newWords) {
    return new BitRows(
        newVectors, newWords, new int[lanes.length][Math.multiplyExact(newVectors, newWords)]);
  }

  private void copyWords(int first, BitRows into, int at, int count) {
    for (int lane = 0; lane < lanes.length; lane++) {
      Strides.copy(lanes[lane], first, words, into.lanes[lane], at, into.words, vectors, count);
    }
  }

  private BitRows someWords(int first, int count) {
    BitRows part = blank(vectors, count);
    copyWords(first, part, 0, count);
    return part;
  }

  public int vectors() {
    return vectors;
  }

  int words() {
    return words;
  }

  /** Any vectors, in any order. */
  BitRows select(int... wanted) {
    BitRows some = blank(wanted.length, words);
    for (int lane = 0; lane < lanes.length; lane++) {
      for (int at = 0; at < wanted.length; at++) {
        System.arraycopy(lanes[lane], wanted[at] * words, some.lanes[lane], at * words, words);
      }
    }
    return some;
  }

  /** Vectors of this shape, each filled with one row of a column of bits. */
  BitRows filledWith(Evaluator evaluator, Bits each) {
    int[][] plane = evaluator.run(each).get(0);
    BitRows filled = blank(vectors, words);
    int[] bits = new int[vectors];
    for (int lane = 0; lane < lanes.length; lane++) {
      BitPlanes.expand(plane[lane], vectors, bits, 0);
      for (int vector = 0; vector < vectors; vector++) {
        Arrays.fill(filled.lanes[lane], vector * words, (vector + 1) * words, -bits[vector]);
      }
    }
    return filled;
  }

  BitRows xor(BitRows other) {
    int[][] sum = new int[lanes.length][];
    Arrays.setAll(sum, lane -> BitPlanes.xor(lanes[lane], other.lanes[lane]));
    return new BitRows(vectors, words, sum);
  }

  BitRows and(Evaluator evaluator, BitRows other) {
    int[] terms = new int[vectors * words];
    evaluator.bits.addProduct(lanes, other.lanes, terms);
    return new BitRows(vectors, words, evaluator.bits.share(terms));
  }

  /**
   * A column with the size of each set. Full adders turn three bits of one weight into two, with
   * one AND, until few are left. Those become residues, which add up without traffic.
   */
  public Residues sizes(Evaluator evaluator, Basis into) {
    List<BitRows> byWeight = List.of(this);
    int enough = Math.max(FEWEST_ADDED_WORDS, words / ADDED_DOWN_TO);
    while (byWeight.stream().mapToInt(BitRows::words).sum() > enough
        && byWeight.stream().anyMatch(some -> some.words >= 3)) {
      byWeight = added(evaluator, byWeight);
    }
    BitRows rest = joined(byWeight);
    HeldTerms bits =
        evaluator.bits.toTerms(
            List.<int[][]>of(rest.lanes),
            vectors * rest.words * Integer.SIZE,
            into,
            evaluator.nextHolders());
    int[][] sums = new int[into.primes()][vectors];
    for (int prime = 0;
        prime < sums.length && evaluator.committee.placeIn(bits.seats()) >= 0;
        prime++) {
      addWeighted(into.field(prime), byWeight, bits.cells()[prime], sums[prime]);
    }
    return new HeldTerms(into, bits.seats(), sums)
        .share(
            evaluator.committee,
            new Bound(BigInteger.valueOf((long) words * Integer.SIZE)),
            vectors,
            1);
  }

  private static List<BitRows> added(Evaluator evaluator, List<BitRows> byWeight) {
    BitRows[] thirds = new BitRows[3];
    Arrays.setAll(
        thirds,
        k ->
            joined(
                byWeight.stream()
                    .map(some -> some.someWords(k * (some.words / 3), some.words / 3))
                    .toList()));
    BitRows differs = thirds[0].xor(thirds[2]);
    BitRows sums = differs.xor(thirds[1]);
    BitRows carries = differs.and(evaluator, thirds[1].xor(thirds[2])).xor(thirds[2]);
    List<BitRows> next = new ArrayList<>();
    BitRows carried = carries.someWords(0, 0);
    int at = 0;
    for (BitRows some : byWeight) {
      int third = some.words / 3;
      next.add(
          joined(
              List.of(
                  sums.someWords(at, third), some.someWords(3 * third, some.words % 3), carried)));
      carried = carries.someWords(at, third);
      at += third;
    }
    if (carried.words > 0) {
      next.add(carried);
    }
    return next;
  }

  private static void addWeighted(Field field, List<BitRows> byWeight, int[] bits, int[] sums) {
    int[] widths = byWeight.stream().mapToInt(BitRows::words).toArray();
    for (int bit = 0, at = 0; bit < Integer.SIZE; bit++) {
      for (int vector = 0; vector < sums.length; vector++) {
        long sum = sums[vector];
        for (int weight = 0; weight < widths.length; weight++) {
          for (int word = 0; word < widths[weight]; word++) {
            sum += (long) bits[at++] << weight;
          }
        }
        sums[vector] = field.reduce(sum);
      }
    }
  }

  /** What {@link #sizes} sends for one set. */
  public static long bytesOfSize(Traffic traffic, int rows) {
    return traffic.rehearsed(
        rows, (evaluator, all) -> none(evaluator, 1, all).sizes(evaluator, evaluator.basis()));
  }

  @Override
  public String toString() {
    return "BitRows[" + vectors + " of " + words + " words]";
  }
}
