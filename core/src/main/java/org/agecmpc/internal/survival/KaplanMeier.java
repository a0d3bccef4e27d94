package org.agecmpc.internal.survival;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bisection;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Placing;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.relation.SharedTable;

/**
 * The estimator of Kaplan and Meier (1958) on shares. An event with j of its group at risk adds
 * log(j/(j − 1)) to −log S, and 1/(j(j − 1)) to Greenwood's sum. Tied events may be taken one by
 * one, since both sums telescope. It opens nothing but uniform orders.
 */
record KaplanMeier(CurveDesign design) {

  /** What a group's last event adds to −log S if nobody is left. All others add up to less. */
  static final int EXTINCT = 64;

  /** Of each group and time. */
  private static final int SUMS = 4;

  /** Greenwood's sum is less than 1. */
  private static final int ERROR_BITS = CurveDesign.UNIT.bitLength();

  /**
   * A row for each time and a column for each group.
   *
   * @param events up to that time
   * @param gone those events, and the rows that were censored before that time
   * @param hazard −log S, rounded
   * @param error the root of Greenwood's sum, rounded
   */
  record Points(Residues events, Residues gone, Residues hazard, Residues error) {

    Points in(Basis basis) {
      return new Points(events.in(basis), gone.in(basis), hazard.in(basis), error.in(basis));
    }
  }

  /** Each weight is less than one of these units off, which moves no result by 2⁻³⁰. */
  private int fractionBits() {
    return 3 * design.mostRows().bitLength() / 2 + 32;
  }

  private BigInteger one() {
    return BigInteger.ONE.shiftLeft(fractionBits());
  }

  private BigInteger sumBound() {
    return one().multiply(BigInteger.valueOf(2L * EXTINCT));
  }

  /** The primes of the sums over rows. */
  private Basis summing(Basis few) {
    return few.extended(Division.roughRange(sumBound(), few.z()));
  }

  private Basis rounding(Basis few) {
    return few.extended(
        Division.range(sumBound().multiply(CurveDesign.UNIT), one(), few.z())
            .max(
                Bisection.range(
                    sumBound().multiply(CurveDesign.UNIT.pow(2)), one(), ERROR_BITS, true)));
  }

  Points run(Evaluator evaluator, TimeOrder order) {
    Basis few = order.stamps().basis();
    Residues weights = ownWeights(evaluator, order);
    int step = SharedTable.batchRows(design.times().size() + 5 * design.groups(), summing(few));
    Residues sums =
        Residues.filled(
            summing(few), design.times().size(), SUMS * design.groups(), BigInteger.ZERO);
    for (int first = 0; first < order.rows(); first += step) {
      int count = Math.min(step, order.rows() - first);
      sums = sums.plus(sums(evaluator, order, weights, first, count));
      evaluator.progress((double) (first + count) / order.rows());
    }
    return rounded(evaluator, sums, few);
  }

  /**
   * For each row, the weights of its place among its group's rows. With a group's rows moved to the
   * end those weights are public, and they then go back to where each row came from.
   */
  private Residues ownWeights(Evaluator evaluator, TimeOrder order) {
    Basis few = order.stamps().basis();
    Basis wide = summing(few);
    int rows = order.rows();
    Residues byPlace =
        Residues.beside(
            List.of(
                TimeOrder.byRisk(wide, rows, rows, this::hazard),
                TimeOrder.byRisk(wide, rows, rows, this::greenwood)));
    if (design.groups() == 1) {
      return byPlace;
    }
    Residues own = Residues.filled(wide, rows, 2, BigInteger.ZERO);
    for (int group = 0; group < design.groups(); group++) {
      Residues member = order.members().select(group);
      Residues origins =
          Placing.move(
              evaluator, Placing.onesLast(evaluator, member), Placing.positions(few, rows));
      Residues weights = Placing.move(evaluator, origins, byPlace);
      own = own.plus(evaluator.times(weights, Conversion.toBasis(evaluator, member, wide)));
      evaluator.progress(0);
    }
    return evaluator.reshare(own);
  }

