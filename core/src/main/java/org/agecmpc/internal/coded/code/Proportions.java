package org.agecmpc.internal.coded.code;

import java.math.BigInteger;

/**
 * How large a job's operands are beside its products. A worker holds 1/(st) of the first and 1/t²
 * of the second.
 */
public record Proportions(long operandCells, long productCells) {

  /** Of one product of square matrices. */
  public static final Proportions SQUARE = new Proportions(2, 1);

  /** Compares exactly how much a worker holds. */
  int compareLoads(Shape a, Shape b) {
    return scaledLoad(a, b).compareTo(scaledLoad(b, a));
  }

  /** One shape's load, times st² of both. */
  private BigInteger scaledLoad(Shape shape, Shape other) {
    return times(operandCells, shape.t())
        .add(times(productCells, shape.s()))
        .multiply(times(other.s(), (long) other.t() * other.t()));
  }

  private static BigInteger times(long a, long b) {
    return BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
  }
}
