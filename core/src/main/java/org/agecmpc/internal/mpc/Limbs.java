package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Field;

/**
 * How the master's integers travel: cut into limbs, each shared in three primes of their own. Any
 * residues in those stand for an integer that is hardly longer than an honest limb, so a bound
 * holds without a comparison.
 */
final class Limbs {

  private static final int PRIMES = 3;

  /** The product of those primes is just under 2 to this power. */
  private static final int MODULUS_BITS = PRIMES * Integer.numberOfTrailingZeros(Field.LIMIT);

  private Limbs() {}

  /** The limbs' primes, for the same workers as some others. */
  static Basis basis(Basis other) {
    return other.unrelated(BigInteger.ONE.shiftLeft(MODULUS_BITS - 1));
  }

  /** The place of each limb of an integer within a bound, from the highest. */
  static int[] shifts(BigInteger most, int z) {
    int limb = MasterInput.honestBits(MODULUS_BITS, z);
    int bits = Math.max(1, most.bitLength());
    return IntStream.rangeClosed(1, (bits + limb - 1) / limb)
        .map(k -> Math.max(0, bits - k * limb))
        .toArray();
  }

  /** The largest integer that any such limbs can make. */
  static BigInteger reach(BigInteger most, int z) {
    return Arrays.stream(shifts(most, z))
        .mapToObj(MasterInput.reach(MODULUS_BITS, z)::shiftLeft)
        .reduce(BigInteger.ZERO, BigInteger::add);
  }
}
