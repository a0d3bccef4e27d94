package org.agecmpc.internal.field;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/**
 * Integers recovered from their residues by Garner's form of the Chinese remainder theorem. An
 * integer is d₀ + p₀(d₁ + p₁(d₂ + …)); balanced digits give the one solution closest to zero.
 */
public final class Crt {
  private final int[] primes;
  private final int[][] digits;

  /** Turns the residues, one array per field, into digits in place. */
  public Crt(List<Field> fields, int[][] residues, int length) {
    primes = new int[fields.size()];
    digits = residues;
    for (int k = 0; k < primes.length; k++) {
      Field field = fields.get(k);
      primes[k] = field.prime();
      int[] weights = new int[k + 1];
      int radix = 1;
      for (int j = 0; j < k; j++) {
        weights[j] = -radix;
        radix = field.multiply(radix, primes[j]);
      }
      weights[k] = 1;
      int inverse = field.inverse(radix);
      for (int j = 0; j <= k; j++) {
        weights[j] = field.multiply(weights[j], inverse);
      }
      if (k > 0) {
        Arithmetic.combine(field, weights, digits, new int[k + 1], digits[k], 0, length);
      }
    }
  }

  public BigInteger get(int index) {
    BigInteger value = BigInteger.ZERO;
    for (int k = primes.length - 1; k >= 0; k--) {
      value =
          value.multiply(BigInteger.valueOf(primes[k])).add(BigInteger.valueOf(digits[k][index]));
    }
    return value;
  }

  /** Copies integers that are known to fit a long; overflow on the way then cancels out. */
  public void copy(int first, long[] into, int length) {
    Arrays.fill(into, 0, length, 0);
    for (int k = primes.length - 1; k >= 0; k--) {
      int[] digit = digits[k];
      long prime = primes[k];
      for (int i = 0; i < length; i++) {
        into[i] = into[i] * prime + digit[first + i];
      }
    }
  }
}
