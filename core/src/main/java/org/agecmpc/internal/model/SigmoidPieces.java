package org.agecmpc.internal.model;

import java.math.BigInteger;
import java.util.stream.IntStream;
import org.agecmpc.internal.real.Polynomial;

/**
 * σ(u) − ½ as a polynomial on each of five pieces, which end at u = 2, 4, 8, 16 and 32. Its
 * argument x runs from −1 to 1 over a piece, and it also holds a little beyond. Every JVM derives
 * the same integers, since {@link StrictMath} is reproducible.
 */
final class SigmoidPieces {
  static final int COUNT = 5;
  static final int DEGREE = 16;

  /** A polynomial holds for 2 to minus this beyond either end of its piece. */
  static final int MARGIN_BITS = 4;

  /** The bits after the point of x and its powers. With three more than u has, x is exact. */
  static final int POWER_POINT = Polynomial.POWER_POINT;

  static final int COEFFICIENT_POINT = Polynomial.COEFFICIENT_POINT;

  private static final double REACH = 1 + Math.scalb(1.0, -MARGIN_BITS);
  private static final long[][] COEFFICIENTS =
      IntStream.range(0, COUNT).mapToObj(SigmoidPieces::interpolate).toArray(long[][]::new);

  private SigmoidPieces() {}

  private static int halfWidth(int piece) {
    return 1 << Math.max(0, piece - 1);
  }

  private static int middle(int piece) {
    return (2 << piece) - halfWidth(piece);
  }

  /** x is slope·u − centre, in the units of each. */
  static BigInteger slope(int piece) {
    return BigInteger.valueOf((1 << (POWER_POINT - Sigmoid.POINT)) / halfWidth(piece));
  }

  static BigInteger centre(int piece) {
    return BigInteger.valueOf(middle(piece) / halfWidth(piece)).shiftLeft(POWER_POINT);
  }

  /** Of xᵏ, times 2^COEFFICIENT_POINT. */
  static BigInteger coefficient(int piece, int k) {
    return BigInteger.valueOf(COEFFICIENTS[piece][k]);
  }

  private static long[] interpolate(int piece) {
    return Polynomial.through(
        x -> StrictMath.tanh((middle(piece) + halfWidth(piece) * x) / 2) / 2, DEGREE, REACH);
  }
}
