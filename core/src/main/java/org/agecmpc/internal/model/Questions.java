package org.agecmpc.internal.model;

import static org.agecmpc.internal.model.Vectors.listOf;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Triangle;

/** The master's side of the iterations: from real numbers to the workers' integers, and back. */
final class Questions {
  static final String ITERATION = "iteration ";

  private static final BigDecimal ULP = new BigDecimal(Math.scalb(1.0, -Sigmoid.POINT));

  private final Model model;
  private final MasterSide master;
  private int iteration;

  Questions(Model model, MasterSide master) {
    this.model = model;
    this.master = master;
  }

  static String stage(int iteration) {
    return ITERATION + iteration;
  }

  /** The first iteration, which the workers run unasked. */
  Derivatives atOrigin() {
    return receive(Collections.nCopies(model.size(), BigDecimal.ZERO));
  }

  /** One more iteration, at the nearest β that makes every η a whole number of its last bits. */
  Derivatives at(List<BigDecimal> wanted) {
    BigDecimal unit = BigDecimal.valueOf(2).pow(model.point());
    List<BigDecimal> whole =
        listOf(
            model.size(),
            j ->
                wanted
                    .get(j)
                    .multiply(unit)
                    .divide(model.scale(j))
                    .setScale(0, RoundingMode.HALF_EVEN)
                    .multiply(model.scale(j)));
    master.askToGoOn(true);
    master.input(whole.stream().map(BigDecimal::toBigIntegerExact).toArray(BigInteger[]::new));
    return receive(whole.stream().map(value -> value.divide(unit)).toList());
  }

  void stop() {
    master.askToGoOn(false);
  }

  private Derivatives receive(List<BigDecimal> beta) {
    master.context().begin(stage(++iteration));
    master.context().progress(0);
    int size = model.size();
    int[] decimals = model.derivativeDecimals();
    BigInteger[] integers =
        master
            .in(model.sums(master.basis()))
            .revealed(1, decimals.length)
            .timesPowersOfTen(decimals)
            .integers();
    List<BigDecimal> cells =
        listOf(decimals.length, k -> new BigDecimal(integers[k], decimals[k]).multiply(ULP));
    return new Derivatives(
        beta,
        cells.subList(0, size),
        listOf(size, i -> listOf(size, j -> cells.get(size + Triangle.index(i, j)))));
  }
}
