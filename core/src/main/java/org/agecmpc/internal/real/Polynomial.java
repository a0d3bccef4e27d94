package org.agecmpc.internal.real;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Combination;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;

/**
 * A polynomial on shares, by Horner's rule in x⁴ with cubics as coefficients, after Paterson and
 * Stockmeyer (1973). Its degree is a multiple of 4. The argument and all partial sums are within
 * ±1.
 */
public final class Polynomial {
  /** The bits after the point of x and its powers. */
  public static final int POWER_POINT = Fixed.POINT + 3;

  public static final int COEFFICIENT_POINT = POWER_POINT + 3;

  private static final int PRODUCT_POINT = COEFFICIENT_POINT + POWER_POINT;
  private static final int BABY_STEPS = 4;

  private Polynomial() {}

  /** What the product of the argument's primes must exceed. */
  public static BigInteger range(int z) {
    return Division.roughRange(Fixed.power(PRODUCT_POINT), z);
  }

  /** With the same coefficients in every row. */
  static Residues at(Evaluator evaluator, Residues x, long[] coefficients, int point, Basis into) {
    return at(
        evaluator,
        x,
        coefficients.length - 1,
        k -> Residues.filled(x.basis(), x.rows(), 1, BigInteger.valueOf(coefficients[k])),
        point,
        into);
  }

  /** Its value at a column, with so many bits after the point. */
  public static Residues at(
      Evaluator evaluator,
      Residues x,
      int degree,
      IntFunction<Residues> coefficient,
      int point,
      Basis into) {
    int rows = x.rows();
    Residues square = powerOf(evaluator, evaluator.times(x, x));
    Residues higher =
        powerOf(
            evaluator,
            Residues.concat(List.of(evaluator.times(square, x), evaluator.times(square, square))));
    List<Residues> powers =
        List.of(x, square, higher.slice(0, rows, 1), higher.slice(rows, rows, 1));
    Residues sum = coefficient.apply(degree);
    for (int low = degree - BABY_STEPS; low >= 0; low -= BABY_STEPS) {
      Combination next = new Combination().plus(Fixed.power(POWER_POINT), coefficient.apply(low));
      for (int k = 1; k <= BABY_STEPS; k++) {
        next.plus(
            1,
            evaluator.times(k < BABY_STEPS ? coefficient.apply(low + k) : sum, powers.get(k - 1)));
      }
      sum =
          Fixed.shortened(
              evaluator,
              next.sum(),
              Fixed.power(PRODUCT_POINT),
              low == 0 ? PRODUCT_POINT - point : POWER_POINT,
              low == 0 ? into : x.basis());
    }
    return sum;
  }

  private static Residues powerOf(Evaluator evaluator, Residues product) {
    return Fixed.shortened(
        evaluator, product, Fixed.power(2 * POWER_POINT + 1), POWER_POINT, product.basis());
  }

  /**
   * The coefficients that interpolate a function at Chebyshev's nodes within ±reach. Every JVM
   * derives the same integers, if the function uses {@link StrictMath}.
   */
  public static long[] through(DoubleUnaryOperator function, int degree, double reach) {
    int nodes = degree + 1;
    double[] sum = new double[nodes];
    double[] before = new double[nodes];
    double[] chebyshev = new double[nodes];
    chebyshev[0] = 1;
    for (int k = 0; k < nodes; k++) {
      double weight = 0;
      for (int node = 0; node < nodes; node++) {
        double value = function.applyAsDouble(reach * cosine(2 * node + 1, nodes));
        weight += (k == 0 ? 1 : 2) * value * cosine(k * (2 * node + 1), nodes) / nodes;
      }
      double[] next = new double[nodes];
      for (int at = 0; at < nodes; at++) {
        sum[at] += weight * chebyshev[at];
        next[at] = (at == 0 ? 0 : (k == 0 ? 1 : 2) * chebyshev[at - 1] / reach) - before[at];
      }
      before = chebyshev;
      chebyshev = next;
    }
    return Arrays.stream(sum)
        .mapToLong(value -> Math.round(Math.scalb(value, COEFFICIENT_POINT)))
        .toArray();
  }

  private static double cosine(int steps, int nodes) {
    return StrictMath.cos(Math.PI * (steps % (4 * nodes)) / (2 * nodes));
  }
}
