package org.agecmpc.internal.coded.code;

import java.util.HashMap;
import java.util.Map;
import org.agecmpc.internal.field.Field;

/** Polynomials over a field, as coefficients from the constant term up. */
public final class Polynomials {
  private Polynomials() {}

  /** Returns the product of (x − root). */
  static int[] withRoots(Field field, int[] roots) {
    int[] product = new int[roots.length + 1];
    product[0] = 1;
    for (int degree = 0; degree < roots.length; degree++) {
      long root = roots[degree];
      for (int n = degree + 1; n > 0; n--) {
        product[n] = field.reduce(product[n - 1] - root * product[n]);
      }
      product[0] = field.reduce(-root * product[0]);
    }
    return product;
  }

  /**
   * Returns the polynomial that is 1 at one simple root of the product and 0 at its other roots.
   */
  static int[] lagrange(Field field, int[] product, int root) {
    int[] quotient = new int[product.length - 1];
    int carry = 0;
    int atRoot = 0;
    for (int n = quotient.length - 1; n >= 0; n--) {
      carry = field.reduce(product[n + 1] + (long) root * carry);
      quotient[n] = carry;
      atRoot = field.reduce(carry + (long) root * atRoot);
    }
    int scale = field.inverse(atRoot);
    for (int n = 0; n < quotient.length; n++) {
      quotient[n] = field.multiply(quotient[n], scale);
    }
    return quotient;
  }

  /** Returns base^e for each exponent. */
  public static int[] powers(Field field, int base, int[] exponents) {
    int[] powers = new int[exponents.length];
    for (int n = 0; n < powers.length; n++) {
      powers[n] =
          n > 0 && exponents[n] == exponents[n - 1] + 1
              ? field.multiply(powers[n - 1], base)
              : field.power(base, exponents[n]);
    }
    return powers;
  }

  /** Returns the positions of two equal values, or nothing if all differ. */
  public static int[] repeat(int[] values) {
    Map<Integer, Integer> seen = new HashMap<>();
    for (int n = 0; n < values.length; n++) {
      Integer earlier = seen.put(values[n], n);
      if (earlier != null) {
        return new int[] {earlier, n};
      }
    }
    return new int[0];
  }
}