  private BigInteger hazard(long atRisk) {
    return atRisk == 1
        ? one().multiply(BigInteger.valueOf(EXTINCT))
        : new BigDecimal(Math.scalb(StrictMath.log1p(1.0 / (atRisk - 1)), fractionBits()))
            .toBigInteger();
  }

  private BigInteger greenwood(long atRisk) {
    return atRisk == 1 ? BigInteger.ZERO : one().divide(BigInteger.valueOf(atRisk * (atRisk - 1)));
  }

  /** Of some rows: for each time, all groups' events, hazards, Greenwood's sums and gone rows. */
  private Residues sums(
      Evaluator evaluator, TimeOrder order, Residues weights, int first, int count) {
    Basis wide = weights.basis();
    Basis few = order.stamps().basis();
    int times = design.times().size();
    Residues limits =
        Residues.of(
            few,
            1,
            times,
            design.times().stream()
                .map(time -> TimeOrder.stamp(design, time))
                .toArray(BigInteger[]::new));
    // A row that is censored at a chosen time is still at risk then.
    Residues leaves =
        TimeOrder.part(order.stamps(), first, count)
            .minus(TimeOrder.part(order.events(), first, count))
            .plus(BigInteger.ONE);
    Residues slack =
        limits
            .rows(new int[count])
            .minus(leaves.select(new int[times]))
            .within(TimeOrder.stampBound(design));
    Residues reached =
        Conversion.toResidues(evaluator, Signs.isNegative(evaluator, slack).not(), wide);
    Residues events =
        Conversion.toBasis(
            evaluator,
            evaluator.times(
                TimeOrder.part(order.members(), first, count),
                TimeOrder.part(order.events(), first, count)),
            wide);
    Residues own = TimeOrder.part(weights, first, count);
    Residues weighted =
        evaluator.reshare(
            Residues.beside(
                List.of(
                    evaluator.times(events, own.select(0)),
                    evaluator.times(events, own.select(1)))));
    Residues members =
        Conversion.toBasis(evaluator, TimeOrder.part(order.members(), first, count), wide);
    return evaluator.transposeTimes(
        reached.shaped(count, times), Residues.beside(List.of(events, weighted, members)));
  }

  private Points rounded(Evaluator evaluator, Residues sums, Basis few) {
    Basis wide = rounding(few);
    int groups = design.groups();
    Residues all = Conversion.toBasis(evaluator, sums.within(sumBound()), wide);
    Residues squares = all.columns(2 * groups, groups).times(CurveDesign.UNIT.pow(2));
    Residues error =
        Bisection.root(
            evaluator,
            squares.shaped(squares.size(), 1),
            Residues.filled(wide, squares.size(), 1, one()),
            ERROR_BITS);
    return new Points(
        all.columns(0, groups).within(design.mostRows()),
        all.columns(3 * groups, groups).within(design.mostRows()),
        Division.rounded(evaluator, all.columns(groups, groups).times(CurveDesign.UNIT), one()),
        error.shaped(all.rows(), groups));
  }

  /** What {@link #run} sends. */
  long bytes(Traffic few) {
    Traffic wide = new Traffic(summing(few.basis()));
    long rows = design.rows();
    long moves =
        few.reshare(rows)
            + Placing.bytes(few, rows, 1)
            + Placing.bytes(wide, rows, 2)
            + few.conversion(BigInteger.ONE, false, wide.basis(), rows);
    boolean grouped = design.groups() > 1;
    return (grouped ? design.groups() * moves + wide.reshare(2 * rows) : 0)
        + few.rehearse(
            rows,
            (evaluator, some) ->
                sums(
                    evaluator,
                    TimeOrder.any(few, design, some),
                    grouped
                        ? wide.anyShares(some, 2, one())
                        : Residues.filled(wide.basis(), some, 2, one()),
                    0,
                    some))
        + few.rehearsed(
            design.times().size(),
            (evaluator, times) -> {
              Residues sums = wide.anyShares(times, SUMS * design.groups(), one());
              rounded(evaluator, evaluator.times(sums, sums), few.basis());
            });
  }

  /** The residues that a worker holds for each row while it moves the weights. */
  int residuesPerRow(Basis few) {
    return 2 * summing(few).primes() * (design.groups() == 1 ? 2 : 8);
  }
}
