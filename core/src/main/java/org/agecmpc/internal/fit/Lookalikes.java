package org.agecmpc.internal.fit;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.ProductSum;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;

/**
 * Finds groups that have the same rows, or the opposite ones, but for a few. The difference of
 * their sums would be a sum over those few. It opens nothing.
 */
final class Lookalikes {
  private final Evaluator evaluator;
  private final Basis few;
  private final int groups;
  private final BigInteger rowLimit;
  private final ProductSum common;

  Lookalikes(Evaluator evaluator, int groups, BigInteger rowLimit) {
    this.evaluator = evaluator;
    this.few = evaluator.basis().covering(range(rowLimit));
    this.groups = groups;
    this.rowLimit = rowLimit;
    this.common = new ProductSum(evaluator, few, groups, groups);
  }

  /** What the primes' product must exceed. */
  static BigInteger range(BigInteger rowLimit) {
    return Signs.range(rowLimit.shiftLeft(1));
  }

  /** Takes some rows, with a bit for each group. */
  void add(Residues bits, Residues used) {
    common.add(evaluator.multiply(bits.in(few), used.in(few)), bits.in(few));
  }

  /** A row with the number of each group's lookalikes, given one cell with the used rows. */
  Residues count(Residues rows, int least) {
    int[] pairs =
        IntStream.range(0, groups * groups).filter(at -> at / groups > at % groups).toArray();
    Residues both = evaluator.reshare(common.value()).shaped(groups * groups, 1);
    Residues differ =
        both.rows(Arrays.stream(pairs).map(at -> at / groups * (groups + 1)).toArray())
            .plus(both.rows(Arrays.stream(pairs).map(at -> at % groups * (groups + 1)).toArray()))
            .minus(both.rows(pairs).times(BigInteger.TWO));
    Residues agree = FitRows.spread(evaluator.reshare(rows.in(few)), pairs.length).minus(differ);
    Residues alike = areFew(differ, least).plus(areFew(agree, least));
    int[] places = new int[groups * groups];
    Arrays.fill(places, Residues.NO_ROW);
    for (int k = 0; k < pairs.length; k++) {
      places[pairs[k]] = k;
      places[pairs[k] % groups * groups + pairs[k] / groups] = k;
    }
    return evaluator.transposeTimes(
        Residues.ones(evaluator.basis(), groups), alike.rows(places).shaped(groups, groups));
  }

  private Residues areFew(Residues counts, int least) {
    Residues known = counts.within(rowLimit);
    BigInteger limit = BigInteger.valueOf(least).min(rowLimit);
    Bits under = Signs.isNegative(evaluator, known.plus(limit.negate()));
    Bits none = Signs.isNegative(evaluator, known.plus(BigInteger.ONE.negate()));
    return Conversion.toResidues(evaluator, under.xor(none), evaluator.basis());
  }
}
