package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;

/** Schoolbook BigDecimal matrices: the oracle, which shares no code with the product. */
public final class Plain {
  private Plain() {}

  public static BigDecimal[][] fill(
      int rows, int columns, BiFunction<Integer, Integer, BigDecimal> cell) {
    BigDecimal[][] cells = new BigDecimal[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        cells[i][j] = cell.apply(i, j);
      }
    }
    return cells;
  }

  /** Signed values of up to some bits; each column has up to some decimals. */
  public static BigDecimal[][] random(
      Random random, int rows, int columns, int bits, int decimals) {
    int[] scales = random.ints(columns, 0, decimals + 1).toArray();
    return fill(
        rows,
        columns,
        (i, j) -> {
          BigInteger digits = new BigInteger(bits, random);
          return new BigDecimal(
              random.nextBoolean() ? digits : digits.negate(), random.nextInt(scales[j] + 1));
        });
  }

  public static BigDecimal[][] transpose(BigDecimal[][] a) {
    return fill(a[0].length, a.length, (i, j) -> a[j][i]);
  }

  public static BigDecimal[][] times(BigDecimal[][] a, BigDecimal[][] b) {
    return fill(
        a.length,
        b[0].length,
        (i, j) -> {
          BigDecimal sum = BigDecimal.ZERO;
          for (int k = 0; k < b.length; k++) {
            sum = sum.add(a[i][k].multiply(b[k][j]));
          }
          return sum;
        });
  }

  public static void assertEqual(Matrix actual, BigDecimal[][] expected, Object what) {
    assertThat(List.of(actual.rows(), actual.columns()))
        .as("%s", what)
        .containsExactly(expected.length, expected[0].length);
    for (int i = 0; i < expected.length; i++) {
      for (int j = 0; j < expected[i].length; j++) {
        if (actual.get(i, j).compareTo(expected[i][j]) != 0) {
          assertThat(actual.get(i, j))
              .as("%s at (%d, %d)", what, i, j)
              .isEqualByComparingTo(expected[i][j]);
        }
      }
    }
  }

  public static void assertProduct(
      BigDecimal[][] a, BigDecimal[][] b, Options options, Object what) {
    assertEqual(
        Cmpc.multiply(Matrix.of(a), Matrix.of(b), options).matrix(), times(transpose(a), b), what);
  }
}
