package org.agecmpc.internal.shamir;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Shares of some numbers' signs, and of whether they are small. The holders share the bits of their
 * rounded summands, and the workers add those in a binary circuit, in one prime. It leaks nothing.
 *
 * <p>A bit b stands as (−1)^b, so that exclusive or is a product.
 *
 * @param sign 1 or −1; either, for a number within 1 of zero
 * @param small 1 for a number within ±2^smallBits and 0 for others; either, within 1 of the edge
 */
public record Comparison(Shares sign, Shares small) {
  /**
   * Compares fixed-point numbers, and gives the answers as columns.
   *
   * @param point the bits after the point, at least log₂(z+1)
   * @param bits the numbers lie within ±2^bits
   * @param into any first primes
   */
  public static Comparison of(
      FixedPoint session, Summands numbers, int point, int bits, int smallBits, Basis into) {
    Shamir shamir = session.shamir();
    // With these bits after the point, z+1 roundings stay within 1.
    int kept = Integer.SIZE - Integer.numberOfLeadingZeros(into.z() / 2);
    int width = bits + kept + 2;
    if (width > Long.SIZE || smallBits > bits || kept > point) {
      throw new IllegalArgumentException("cannot compare numbers of " + bits + " bits");
    }
    int size = numbers.size();
    List<Shares> sum = add(shamir, numbers.bits(into.part(0, 1), point - kept, width), size, width);
    Shares small = allEqual(shamir, sum.subList(smallBits + kept, width));
    Shares asSign = new Combination().plus(2, small).plus(BigInteger.ONE.negate()).sum();
    Shares both = session.extend(Shares.concat(List.of(sum.get(width - 1), asSign)), into);
    return new Comparison(
        both.slice(0, size, 1),
        new Combination().plus(1, both.slice(size, size, 1)).plus(BigInteger.ONE).over(2));
  }

  /** Returns the bits of the sum: carry-save adders leave two operands, and then carries ripple. */
  private static List<Shares> add(Shamir shamir, List<Shares> summands, int size, int width) {
    Shares zeros = new Shares(summands.get(0).basis(), Degree.PUBLIC, size, 1).plus(BigInteger.ONE);
    Deque<Shares> operands = new ArrayDeque<>(summands);
    while (operands.size() > 2) {
      Shares a = operands.remove();
      Shares b = operands.remove();
      Shares c = operands.remove();
      Shares sum = shamir.multiply(shamir.multiply(a, b), c);
      operands.add(sum);
      operands.add(
          Shares.concat(List.of(zeros, carry(a, b, c, sum).slice(0, (width - 1) * size, 1))));
    }
    Shares a = operands.getFirst();
    Shares b = operands.getLast();
    Shares differences = operands.size() == 1 ? a : shamir.multiply(a, b);
    List<Shares> bits = new ArrayList<>();
    Shares carry = zeros;
    for (int at = 0; at < width * size; at += size) {
      Shares bit = shamir.multiply(differences.slice(at, size, 1), carry);
      bits.add(bit);
      if (operands.size() == 2) {
        carry = carry(a.slice(at, size, 1), b.slice(at, size, 1), carry, bit);
      }
    }
    return bits;
  }

  /** The majority of three signs is (a + b + c − abc)/2. */
  private static Shares carry(Shares a, Shares b, Shares c, Shares product) {
    return new Combination().plus(1, a).plus(1, b).plus(1, c).plus(-1, product).over(2);
  }

  /**
   * Whether m signs agree, which is when their sum s is ±m. That is the product of (s² − k²)/(m² −
   * k²) over the other values k that |s| can have.
   */
  private static Shares allEqual(Shamir shamir, List<Shares> signs) {
    Combination total = new Combination();
    signs.forEach(sign -> total.plus(1, sign));
    Shares sum = total.sum();
    Shares square = shamir.multiply(sum, sum);
    long m = signs.size();
    List<Shares> factors = new ArrayList<>();
    for (long k = m - 2; k >= 0; k -= 2) {
      factors.add(
          new Combination().plus(1, square).plus(BigInteger.valueOf(-k * k)).over(m * m - k * k));
    }
    while (factors.size() > 1) {
      int pairs = factors.size() / 2;
      Shares products =
          shamir.multiply(
              Shares.concat(factors.subList(0, pairs)),
              Shares.concat(factors.subList(pairs, 2 * pairs)));
      factors.subList(0, 2 * pairs).clear();
      for (int pair = 0; pair < pairs; pair++) {
        factors.add(products.slice(pair * sum.size(), sum.size(), 1));
      }
    }
    return factors.get(0);
  }
}
