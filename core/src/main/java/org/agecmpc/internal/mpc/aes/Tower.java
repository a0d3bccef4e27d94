package org.agecmpc.internal.mpc.aes;

import java.util.stream.IntStream;
import org.agecmpc.internal.field.SmallField;

/**
 * GF(2⁸) as three extensions of degree 2, in which an inverse takes few products:
 *
 * <pre>
 * GF(4)   = GF(2)[w],   w² = w + 1
 * GF(16)  = GF(4)[y],   y² = y + w
 * GF(256) = GF(16)[v],  v² = v + wy
 * </pre>
 *
 * The high half of an element's bits is the coefficient of w, y or v. So the numbers below 4 are
 * GF(4), and those below 16 are GF(16).
 */
final class Tower {
  static final SmallField NIBBLES = new SmallField(16, (a, b) -> multiply(4, a, b));

  private static final SmallField BYTES = new SmallField(256, (a, b) -> multiply(8, a, b));

  /** A root of AES's polynomial, to which the isomorphism takes x. */
  private static final int ROOT =
      IntStream.range(2, 256)
          .filter(g -> (BYTES.power(g, 8) ^ BYTES.power(g, 4) ^ BYTES.power(g, 3) ^ g) == 1)
          .findFirst()
          .orElseThrow();

  private static final int[] FROM_AES = new int[Byte.SIZE];
  private static final int[] TO_AES = new int[Byte.SIZE];

  static {
    for (int bit = 0; bit < Byte.SIZE; bit++) {
      FROM_AES[bit] = BYTES.power(ROOT, bit);
    }
    for (int value = 0; value < 256; value++) {
      if (Integer.bitCount(fromAes(value)) == 1) {
        TO_AES[Integer.numberOfTrailingZeros(fromAes(value))] = value;
      }
    }
  }

  private Tower() {}

  private static int multiply(int bits, int a, int b) {
    if (bits == 1) {
      return a & b;
    }
    int half = bits / 2;
    int mask = (1 << half) - 1;
    int low = multiply(half, a & mask, b & mask);
    int high = multiply(half, a >> half, b >> half);
    int cross = multiply(half, (a ^ a >> half) & mask, (b ^ b >> half) & mask);
    return (cross ^ low) << half | (low ^ multiply(half, high, 1 << (half - 1)));
  }

  /** The norm of av + b is wy·a² + b² + ab. This is all but ab, and is linear in the bits. */
  static int squaresOfNorm(int element) {
    return NIBBLES.multiply(8, NIBBLES.power(element >> 4, 2)) ^ NIBBLES.power(element & 15, 2);
  }

  static int fromAes(int value) {
    return map(FROM_AES, value);
  }

  static int toAes(int element) {
    return map(TO_AES, element);
  }

  private static int map(int[] images, int value) {
    int sum = 0;
    for (int bit = 0; bit < Byte.SIZE; bit++) {
      sum ^= -(value >> bit & 1) & images[bit];
    }
    return sum;
  }
}
