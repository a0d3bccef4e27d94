package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * A worker's side of a {@link Claim}. It opens a few sums of all that must be zero, with random
 * weights that no z workers know. Those are zero if the claim holds, and otherwise uniform in each
 * prime in which it fails.
 */
public final class ClaimVerifier extends Claim {

  /** A false claim passes with a chance of at most 2 to minus this. */
  private static final int SURE_BITS = 64;

  private final Evaluator evaluator;
  private final Residues limbs;
  private final List<Residues> zeros = new ArrayList<>();
  private int read;

  /** Waits for {@link ClaimProver#send}. */
  public ClaimVerifier(Evaluator evaluator, Basis wide, ClaimOutline outline) {
    super(wide);
    this.evaluator = evaluator;
    this.limbs =
        MasterInput.integers(evaluator, evaluator.input(Limbs.basis(wide), outline.limbs()), wide);
  }

  static int repeats(Basis wide) {
    int bits = BigInteger.valueOf(wide.smallestPrime()).bitLength() - 1;
    return (SURE_BITS + bits - 1) / bits;
  }

  @Override
  public Residues given(int rows, BigInteger most, Supplier<BigInteger[]> hint) {
    Combination sum = new Combination();
    for (int shift : Limbs.shifts(most, basis().z())) {
      sum.plus(BigInteger.ONE.shiftLeft(shift), limbs.slice(read, rows, 1));
      read += rows;
    }
    return sum.sum();
  }

  @Override
  public void zero(Residues x) {
    x.bound.requireFit(basis());
    zeros.add(x);
  }

  /** Tells every worker whether the claim holds. */
  public boolean holds(Fact fact) {
    if (read != limbs.size()) {
      throw new IllegalStateException("the claim is not the one that was outlined");
    }
    Residues all = evaluator.reshare(Residues.concat(zeros));
    Residues weights = evaluator.random(basis(), all.size(), repeats(basis()));
    return evaluator.open(evaluator.transposeTimes(weights, all), fact, 1).isZero();
  }
}
