package org.agecmpc.internal.survival;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bisection;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.relation.SharedTable;

/**
 * The log-rank statistic of Mantel (1966) on shares: uᵀV⁻¹u, for each group's observed less
 * expected events u and their covariance V. The first row of each time has a public number j at
 * risk, so both are sums with public weights. It opens nothing.
 */
record LogRank(CurveDesign design) {

  static final int RESULTS = 2;

  private int rowBits() {
    return design.mostRows().bitLength();
  }

  /** The unit of the weights. The least of them, about 1/j³, keeps 32 bits. */
  private BigInteger fine() {
    return BigInteger.ONE.shiftLeft(3 * rowBits() + 32);
  }

  /** The unit of u and V. A direction in which V is not 0 has about 1/j or more. */
  private BigInteger coarse() {
    return BigInteger.ONE.shiftLeft(rowBits() + 36);
  }

  private BigInteger sumBound() {
    return fine().shiftLeft(rowBits() + 1);
  }

  private BigInteger cellBound() {
    return coarse().shiftLeft(rowBits() + 2);
  }

  /** Of a determinant of so many rows, or the sum of its terms' absolute values. */
  private BigInteger minorBound(int size) {
    return cellBound().multiply(BigInteger.valueOf(design.groups())).pow(size);
  }

  /** A group adds a few times the number of rows at most, and this allows their square. */
  private int resultBits() {
    return 2 * rowBits() + 5 + CurveDesign.UNIT.bitLength();
  }

  private Basis summing(Basis few) {
    return few.extended(Division.range(sumBound(), fine().divide(coarse()), few.z()));
  }

  private Basis solving(Basis few) {
    int groups = design.groups();
    return few.extended(
        Bisection.range(
            minorBound(groups + 1).multiply(CurveDesign.UNIT),
            minorBound(groups).multiply(coarse()),
            resultBits(),
            false));
  }

  /** Returns the statistic, rounded, beside the number of groups whose variance is not 0. */
  Residues run(Evaluator evaluator, TimeOrder order) {
    Basis few = order.stamps().basis();
    int groups = design.groups();
    Residues tied = tiedEvents(evaluator, order);
    Residues atRisk = reversed(reversed(order.members()).runningSums());
    int step = SharedTable.batchRows(6 * groups, summing(few));
    Residues sums = Residues.filled(summing(few), groups, groups + 2, BigInteger.ZERO);
    for (int first = 0; first < order.rows(); first += step) {
      int count = Math.min(step, order.rows() - first);
      Residues part =
          Residues.beside(
              List.of(TimeOrder.part(tied, first, count), TimeOrder.part(atRisk, first, count)));
      sums = sums.plus(sums(evaluator, part, order.rows() - first));
      evaluator.progress((double) (first + count) / order.rows());
    }
    return statistic(evaluator, sums, evaluator.transposeTimes(order.members(), order.events()));
  }

  private static Residues reversed(Residues matrix) {
    return matrix.rows(
        IntStream.range(0, matrix.rows()).map(row -> matrix.rows() - 1 - row).toArray());
  }

  /** Each row's neighbour at a distance, or zeros past the ends. */
  private static Residues shifted(Residues column, int by) {
    return every(column, by, 1, column.rows());
  }

  private static Residues every(Residues matrix, int first, int step, int count) {
    return matrix.rows(
        IntStream.range(0, count)
            .map(at -> first + at * step)
            .map(row -> row >= 0 && row < matrix.rows() ? row : Residues.NO_ROW)
            .toArray());
  }

  /** The number of events at each time, in the first row of that time, and 0 in the others. */
  private Residues tiedEvents(Evaluator evaluator, TimeOrder order) {
    Residues stamps = order.stamps();
    Residues growth = stamps.minus(shifted(stamps, 1)).within(stamps.bound());
    Residues goesOn = Signs.reaches(evaluator, growth, 0);
    Residues toEnd = sumsToEnd(evaluator, order.events(), goesOn);
    return toEnd.minus(evaluator.multiply(toEnd, shifted(goesOn, -1))).within(design.mostRows());
  }

  /** Solves sᵢ = valueᵢ + goesOnᵢ·sᵢ₊₁ for pairs of rows first, as Brent and Kung (1982) do. */
  private Residues sumsToEnd(Evaluator evaluator, Residues values, Residues goesOn) {
    int rows = values.rows();
    if (rows < 2) {
      return values;
    }
    int half = (rows + 1) / 2;
    Residues both = Residues.beside(List.of(values, goesOn));
    Residues even = every(both, 0, 2, half);
    Residues odd = every(both, 1, 2, half);
    Residues carried = evaluator.multiply(odd, even.select(1));
    Residues ofEven =
        sumsToEnd(
            evaluator,
            even.select(0).plus(carried.select(0)).within(design.mostRows()),
            carried.select(1).within(BigInteger.ONE));
    Residues ofOdd = odd.select(0).plus(evaluator.multiply(shifted(ofEven, 1), odd.select(1)));
    return Residues.beside(List.of(ofEven, ofOdd)).slice(0, rows, 1).within(design.mostRows());
  }

