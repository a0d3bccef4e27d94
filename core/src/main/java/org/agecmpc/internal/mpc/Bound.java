package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The largest absolute value of some integers, or none for residues that stand for no integer, such
 * as random ones.
 */
record Bound(@Nullable BigInteger most) {
  static final Bound NONE = new Bound(null);
  static final Bound ZERO = new Bound(BigInteger.ZERO);
  static final Bound ONE = new Bound(BigInteger.ONE);

  Bound plus(Bound other) {
    return combine(other, BigInteger::add);
  }

  Bound max(Bound other) {
    return combine(other, BigInteger::max);
  }

  Bound times(Bound other) {
    return combine(other, BigInteger::multiply);
  }

  Bound times(BigInteger factor) {
    return times(new Bound(factor.abs()));
  }

  Bound times(long factor) {
    return times(BigInteger.valueOf(factor));
  }

  private Bound combine(Bound other, BinaryOperator<BigInteger> operation) {
    return most == null || other.most == null ? NONE : new Bound(operation.apply(most, other.most));
  }

  BigInteger require() {
    if (most == null) {
      throw new IllegalArgumentException("these residues stand for no integers");
    }
    return most;
  }

  /** Refuses integers that could have wrapped around in these primes. */
  void requireFit(Basis basis) {
    if (require().shiftLeft(1).compareTo(basis.modulus()) >= 0) {
      throw new IllegalArgumentException(
          "integers of "
              + require().bitLength()
              + " bits need more than "
              + basis.primes()
              + " primes");
    }
  }
}
