package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The master's vectors and matrices, with digits to spare for nearly collinear columns. */
final class Vectors {
  static final MathContext WORKING = new MathContext(70);

  private Vectors() {}

  static <T> List<T> listOf(int size, IntFunction<T> entry) {
    return IntStream.range(0, size).mapToObj(entry).toList();
  }

  /** Over the entries that both vectors have. */
  static BigDecimal dot(List<BigDecimal> a, List<BigDecimal> b) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = Math.min(a.size(), b.size()) - 1; i >= 0; i--) {
      sum = sum.add(a.get(i).multiply(b.get(i)));
    }
    return sum.round(WORKING);
  }

  /** a + weight·b. */
  static List<BigDecimal> plus(List<BigDecimal> a, double weight, List<BigDecimal> b) {
    BigDecimal factor = BigDecimal.valueOf(weight);
    return listOf(a.size(), i -> a.get(i).add(factor.multiply(b.get(i)), WORKING));
  }

  static List<BigDecimal> times(double weight, List<BigDecimal> a) {
    BigDecimal factor = BigDecimal.valueOf(weight);
    return listOf(a.size(), i -> a.get(i).multiply(factor));
  }
}