  /**
   * For each group g: Σ d·n_g/j, then Σ w·n_g·j, and then Σ w·n_g·n_h for each group h, where w is
   * d(j − d)/(j²(j − 1)).
   *
   * @param rows the tied events d, and the number at risk n in each group
   * @param atRisk j of the first row
   */
  private Residues sums(Evaluator evaluator, Residues rows, int atRisk) {
    Basis wide = summing(rows.basis());
    int count = rows.rows();
    Residues all = Conversion.toBasis(evaluator, rows.within(design.mostRows()), wide);
    Residues tied = all.select(0);
    Residues each = all.columns(1, design.groups());
    Residues pooled = TimeOrder.byRisk(wide, atRisk, count, BigInteger::valueOf);
    Residues shares =
        TimeOrder.byRisk(wide, atRisk, count, j -> fine().divide(BigInteger.valueOf(j)));
    Residues spreads =
        TimeOrder.byRisk(
            wide,
            atRisk,
            count,
            j ->
                j == 1
                    ? BigInteger.ZERO
                    : fine().divide(BigInteger.valueOf(j * j).multiply(BigInteger.valueOf(j - 1))));
    Residues weights = evaluator.times(evaluator.multiply(tied, pooled.minus(tied)), spreads);
    return evaluator.transposeTimes(
        each,
        Residues.beside(
            List.of(
                evaluator.times(tied, shares),
                evaluator.times(weights, pooled),
                evaluator.multiply(each, weights))));
  }

  private Residues statistic(Evaluator evaluator, Residues sums, Residues observed) {
    Basis few = observed.basis();
    int groups = design.groups();
    Residues single = evaluator.reshare(sums);
    Residues excess =
        Conversion.toBasis(evaluator, observed.within(design.mostRows()), sums.basis())
            .times(fine())
            .minus(single.select(0));
    Residues covariance =
        evaluator.times(identity(sums.basis()), single.select(1)).minus(single.columns(2, groups));
    Residues both =
        Division.rounded(
            evaluator,
            Residues.beside(List.of(excess, covariance)).within(sumBound()),
            fine().divide(coarse()));
    Basis wide = solving(few);
    both = Conversion.toBasis(evaluator, both, wide);
    // V is singular, but u has no part in its null space. So a little more on the diagonal than
    // the rounding can take away gives the pseudo-inverse's result, whichever groups are empty.
    Residues matrix =
        both.columns(1, groups).plus(identity(wide).times(BigInteger.valueOf(groups)));
    Residues variances =
        both.columns(1, groups)
            .shaped(groups * groups, 1)
            .rows(IntStream.range(0, groups).map(group -> group * (groups + 1)).toArray());
    Residues compared =
        evaluator.transposeTimes(
            Signs.reaches(evaluator, variances, 1), Residues.ones(wide, groups));
    return Residues.beside(List.of(solve(evaluator, matrix, both.select(0)), compared));
  }

  /** uᵀV⁻¹u, from V's adjugate and determinant by the recurrence of Faddeev and LeVerrier. */
  private Residues solve(Evaluator evaluator, Residues matrix, Residues excess) {
    Basis basis = matrix.basis();
    int groups = design.groups();
    Residues identity = identity(basis);
    Residues adjugate = identity;
    Residues determinant = Residues.ones(basis, 1);
    for (int step = 1; step <= groups; step++) {
      Residues product = evaluator.reshare(evaluator.transposeTimes(matrix, adjugate));
      Residues trace =
          evaluator.transposeTimes(
              product.shaped(groups * groups, 1), identity.shaped(groups * groups, 1));
      // The trace is a multiple of the step, so the inverse in the primes divides it exactly.
      determinant =
          trace
              .times(BigInteger.valueOf(step).modInverse(basis.modulus()))
              .within(minorBound(step));
      if (step < groups) {
        adjugate = evaluator.times(identity, determinant.rows(new int[groups])).minus(product);
      }
    }
    Residues form =
        evaluator
            .transposeTimes(excess, evaluator.reshare(evaluator.timesColumn(adjugate, excess)))
            .within(minorBound(groups + 1));
    return Bisection.quotient(
        evaluator, form.times(CurveDesign.UNIT), determinant.times(coarse()), resultBits());
  }

  private Residues identity(Basis basis) {
    int groups = design.groups();
    return Residues.of(
        basis,
        groups,
        groups,
        IntStream.range(0, groups * groups)
            .mapToObj(at -> at % (groups + 1) == 0 ? BigInteger.ONE : BigInteger.ZERO)
            .toArray(BigInteger[]::new));
  }

  /** The largest that {@link #run} can give. */
  BigInteger resultBound() {
    return BigInteger.ONE.shiftLeft(resultBits() + 3);
  }

  /** What {@link #run} sends. */
  long bytes(Traffic few) {
    int groups = design.groups();
    return few.rehearse(
            design.rows(),
            (evaluator, some) -> {
              tiedEvents(evaluator, TimeOrder.any(few, design, some));
              sums(evaluator, few.anyShares(some, 1 + groups, design.mostRows()), some);
            })
        // A rehearsal lacks the upper levels of the sums over ties.
        + few.reshare(3 * (design.rows() / Long.SIZE + rowBits()))
        + few.rehearsed(
            groups,
            (evaluator, some) -> {
              Residues sums =
                  new Traffic(summing(few.basis())).anyShares(groups, groups + 2, BigInteger.ONE);
              Residues events = few.anyShares(groups, 1, BigInteger.ONE);
              statistic(evaluator, evaluator.times(sums, sums), evaluator.times(events, events));
            });
  }
}
