package org.agecmpc.internal.field;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.agecmpc.BadInputException;

/**
 * GF(p) for an odd prime below 2²². Every residue is <em>balanced</em>: the one representative from
 * −(p−1)/2 to (p−1)/2, so that a product of two stays below 2⁴².
 */
public final class Field {
  /** Every prime is below this. */
  public static final int LIMIT = 1 << 22;

  /** Adding and then subtracting 1.5·2⁵² rounds a double below 2⁵¹ to an integer. */
  static final double ROUNDER = 0x1.8p52;

  private final int prime;
  private final double reciprocal;

  public Field(int prime) {
    if (prime < 3 || prime >= LIMIT || !isPrime(prime)) {
      throw new BadInputException(
          "the modulus "
              + prime
              + " is not an odd prime below 2^22 (4194304); try 65521 or 4194301");
    }
    this.prime = prime;
    this.reciprocal = 1.0 / prime;
  }

  public static boolean isPrime(int candidate) {
    if (candidate % 2 == 0) {
      return candidate == 2;
    }
    for (int divisor = 3; divisor <= candidate / divisor; divisor += 2) {
      if (candidate % divisor == 0) {
        return false;
      }
    }
    return candidate > 1;
  }

  public int prime() {
    return prime;
  }

  /** The bits of the prime, which also hold any balanced residue in two's complement. */
  public int bits() {
    return Integer.SIZE - Integer.numberOfLeadingZeros(prime);
  }

  /** Returns the balanced residue of any long. */
  public int reduce(long value) {
    int half = prime >> 1;
    int rest =
        value > -(1L << 51) && value < 1L << 51
            ? (int) (value - (long) Math.rint((double) value * reciprocal) * prime)
            : (int) (value % prime);
    return rest > half ? rest - prime : rest < -half ? rest + prime : rest;
  }

  public int reduce(BigInteger value) {
    return reduce(value.remainder(BigInteger.valueOf(prime)).longValue());
  }

  /** Returns the residue of a decimal, taking 0.1 to be the inverse of 10. */
  public int reduce(BigDecimal value) {
    return multiply(reduce(value.unscaledValue()), power(10, -(long) value.scale()));
  }

  /** Returns the representative from 0 to p−1. */
  public int unsigned(int residue) {
    return Math.floorMod(residue, prime);
  }

  public int add(int a, int b) {
    return reduce((long) a + b);
  }

  public int subtract(int a, int b) {
    return reduce((long) a - b);
  }

  public int multiply(int a, int b) {
    return reduce((long) a * b);
  }

  /** Returns a power; a negative exponent needs a non-zero base. */
  public int power(int base, long exponent) {
    int square = exponent < 0 ? inverse(base) : reduce(base);
    int result = 1;
    for (long rest = Math.abs(exponent); rest > 0; rest >>= 1) {
      if ((rest & 1) != 0) {
        result = multiply(result, square);
      }
      square = multiply(square, square);
    }
    return result;
  }

  public int inverse(int value) {
    if (value % prime == 0) {
      throw new ArithmeticException("zero has no inverse");
    }
    return power(value, prime - 2L);
  }

  @Override
  public String toString() {
    return "GF(" + prime + ")";
  }
}
