package org.agecmpc.internal.fit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The master's square matrices. */
public final class Matrices {
  static final MathContext DIGITS = new MathContext(70);

  private Matrices() {}

  public static List<List<BigDecimal>> of(int size, BiFunction<Integer, Integer, BigDecimal> cell) {
    return IntStream.range(0, size)
        .mapToObj(i -> IntStream.range(0, size).mapToObj(j -> cell.apply(i, j)).toList())
        .toList();
  }

  public static List<List<BigDecimal>> times(List<List<BigDecimal>> matrix, BigDecimal factor) {
    return of(matrix.size(), (i, j) -> matrix.get(i).get(j).multiply(factor, DIGITS));
  }

  /** V·M·V, of symmetric matrices. */
  static List<List<BigDecimal>> sandwich(
      List<List<BigDecimal>> outer, List<List<BigDecimal>> inner, Runnable checkpoint) {
    return timesTransposed(timesTransposed(outer, inner, checkpoint), outer, checkpoint);
  }

  private static List<List<BigDecimal>> timesTransposed(
      List<List<BigDecimal>> a, List<List<BigDecimal>> b, Runnable checkpoint) {
    return of(
        a.size(),
        (i, j) -> {
          checkpoint.run();
          return IntStream.range(0, a.size())
              .mapToObj(k -> a.get(i).get(k).multiply(b.get(j).get(k)))
              .reduce(BigDecimal.ZERO, BigDecimal::add)
              .round(DIGITS);
        });
  }
}
