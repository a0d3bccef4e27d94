package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The values of given ranks among some sets of rows, by radix selection: from the highest bit down,
 * the workers count the candidates that have a 0, and keep those or the others. That takes three
 * ANDs for each row, bit and rank. Nothing is opened, so the ranks and the sets' sizes stay secret,
 * and no shuffle is needed.
 */
public final class OrderStatistics {
  private static final int WORDS_AT_ONCE = 1 << 20;

  private final Evaluator evaluator;
  private final BigInteger bound;
  private final List<BitRows> digits = new ArrayList<>();
  private final List<BitRows> members = new ArrayList<>();

  /** For integers within a bound. */
  public OrderStatistics(Evaluator evaluator, BigInteger bound) {
    this.evaluator = evaluator;
    this.bound = bound;
  }

  /** What the primes' product must exceed. */
  public static BigInteger range(BigInteger bound, long rows, int z) {
    return Division.roughRange(bound, z).max(Signs.range(BigInteger.valueOf(2 * rows + 2)));
  }

  /** The bits of a value. */
  public static int width(BigInteger bound) {
    return bound.bitLength() + 1;
  }

  /**
   * Takes some more rows.
   *
   * @param sets a column for each set, which is 1 in its rows and otherwise 0
   */
  public void add(Residues values, Residues sets) {
    digits.add(
        BitRows.digits(evaluator, Conversion.toBits(evaluator, values.within(bound)).inOrder()));
    members.add(BitRows.whereAny(evaluator, sets.within(BigInteger.ONE)));
  }

  /**
   * Returns the values, in the shape of the ranks. A rank that its set lacks gives any value.
   *
   * @param ranks a row for each set; the least value has the rank 0
   * @param rows the most that a set has
   */
  public Residues at(Residues ranks, long rows) {
    BigInteger offset = BigInteger.ONE.shiftLeft(width(bound) - 1);
    return each(ranks, rows, found -> found.value().plus(offset.negate())).within(bound);
  }

  /** Like {@link #at}, but returns how many of the set have each of those values. */
  public Residues tiesAt(Residues ranks, long rows) {
    return each(ranks, rows, found -> found.rows().sizes(evaluator, ranks.basis()))
        .within(BigInteger.valueOf(rows));
  }

  /** A value with its sign bit flipped, and the rows that have it. */
  private record Found(Residues value, BitRows rows) {}

  private Residues each(Residues ranks, long rows, Function<Found, Residues> result) {
    if (digits.isEmpty()) {
      return ranks.times(BigInteger.ZERO);
    }
    BitRows bits = BitRows.joined(digits);
    BitRows sets = BitRows.joined(members);
    int step = Math.max(1, WORDS_AT_ONCE / sets.words());
    List<Residues> found = new ArrayList<>();
    for (int first = 0; first < ranks.size(); first += step) {
      int count = Math.min(step, ranks.size() - first);
      int[] searched =
          IntStream.range(first, first + count).map(at -> at / ranks.columns()).toArray();
      double done = first;
      found.add(
          result.apply(
              search(
                  evaluator,
                  bits,
                  sets.select(searched),
                  ranks.slice(first, count, 1),
                  rows,
                  part -> evaluator.progress((done + part * count) / ranks.size()))));
    }
    return Residues.concat(found).shaped(ranks.rows(), ranks.columns());
  }

  private static Found search(
      Evaluator evaluator,
      BitRows bits,
      BitRows sets,
      Residues ranks,
      long rows,
      DoubleConsumer progress) {
    BigInteger most = BigInteger.valueOf(2 * rows + 2);
    Basis few = ranks.basis().covering(Signs.range(most));
    Residues rank = ranks.in(few);
    BitRows candidates = sets;
    Combination value = new Combination();
    int[] each = new int[sets.vectors()];
    for (int bit = bits.vectors() - 1; bit >= 0; bit--) {
      Arrays.fill(each, bit);
      BitRows zeros = candidates.xor(candidates.and(evaluator, bits.select(each)));
      Residues below = zeros.sizes(evaluator, few);
      Bits one =
          evaluator.evaluate(Signs.isNegative(evaluator, rank.minus(below).within(most)).not());
      Residues digit = Conversion.toResidues(evaluator, one, ranks.basis());
      value.plus(BigInteger.ONE.shiftLeft(bit), digit);
      rank = rank.minus(evaluator.multiply(below, digit.in(few)));
      candidates = zeros.xor(candidates.and(evaluator, candidates.filledWith(evaluator, one)));
      progress.accept(1 - (double) bit / bits.vectors());
    }
    return new Found(value.sum(), candidates);
  }

  /** The most that {@link #at} sends for one rank. */
  public static long bytesOfRank(Traffic traffic, BigInteger bound, int rows) {
    return width(bound)
        * traffic.rehearsed(
            Math.max(1, rows),
            (evaluator, all) -> {
              BitRows none = BitRows.none(evaluator, 1, all);
              search(evaluator, none, none, Residues.ones(evaluator.basis(), 1), all, part -> {});
            });
  }
}
