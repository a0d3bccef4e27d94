package org.agecmpc.internal.survival;

import java.math.BigInteger;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Combination;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Sorting;
import org.agecmpc.internal.mpc.Traffic;

/**
 * The rows by time, with events before the censorings of their time. The rows that do not count
 * come first, so the j-th row from the end has j at risk, however many count.
 *
 * @param stamps the {@link #stamp} of each time, and 0 in a row that does not count
 * @param members a column for each group
 */
record TimeOrder(Residues stamps, Residues events, Residues members) {

  private static final int WEIGHTS_AT_ONCE = 1 << 14;

  /** A positive even number that grows with the time. */
  static BigInteger stamp(CurveDesign design, BigInteger time) {
    return time.add(design.timeBound()).add(BigInteger.TWO).shiftLeft(1);
  }

  static BigInteger stampBound(CurveDesign design) {
    return stamp(design, design.timeBound().add(BigInteger.ONE));
  }

  /** The columns to sort, of some rows of the table: the key, the event and the groups. */
  static Residues unsorted(Evaluator evaluator, CurveDesign design, Residues cells) {
    Residues members = cells.select(design.groupColumns());
    Residues events = cells.select(CurveDesign.EVENT);
    Residues stamps =
        new Combination()
            .plus(2, cells.select(CurveDesign.TIME))
            .plus(stamp(design, BigInteger.ZERO))
            .sum();
    Residues counts = evaluator.timesColumn(members, Residues.ones(cells.basis(), design.groups()));
    return Residues.beside(
        List.of(evaluator.multiply(stamps, counts).minus(events), events, members));
  }

  static TimeOrder of(Evaluator evaluator, CurveDesign design, Residues unsorted) {
    Residues key = unsorted.select(0).within(stampBound(design));
    Residues sorted =
        Sorting.sort(evaluator, List.of(key), unsorted.columns(1, 1 + design.groups()));
    Residues events = sorted.select(1).within(BigInteger.ONE);
    return new TimeOrder(
        sorted.select(0).plus(events).within(stampBound(design)),
        events,
        sorted.columns(2, design.groups()).within(BigInteger.ONE));
  }

  /** So many rows that take the same traffic as any others. */
  static TimeOrder any(Traffic traffic, CurveDesign design, int rows) {
    return new TimeOrder(
        traffic.anyShares(rows, 1, stampBound(design)),
        traffic.anyShares(rows, 1, BigInteger.ONE),
        traffic.anyShares(rows, design.groups(), BigInteger.ONE));
  }

  int rows() {
    return stamps.rows();
  }

  /** Some neighbouring rows of a matrix. */
  static Residues part(Residues matrix, int first, int count) {
    return matrix.slice(first * matrix.columns(), count, matrix.columns());
  }

  /** A public column for so many rows, of which the first has so many at risk. */
  static Residues byRisk(Basis basis, int atRisk, int rows, LongFunction<BigInteger> weight) {
    return Residues.below(
        IntStream.iterate(0, first -> first < rows, first -> first + WEIGHTS_AT_ONCE)
            .mapToObj(
                first ->
                    IntStream.range(first, Math.min(rows, first + WEIGHTS_AT_ONCE))
                        .mapToObj(row -> weight.apply((long) atRisk - row))
                        .toArray(BigInteger[]::new))
            .map(some -> Residues.of(basis, some.length, 1, some))
            .toList());
  }
}
