package org.agecmpc.internal.coded.expression;

import java.math.BigInteger;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;

/**
 * How many checksums an owner appends (Freivalds, 1977). An error in any one prime passes each with
 * a chance of one in that prime, so the smallest decides, and more primes add nothing.
 *
 * @param bits a wrong result passes with a chance of at most 2 to the minus this
 * @param prime the plan's smallest
 */
public record Checksums(int bits, int prime) {

  /** What {@code verify} promises. A plan puts in its own prime. */
  public static final Checksums PROMISED = new Checksums(40, Field.LIMIT - 3);

  /** The least c with pᶜ ≥ 2^bits. */
  public int count() {
    int count = 1;
    while (BigInteger.valueOf(prime).pow(count).bitLength() <= bits) {
      count++;
    }
    return count;
  }

  /** The bits of an owner's seed that one residue carries. */
  public int digitBits() {
    return prime > 1 << Byte.SIZE ? Byte.SIZE : 1;
  }

  /** The residues of an owner's seed. */
  public int seedDigits() {
    return KeyStream.SEED_BYTES * Byte.SIZE / digitBits();
  }

  public Checksums in(int smallestPrime) {
    return new Checksums(bits, smallestPrime);
  }
}
