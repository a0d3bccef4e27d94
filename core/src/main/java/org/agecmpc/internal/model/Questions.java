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

  /**
   * The answer before the first iteration, if the model {@linkplain Model#releasesGram has one}.
   */
  Derivatives gram() {
    receiveIntegers();
    Objects.requireNonNull(proof).measured(integers);
    return derivatives(Collections.nCopies(model.size(), BigDecimal.ZERO));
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
    BigInteger[] beta = prove(move, () -> master.askToGoOn(true));
    return receive(listOf(beta.length, j -> new BigDecimal(beta[j]).multiply(model.scale(j))));
  }

  /**
   * Ends the iterations, and leads the workers to one more β, at which they form no derivatives.
   */
  void stopAt(Move move) {
    prove(
        move,
        () -> {
          stop();
          master.askToGoOn(true);
        });
  }

  private BigInteger[] prove(Move move, Runnable announce) {
    ClaimProver prover = new ClaimProver(Objects.requireNonNull(proof).wide());
    BigInteger[] beta = proof.claim(prover, move, integers, Objects.requireNonNull(challenge));
    if (!prover.holds()) {
      throw new Diagnosis.Unprovable();
    }
    announce.run();
    prover.send(master);
    return beta;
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
    receiveIntegers();
    if (proof != null) {
      challenge = Challenge.receive(master, proof.wide(), model.size());
    }
    return derivatives(whole);
  }

  private void receiveIntegers() {
    int[] decimals = model.derivativeDecimals();
    integers =
        master
            .in(model.sums(master.basis()))
            .revealed(1, decimals.length)
            .timesPowersOfTen(decimals)
            .integers();
  }

  private Derivatives derivatives(List<BigDecimal> whole) {
    int size = model.size();
    int[] decimals = model.derivativeDecimals();
    List<BigDecimal> cells =
        listOf(decimals.length, k -> new BigDecimal(integers[k], decimals[k]).multiply(ULP));
    return new Derivatives(
        whole.stream().map(value -> value.divide(unit)).toList(),
        cells.subList(0, size),
        listOf(size, i -> listOf(size, j -> cells.get(size + Triangle.index(i, j)))));
  }
}
