package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.party.Committee;
import org.jspecify.annotations.Nullable;

/**
 * Shared integers over a public divisor, with no mask and no opening, so that it leaks nothing.
 *
 * <p>The holders' terms, as {@link Fractions} of the primes' product M, add up to x/M and a whole
 * number k of wraps. With x moved a little above 0, the first few bits of each fraction give k, in
 * a small adder on shared bits. Each holder divides its own term in the clear, and k·M is taken off
 * the sum on shares. The result is exact for the divisor 1, and otherwise less than z + 1 off.
 */
final class Unwrapping {
  private final Evaluator evaluator;
  private final Residues value;
  private final BigInteger divisor;
  private final BigInteger modulus;
  private final BigInteger offset;
  private final int[] holders;
  private final int place;
  private final int wrapBits;
  private final @Nullable Fractions own;

  /** Takes shares of any degree, whose primes cover {@link #range}. */
  Unwrapping(Evaluator evaluator, Residues value, BigInteger divisor) {
    if (divisor.signum() <= 0) {
      throw new IllegalArgumentException("the divisor must be positive");
    }
    Committee committee = evaluator.committee;
    Basis basis = value.basis().covering(range(value.bound(), committee.z()));
    this.evaluator = evaluator;
    this.value = value;
    this.divisor = divisor;
    this.modulus = basis.modulus();
    this.wrapBits = holderBits(committee.z());
    // With b = wrapBits, x + offset is between M/2^(b + 3) and ¾M/2^b.
    this.offset = BigInteger.ONE.shiftLeft(modulus.bitLength() - wrapBits - 2);
    this.holders = evaluator.nextHolders();
    this.place = committee.placeIn(holders);
    HeldTerms terms = HeldTerms.atHolders(committee, value.in(basis).plus(offset), holders);
    this.own = place < 0 ? null : new Fractions(basis, terms.cells(), wrapBits);
  }

  /** ⌈log₂(z + 1)⌉. */
  static int holderBits(int z) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(z);
  }

  /** What the primes' product must exceed, for integers within a bound. */
  static BigInteger range(BigInteger bound, int z) {
    return BigInteger.ONE.shiftLeft(bound.bitLength() + holderBits(z) + 2);
  }

  private BigInteger resultBound() {
    return divisor.equals(BigInteger.ONE)
        ? value.bound()
        : value.bound().divide(divisor).add(BigInteger.valueOf(evaluator.committee.z() + 1L));
  }

  /** The quotients at degree z, in any primes. */
  Residues residues(Basis into) {
    List<BitGate> wraps = wraps(shareEach(0));
    HeldTerms bits = evaluator.toTerms(new Bits(value.size(), wraps, false), into, holders);
    HeldTerms terms =
        bits.weighted(
            IntStream.range(0, wrapBits).mapToObj(this::wrapWeight).toList(), value.size());
    if (own != null) {
      int[][] limbs = ownQuotients(own, modulus.divide(divisor).bitLength() + 2);
      for (int prime = 0; prime < into.primes(); prime++) {
        Fractions.addTo(into.field(prime), limbs, terms.cells()[prime]);
      }
    }
    return terms.share(
        evaluator.committee, new Bound(resultBound()), value.rows(), value.columns());
  }

  /** The quotients in two's complement, row by row. */
  Bits bits() {
    int width = resultBound().bitLength() + 1;
    List<List<BitGate>> shared = shareEach(width);
    List<List<BitGate>> operands = new ArrayList<>();
    shared.forEach(gates -> operands.add(gates.subList(2 * wrapBits, gates.size())));
    List<BitGate> wraps = wraps(shared);
    for (int k = 0; k < wrapBits; k++) {
      BigInteger weight = wrapWeight(k);
      BitGate wrap = wraps.get(k);
      operands.add(
          IntStream.range(0, width)
              .mapToObj(bit -> weight.testBit(bit) ? wrap : BitGate.ZERO)
              .toList());
    }
    return new Bits(value.size(), Adder.sum(operands, width), true);
  }

  /** −2ᵏ·M/divisor, rounded. */
  private BigInteger wrapWeight(int k) {
    return modulus.shiftLeft(k + 1).add(divisor).divide(divisor.shiftLeft(1)).negate();
  }

  private int[][] ownQuotients(Fractions fractions, int bits) {
    return fractions.scaled(modulus, place == 0 ? offset.negate() : BigInteger.ZERO, divisor, bits);
  }

  /**
   * Each holder's first bits, to which the first adds z, and then so many bits of its quotients.
   */
  private List<List<BitGate>> shareEach(int width) {
    int words = BitPlanes.words(value.size());
    int[] planes = new int[0];
    if (own != null) {
      int added = place == 0 ? evaluator.committee.z() : 0;
      int[][] top = {Arrays.stream(own.top()).map(bits -> bits + added).toArray()};
      planes = Arrays.copyOf(Fractions.planes(top, 2 * wrapBits), (2 * wrapBits + width) * words);
      if (width > 0) {
        int[] low = Fractions.planes(ownQuotients(own, width), width);
        System.arraycopy(low, 0, planes, 2 * wrapBits * words, low.length);
      }
    }
    return evaluator.shareEach(holders, 2 * wrapBits + width, words, planes);
  }

  /** Each fraction lost less than one of its last bits, so with z more the sum's top bits are k. */
  private List<BitGate> wraps(List<List<BitGate>> shared) {
    List<List<BitGate>> tops =
        shared.stream().map(gates -> gates.subList(0, 2 * wrapBits)).toList();
    return Adder.sum(tops, 2 * wrapBits).subList(wrapBits, 2 * wrapBits);
  }
}
