package org.agecmpc.internal.model;

import java.math.BigInteger;
import org.agecmpc.internal.mpc.Claim;
import org.agecmpc.internal.mpc.Residues;

/**
 * The {@link FirstGuess} in integers, so that the master has no choice in it. With n₁ rows of yes
 * and n₀ of no, n in all, and the decrement δ at β = 0, it is n/(n − δ) times Newton's step, with
 * log(n₁/n₀) − (n₁/n₀ − n₀/n₁)/2 added to the intercept.
 *
 * @param multiple of the step, or 0 if the master does not guess
 * @param shift of the intercept, likewise
 */
record GuessClaim(Residues multiple, Residues shift) {

  /** The bits after the point of both. */
  static final int POINT = Newton.MOST_HALVINGS;

  private static final BigInteger ONE = BigInteger.ONE.shiftLeft(POINT);

  /** Neither ratio of the counts is above this, with its bits after the point. */
  private static final BigInteger MOST_RATIO = ONE.shiftLeft(Long.SIZE);

  /** log x is taken as 2ᵏ(x^(1/2ᵏ) − 1), which is log²x/2ᵏ⁺¹ off. */
  private static final int ROOTS = 24;

  /**
   * From the derivatives at β = 0.
   *
   * @param wanted a flag: whether the master guesses
   * @param decrementUnit what the decrement is for a real one of 1
   */
  static GuessClaim of(
      Claim claim,
      Residues wanted,
      Residues slope,
      Residues curvature,
      Residues decrement,
      BigInteger decrementUnit) {
    // The intercept's derivatives are (n₁ − n₀)/2 and n/4. Without a guess, all is for n₁ = n₀.
    Residues one = claim.constant(1, BigInteger.ONE);
    Residues half = curvature.times(BigInteger.TWO);
    Residues yes = claim.choose(wanted, half.plus(slope), one);
    Residues no = claim.choose(wanted, half.minus(slope), one);
    BigInteger unit = decrementUnit.shiftRight(Sigmoid.POINT);
    Residues all = yes.plus(no);
    Residues unexplained = claim.choose(wanted, all.times(unit).minus(decrement), all.times(unit));

    // 1 − R² is n(n − δ)/(4·n₁·n₀).
    claim.notNegative(
        Slack.of(
            claim.times(yes, no).times(unit.shiftLeft(2)),
            claim.times(all, unexplained).times(BigInteger.valueOf(FirstGuess.LEAST_UNEXPLAINED))));
    Residues multiple =
        claim.quotient(
            claim.times(all, wanted).times(unit.shiftLeft(POINT)),
            unexplained,
            MOST_RATIO.multiply(BigInteger.valueOf(FirstGuess.LEAST_UNEXPLAINED)));

    Residues odds = claim.quotient(yes.times(ONE), no, MOST_RATIO);
    Residues inverse = claim.quotient(no.times(ONE), yes, MOST_RATIO);
    Residues root = odds;
    for (int k = 0; k < ROOTS; k++) {
      root = claim.root(root.times(ONE), MOST_RATIO);
    }
    Residues twice = root.plus(ONE.negate()).times(BigInteger.TWO.pow(ROOTS + 1));
    return new GuessClaim(
        multiple,
        claim.quotient(
            twice.minus(odds).plus(inverse), claim.constant(1, BigInteger.TWO), MOST_RATIO));
  }
}
