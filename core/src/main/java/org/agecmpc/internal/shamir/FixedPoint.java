package org.agecmpc.internal.shamir;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.internal.party.Draws;

/**
 * One worker's session for what is not a polynomial: division by a power of two, and comparison.
 * All members must make the same calls in the same order. The holders take turns, so that all
 * workers have the same load. For one thread. Tests extend it, to see every value that is split.
 */
public class FixedPoint {
  private final Shamir shamir;
  private final Ring ring;
  private final Draws own;
  private int turn;

  /** Agrees on seeds of its own with the other members. */
  public FixedPoint(Shamir shamir) {
    this.shamir = shamir;
    this.ring = new Ring(shamir.context(), shamir.basis().z());
    this.own = shamir.context().entropy().ownDraws();
  }

  /** The fewest first primes of a basis whose product exceeds a range. */
  public static Basis covering(Basis basis, BigInteger range) {
    for (int count = 1; count <= basis.primes(); count++) {
      if (basis.part(0, count).modulus().compareTo(range) > 0) {
        return basis.part(0, count);
      }
    }
    throw new IllegalArgumentException("too few primes for " + range.bitLength() + " bits");
  }

  public Shamir shamir() {
    return shamir;
  }

  /**
   * Splits values of any degree, whose primes must cover {@link Summands#range}.
   *
   * @param bits the values must lie within ±2^bits, or their masks are too short
   */
  public Summands split(Shares value, int bits) {
    return Summands.split(nextHolders(), own, value, bits);
  }

  /** Values within ±2^bits over 2^shift, at degree z in any primes, to within (z+1)/2. */
  public Shares truncate(Shares value, int bits, int shift, Basis into) {
    return split(value, bits).quotients(into, shift);
  }

  /**
   * Takes shares of ±1 from one prime to others. The signs are opened times random signs that no z
   * workers know, and that are shared in all the primes, as daBits are (Rotaru and Wood, 2019). It
   * leaks nothing.
   *
   * @param signs a column, in the first prime of the new basis
   */
  Shares extend(Shares signs, Basis into) {
    Holders holders = nextHolders();
    int size = signs.size();
    byte[] coins = new byte[holders.includeSelf() ? size : 0];
    own.bytes(coins, 0, coins.length);
    List<Shares> factors =
        holders.shareEach(into, size, (field, first, count, out) -> flip(coins, first, count, out));
    Shares mask = factors.stream().reduce(shamir::multiply).orElseThrow();
    int[] opened = shamir.open(signs.times(mask.inPrimes(0, 1))).cells(0);
    Shares known = new Shares(into, Degree.PUBLIC, size, 1);
    for (int prime = 0; prime < into.primes(); prime++) {
      System.arraycopy(opened, 0, known.cells(prime), 0, size);
    }
    return mask.times(known);
  }

  private static void flip(byte[] coins, int first, int count, int[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = 1 - 2 * (coins[first + i] & 1);
    }
  }

  private Holders nextHolders() {
    turn = (turn + 1) % (2 * ring.z + 1);
    return Holders.from(ring, turn);
  }
}
