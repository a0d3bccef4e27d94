package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.internal.coded.expression.Parser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** relu, comparisons, round, argmax and the adding of a row, against plain arithmetic. */
class StepsTest {
  private static final Options ONE = Options.defaults().withZ(1);

  private static void assertGives(
      Numbers expected, String expression, Options options, Numbers... inputs) {
    Map<String, Matrix> named = new TreeMap<>();
    for (Numbers input : inputs) {
      named.put("ABCD".substring(named.size(), named.size() + 1), input.matrix());
    }
    assertThat(new Numbers(Cmpc.compute(expression, named, options).matrix().toArray()).csv())
        .as(expression)
        .isEqualTo(expected.csv());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void everyStepIsExactAtZeroAtTiesAndAtHalves(int z) {
    Options options = Options.defaults().withZ(z);
    Numbers a = Numbers.random(z, 30, 7, 25, 2);
    Numbers b = Numbers.random(9, 30, 7, 2, 1);
    assertGives(a.relu(), "relu(A)", options, a);
    assertGives(a.round(1), "round(A, 1)", options, a);
    assertGives(b.argmax(), "argmax(A)", options, b);
    // Each comparison has a digit of its own.
    assertGives(
        a.with(
            b,
            (x, y) ->
                BigDecimal.valueOf(
                    x.compareTo(y) < 0 ? 100011 : x.compareTo(y) == 0 ? 11010 : 101100)),
        "(A<B) + 10*(A<=B) + 100*(A>B) + 1000*(A>=B) + 10000*(A==B) + 100000*(A!=B)",
        options,
        a,
        b);
  }

  @Test
  void aNumberOrASingleRowStandsForAWholeMatrix() {
    Numbers a = Numbers.random(1, 9, 4, 30, 1);
    Numbers row = Numbers.random(2, 1, 4, 30, 1);
    assertGives(
        a.map(x -> x.doubleValue() > 0.5 ? BigDecimal.ONE : BigDecimal.ZERO), "0.5 < A", ONE, a);
    assertGives(
        a.with(row, (x, y) -> x.compareTo(y) >= 0 ? x : BigDecimal.ZERO),
        "A .* (A >= B)",
        ONE,
        a,
        row);
    assertGives(a.minus(row).map(BigDecimal::negate), "B - A", Options.defaults(), a, row);
    assertGives(
        a.map(x -> x.add(BigDecimal.ONE)), "A + relu(-2) + round(-0.5, 0) + (1 < 2)", ONE, a);
  }

  @Test
  void aNetworkAndAStepOfGradientDescentAreOneExpressionEach() {
    Numbers x = Numbers.random(1, 50, 6, 999_999_999_999L, 10);
    Numbers w = Numbers.random(2, 6, 5, 99_999, 4);
    Numbers b = Numbers.random(3, 1, 5, 999, 1);
    Numbers v = Numbers.random(4, 5, 3, 99_999, 4);
    Numbers y = Numbers.random(5, 50, 5, 99, 0);
    Numbers hidden = x.times(w).plus(b).relu();
    assertGives(hidden.times(v).argmax(), "argmax(relu(A*B + C)*D)", ONE, x, w, b, v);
    assertGives(hidden.round(3).times(v), "round(relu(A*B + C), 3)*D", ONE, x, w, b, v);
    assertGives(
        w.minus(
            x.transposed().times(x.times(w).relu().minus(y)).map(cell -> cell.movePointLeft(2))),
        "B - 0.01*A'*(relu(A*B) - C)",
        ONE,
        x,
        w,
        y);
  }

  @Test
  void stacksPowersAndPublicMatricesKeepTheirMeaningAndLabels() {
    Matrix a = Numbers.random(1, 3, 3, 99, 1).matrix().withColumnNames("x", "y", "w");
    Map<String, Matrix> known = Map.of("P", Numbers.random(2, 3, 2, 99, 2).matrix());
    String polynomial = "[A^2*P, eye(3) + A'; ones(2,2), P'*(A.^3)]";
    Matrix plain = Cmpc.compute(polynomial, Map.of("A", a), known, ONE).matrix();
    assertThat(
            Cmpc.compute("relu(%s) - relu(-%1$s)".formatted(polynomial), Map.of("A", a), known, ONE)
                .matrix()
                .toArray())
        .isDeepEqualTo(plain.toArray());
    Matrix labelled = Cmpc.compute("round(A'*A, 0) > 1", Map.of("A", a), ONE).matrix();
    assertThat(labelled.rowNames())
        .containsExactly("x", "y", "w")
        .isEqualTo(labelled.columnNames());
  }

  @Test
  void inputsMayStillBeCalledLikeTheFunctions() {
    Numbers a = Numbers.random(1, 4, 4, 9, 0);
    Map<String, Matrix> inputs = Map.of("relu", a.matrix(), "round", a.matrix());
    assertThat(Parser.isPolynomial("relu'*(round) + argmax_(1)")).isTrue();
    assertThat(new Numbers(Cmpc.compute("relu'*round", inputs, ONE).matrix().toArray()).csv())
        .isEqualTo(a.transposed().times(a).csv());
    assertThat(
            new Numbers(Cmpc.compute("relu(relu) + round", inputs, ONE).matrix().toArray()).csv())
        .isEqualTo(a.relu().plus(a).csv());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A < A < A | cannot be chained",
        "A = A | write ==",
        "round(A) | the number of decimals",
        "A > A(1) | expected an operator",
        "A > [A, A] | a comparison needs equal shapes",
        "A + argmax(A) | only a single row goes into every row",
        "relu(A.^1000) | up to 2000 bits"
      })
  void aFaultNamesTheWayOut(String expression, String message) {
    assertThatThrownBy(
            () ->
                Cmpc.compute(expression, Map.of("A", Numbers.random(1, 2, 2, 99, 0).matrix()), ONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void stepsFollowAJoinOrACheckOfKeysButNumberNoJoinedRow() {
    Numbers a = Numbers.random(1, 8, 2, 99, 1);
    Numbers b = Numbers.random(2, 8, 2, 99, 1);
    List<String> keys = List.of("a", "b", "c", "d", "e", "f", "g", "h");
    Map<String, Matrix> same =
        Map.of("A", a.matrix().withRowNames(keys), "B", b.matrix().withRowNames(keys));
    Map<String, Matrix> fewer =
        Map.of(
            "A",
            a.matrix().withRowNames(keys),
            "B",
            Numbers.of(6, 2, (row, column) -> b.values()[5 - row][column])
                .matrix()
                .withRowNames(List.of("f", "e", "d", "c", "b", "a")));
    Numbers matched =
        Numbers.of(8, 2, (row, column) -> row < 6 ? b.values()[row][column] : BigDecimal.ZERO);
    assertThat(
            new Numbers(Cmpc.compute("relu(A)'*B", same, ONE.withKeyCheck()).matrix().toArray())
                .csv())
        .isEqualTo(a.relu().transposed().times(b).csv());
    assertThat(
            new Numbers(Cmpc.compute("relu(A)'*B", fewer, ONE.withJoin()).matrix().toArray()).csv())
        .isEqualTo(a.relu().transposed().times(matched).csv());
    assertThatThrownBy(() -> Cmpc.compute("argmax((A + B)')", fewer, ONE.withJoin()))
        .hasMessageContaining("secret order");
  }
}
