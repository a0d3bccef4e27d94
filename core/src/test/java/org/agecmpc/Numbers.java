package org.agecmpc;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Matrices of decimals with the steps of an expression, in plain arithmetic. */
@SuppressWarnings("ArrayRecordComponent") // Compared by text.
public record Numbers(BigDecimal[][] values) {
  public static Numbers of(int rows, int columns, BiFunction<Integer, Integer, BigDecimal> cell) {
    BigDecimal[][] values = new BigDecimal[rows][columns];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        values[row][column] = cell.apply(row, column);
      }
    }
    return new Numbers(values);
  }

  /** Up to so many units of the last decimal, on either side of zero. */
  public static Numbers random(int seed, int rows, int columns, long units, int decimals) {
    SplittableRandom random = new SplittableRandom(seed);
    return of(
        rows,
        columns,
        (row, column) -> BigDecimal.valueOf(random.nextLong(-units, units + 1), decimals));
  }

  public int rows() {
    return values.length;
  }

  public int columns() {
    return values[0].length;
  }

  public Numbers map(UnaryOperator<BigDecimal> function) {
    return of(rows(), columns(), (row, column) -> function.apply(values[row][column]));
  }

  /** The other may be a single row. */
  public Numbers with(Numbers other, BinaryOperator<BigDecimal> function) {
    return of(
        rows(),
        columns(),
        (row, column) ->
            function.apply(values[row][column], other.values[row % other.rows()][column]));
  }

  public Numbers plus(Numbers other) {
    return with(other, BigDecimal::add);
  }

  public Numbers minus(Numbers other) {
    return with(other, BigDecimal::subtract);
  }

  public Numbers times(Numbers other) {
    return of(
        rows(),
        other.columns(),
        (row, column) ->
            IntStream.range(0, columns())
                .mapToObj(k -> values[row][k].multiply(other.values[k][column]))
                .reduce(BigDecimal.ZERO, BigDecimal::add));
  }

  public Numbers transposed() {
    return of(columns(), rows(), (row, column) -> values[column][row]);
  }

  public Numbers relu() {
    return map(cell -> cell.max(BigDecimal.ZERO));
  }

  public Numbers round(int decimals) {
    return map(
        cell ->
            cell.setScale(
                decimals, cell.signum() < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP));
  }

  public Numbers argmax() {
    return of(
        rows(),
        1,
        (row, unused) ->
            BigDecimal.valueOf(
                1L + List.of(values[row]).indexOf(Collections.max(List.of(values[row])))));
  }

  public Matrix matrix() {
    return Matrix.of(values);
  }

  public String csv() {
    return Stream.of(values)
        .map(
            row ->
                Stream.of(row)
                    .map(cell -> cell.stripTrailingZeros().toPlainString())
                    .collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining());
  }
}
