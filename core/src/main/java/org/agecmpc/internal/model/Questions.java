package org.agecmpc.internal.model;

import static org.agecmpc.internal.model.Vectors.listOf;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.mpc.Challenge;
import org.agecmpc.internal.mpc.ClaimProver;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Triangle;
import org.jspecify.annotations.Nullable;

/** The master's side of the iterations: from real numbers to the workers' integers, and back. */
final class Questions {
  static final String ITERATION = "iteration ";

  private static final BigDecimal ULP = new BigDecimal(Math.scalb(1.0, -Sigmoid.POINT));

  private final Model model;
  private final MasterSide master;
  private final BigDecimal unit;
  private final @Nullable SearchProof proof;
  private int iteration;

  /** The last answer, and the challenge that came with it. */
  private BigInteger[] integers = {};

  private @Nullable Residues challenge;

  Questions(Model model, MasterSide master) {
    this.model = model;
    this.master = master;
    this.unit = BigDecimal.valueOf(2).pow(model.point());
    this.proof = model.checksSteps() ? new SearchProof(model, master.basis()) : null;
  }

  static String stage(int iteration) {
    return ITERATION + iteration;
  }

  /** The first iteration, which the workers run unasked. */
  Derivatives atOrigin() {
    return receive(Collections.nCopies(model.size(), BigDecimal.ZERO));
  }

  /** One more iteration, at the nearest β that makes every η a whole number of its last bits. */
  Derivatives at(Move move) {
    if (proof == null) {
      return share(move.beta());
    }
    ClaimProver prover = new ClaimProver(proof.wide());
    BigInteger[] beta = proof.claim(prover, move, integers, Objects.requireNonNull(challenge));
    if (!prover.holds()) {
      throw Diagnosis.unprovable();
    }
    master.askToGoOn(true);
    prover.send(master);
    return receive(listOf(beta.length, j -> new BigDecimal(beta[j]).multiply(model.scale(j))));
  }

  /** Without a claim, for workers who check only the range. */
  private Derivatives share(List<BigDecimal> wanted) {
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
    return receive(whole);
  }

  void stop() {
    master.askToGoOn(false);
  }

  /** The derivatives at a β, which is in units of its last bit. */
  private Derivatives receive(List<BigDecimal> whole) {
    master.context().begin(stage(++iteration));
    master.context().progress(0);
    int size = model.size();
    int[] decimals = model.derivativeDecimals();
    integers =
        master
            .in(model.sums(master.basis()))
            .revealed(1, decimals.length)
            .timesPowersOfTen(decimals)
            .integers();
    if (proof != null) {
      challenge = Challenge.receive(master, proof.wide(), size);
    }
    List<BigDecimal> cells =
        listOf(decimals.length, k -> new BigDecimal(integers[k], decimals[k]).multiply(ULP));
    return new Derivatives(
        whole.stream().map(value -> value.divide(unit)).toList(),
        cells.subList(0, size),
        listOf(size, i -> listOf(size, j -> cells.get(size + Triangle.index(i, j)))));
  }
}
