package org.agecmpc.internal.field;

import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** A small field in which addition is XOR. */
public final class SmallField {
  /** GF(2⁸) as FIPS 197 has it: polynomials modulo x⁸ + x⁴ + x³ + x + 1. */
  public static final SmallField BYTES = modulo(0x11b);

  private final int size;
  private final IntBinaryOperator product;

  public SmallField(int size, IntBinaryOperator product) {
    this.size = size;
    this.product = product;
  }

  /** The smallest with so many elements, modulo the first irreducible polynomial of its degree. */
  public static SmallField ofAtLeast(int elements) {
    int size = Integer.highestOneBit(2 * elements - 1);
    for (int polynomial = size + 1; ; polynomial += 2) {
      SmallField ring = modulo(polynomial);
      if (IntStream.range(1, size).allMatch(element -> ring.power(element, size - 1) == 1)) {
        return ring;
      }
    }
  }

  /** Without a branch or a table that a secret would steer. */
  private static SmallField modulo(int polynomial) {
    int size = Integer.highestOneBit(polynomial);
    int top = Integer.numberOfTrailingZeros(size) - 1;
    return new SmallField(
        size,
        (a, b) -> {
          int sum = 0;
          for (int bit = top; bit >= 0; bit--) {
            sum = (sum << 1) ^ (-(sum >> top) & polynomial) ^ (-(b >> bit & 1) & a);
          }
          return sum;
        });
  }

  /** The bits of an element. */
  public int bits() {
    return Integer.numberOfTrailingZeros(size);
  }

  public int multiply(int a, int b) {
    return product.applyAsInt(a, b);
  }

  public int power(int base, int exponent) {
    int result = 1;
    for (int bit = Integer.highestOneBit(exponent); bit > 0; bit >>= 1) {
      result = multiply(multiply(result, result), (exponent & bit) == 0 ? 1 : base);
    }
    return result;
  }

  /** Lagrange's weights, which give a polynomial's value at a point from those at the nodes. */
  public int[] weights(int[] nodes, int point) {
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
