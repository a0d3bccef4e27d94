package org.agecmpc.internal.join;

import java.util.function.IntBinaryOperator;

/** A field of at most 256 elements, in which addition is XOR. */
final class SmallField {
  /** GF(2⁸) as FIPS 197 has it: polynomials modulo x⁸ + x⁴ + x³ + x + 1. */
  static final SmallField BYTES = new SmallField(256, SmallField::multiplyBytes);

  private final int size;
  private final IntBinaryOperator product;

  SmallField(int size, IntBinaryOperator product) {
    this.size = size;
    this.product = product;
  }

  private static int multiplyBytes(int a, int b) {
    int sum = 0;
    for (int bit = 7; bit >= 0; bit--) {
      sum = (sum << 1) ^ (-(sum >> 7) & 0x11b) ^ (-(b >> bit & 1) & a);
    }
    return sum;
  }

  int multiply(int a, int b) {
    return product.applyAsInt(a, b);
  }

  int power(int base, int exponent) {
    int result = 1;
    for (int i = 0; i < exponent; i++) {
      result = multiply(result, base);
    }
    return result;
  }

  /** Lagrange's weights, which give a polynomial's value at a point from those at the nodes. */
  int[] weights(int[] nodes, int point) {
    int[] weights = new int[nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      int above = 1;
      int below = 1;
      for (int other = 0; other < nodes.length; other++) {
        if (other != k) {
          above = multiply(above, point ^ nodes[other]);
          below = multiply(below, nodes[k] ^ nodes[other]);
        }
      }
      if (below == 0) {
        throw new IllegalArgumentException("the nodes must differ");
      }
      weights[k] = multiply(above, power(below, size - 2));
    }
    return weights;
  }
}
