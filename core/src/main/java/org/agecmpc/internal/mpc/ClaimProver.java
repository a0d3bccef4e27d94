package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** The master's side of a {@link Claim}: it runs on public values, and keeps what it must give. */
public final class ClaimProver extends Claim {

  private final List<BigInteger> limbs = new ArrayList<>();
  private boolean holds = true;

  /** In primes that cover {@link ClaimOutline#range}. */
  public ClaimProver(Basis wide) {
    super(wide);
  }

  @Override
  public Residues given(int rows, BigInteger most, Supplier<BigInteger[]> hint) {
    BigInteger[] values = hint.get();
    holds &= Arrays.stream(values).allMatch(value -> value.abs().bitLength() <= most.bitLength());
    BigInteger[] rest = values.clone();
    for (int shift : Limbs.shifts(most, basis().z())) {
      for (int row = 0; row < rows; row++) {
        BigInteger[] parts = rest[row].divideAndRemainder(BigInteger.ONE.shiftLeft(shift));
        limbs.add(parts[0]);
        rest[row] = parts[1];
      }
    }
    return Residues.of(basis(), rows, 1, values).within(reach(most));
  }

  @Override
  public void zero(Residues x) {
    holds &= x.isZero();
  }

  /** Whether the workers are sure to accept it. */
  public boolean holds() {
    return holds;
  }

  /** Shares all that was given among the workers, who each start a {@link ClaimVerifier}. */
  public void send(MasterSide master) {
    master.in(Limbs.basis(basis())).input(limbs.toArray(BigInteger[]::new));
  }
}
