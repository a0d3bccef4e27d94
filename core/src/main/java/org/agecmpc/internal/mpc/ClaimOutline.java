package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.function.Supplier;

/** The size of a {@link Claim}, which depends on no value. */
public final class ClaimOutline extends Claim {

  private int limbs;
  private int zeros;
  private BigInteger largest = BigInteger.ONE;

  /** For values in these primes, which need not hold them. */
  public ClaimOutline(Basis basis) {
    super(basis);
  }

  /** Stands for a column of shares. */
  public Residues shares(int rows, BigInteger most) {
    return new Residues(basis(), Degree.SINGLE, new Bound(most), rows, 1);
  }

  @Override
  public Residues given(int rows, BigInteger most, Supplier<BigInteger[]> hint) {
    limbs += rows * Limbs.shifts(most, basis().z()).length;
    return shares(rows, reach(most));
  }

  @Override
  public void zero(Residues x) {
    zeros += x.size();
    largest = largest.max(x.bound());
  }

  int limbs() {
    return limbs;
  }

  /** What the primes' product must exceed. */
  public BigInteger range() {
    return largest.shiftLeft(1);
  }

  /** The cells that a verifier holds at once, in each prime. */
  public long cells() {
    return (3L + Unwrapping.holderBits(basis().z())) * limbs + 12L * zeros;
  }

  /** The bytes from the master. */
  public long fromMaster(Basis wide) {
    return new Traffic(Limbs.basis(wide)).withMaster(limbs);
  }

  /** The bytes between workers who verify it in some primes. */
  public long betweenWorkers(Basis wide) {
    Traffic traffic = new Traffic(wide);
    int repeats = ClaimVerifier.repeats(wide);
    return MasterInput.traffic(Limbs.basis(wide), wide, limbs)
        + traffic.reshare(zeros)
        + traffic.deal((long) zeros * repeats)
        + traffic.open(repeats);
  }
}
