package org.agecmpc.internal.logistic;

import java.math.BigInteger;

/**
 * σ(u) − ½ for u from −1 to 33, as a Chebyshev series of degree 79 in x = (u − 16)/17. It is
 * arranged as Σ c(j,i)·Tᵢ(x)·Tⱼ(T₈(x)), after Paterson and Stockmeyer (1973), which takes 17
 * truncations. Every JVM derives the same integers, since {@link StrictMath} is reproducible.
 */
final class SigmoidSeries {
  static final int BABY_STEPS = 8;
  static final int GIANT_STEPS = 10;

  private static final double UNIT = Math.scalb(1.0, Sigmoid.POINT);

  /** x is SLOPE·u + OFFSET, with twice the bits after the point that u has. */
  static final BigInteger SLOPE = BigInteger.valueOf((long) (UNIT / 17));

  static final BigInteger OFFSET = SLOPE.shiftLeft(Sigmoid.POINT + 4).negate();

  /** So many that the terms which alias into the series are below a double's precision. */
  private static final int NODES = 128;

  private static final long[] COEFFICIENTS = coefficients();

  private SigmoidSeries() {}

  /** c(j,i), times 2^POINT. */
  static BigInteger coefficient(int giant, int baby) {
    return BigInteger.valueOf(COEFFICIENTS[giant * BABY_STEPS + baby]);
  }

  private static long[] coefficients() {
    double[] series = new double[GIANT_STEPS * BABY_STEPS];
    for (int node = 0; node < NODES; node++) {
      double u = 16 + cosine(2 * node + 1) * UNIT / SLOPE.doubleValue();
      double value = StrictMath.tanh(u / 2) / 2;
      for (int k = 0; k < series.length; k++) {
        series[k] += (k == 0 ? 1 : 2) * value * cosine(k * (2 * node + 1)) / NODES;
      }
    }
    // T(8j+i) = 2·T(i)·T(8j) − T(8j−i), from the highest term down.
    long[] arranged = new long[series.length];
    for (int k = series.length - 1; k >= 0; k--) {
      int baby = k % BABY_STEPS;
      boolean product = k > BABY_STEPS && baby > 0;
      if (product) {
        series[k - 2 * baby] -= series[k];
      }
      arranged[k] = Math.round((product ? 2 : 1) * series[k] * UNIT);
    }
    return arranged;
  }

  private static double cosine(int steps) {
    return StrictMath.cos(Math.PI * (steps % (4 * NODES)) / (2 * NODES));
  }
}
