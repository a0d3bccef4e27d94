package org.agecmpc.internal.logistic;

import static org.agecmpc.internal.logistic.Decimals.listOf;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.agecmpc.internal.analysis.Triangle;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.Shares;

/** The master's side of the iterations: from real numbers to the workers' integers, and back. */
final class Questions {
  static final String ITERATION = "iteration ";

  private static final byte STOP = 0;
  private static final byte GO_ON = 1;
  private static final BigDecimal ULP = new BigDecimal(Math.scalb(1.0, -Sigmoid.POINT));

  private final Model model;
  private final ShamirMaster master;
  private int iteration;

  Questions(Model model, ShamirMaster master) {
    this.model = model;
    this.master = master;
  }

  static String stage(int iteration) {
    return ITERATION + iteration;
  }

  /** For a worker: waits to hear whether there is one more β. */
  static boolean isAsked(Context worker) {
    byte[] word = new byte[1];
    worker.receive(PartyId.MASTER, word, 1);
    return word[0] != STOP;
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
    tell(GO_ON);
    master.input(whole.stream().map(BigDecimal::toBigIntegerExact).toArray(BigInteger[]::new));
    return receive(whole.stream().map(value -> value.divide(unit)).toList());
  }

  void stop() {
    tell(STOP);
  }

  private void tell(byte word) {
    for (int worker : master.context().members()) {
      master.context().send(PartyId.worker(worker), new byte[] {word}, 1);
    }
  }

  private Derivatives receive(List<BigDecimal> beta) {
    master.context().begin(stage(++iteration));
    master.context().progress(0);
    int size = model.size();
    BigDecimal[] scales = new BigDecimal[size + Triangle.cells(size)];
    for (int i = 0; i < size; i++) {
      scales[i] = model.scale(i);
      for (int j = 0; j <= i; j++) {
        scales[size + Triangle.index(i, j)] = model.scale(i).multiply(model.scale(j));
      }
    }
    ShamirMaster sums = new ShamirMaster(master.context(), model.sums(master.basis()));
    BigInteger[] factors =
        Arrays.stream(scales).map(BigDecimal::toBigIntegerExact).toArray(BigInteger[]::new);
    BigInteger[] integers =
        sums.revealResidues(scales.length, 1)
            .times(Shares.of(sums.basis(), scales.length, 1, factors))
            .integers();
    List<BigDecimal> cells =
        listOf(
            scales.length,
            k -> new BigDecimal(integers[k]).multiply(ULP).scaleByPowerOfTen(scales[k].scale()));
    return new Derivatives(
        beta,
        cells.subList(0, size),
        listOf(size, i -> listOf(size, j -> cells.get(size + Triangle.index(i, j)))));
  }
}
