package org.agecmpc.internal.stats;

import static java.math.BigDecimal.ONE;
import static java.math.BigDecimal.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Plain;
import org.agecmpc.Regression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LeastSquaresTest {
  private static final MathContext TWENTY = new MathContext(20);
  private static final int WIDE = 152;

  private static BigDecimal[][] table(int rows, int columns) {
    Random random = new Random(columns);
    return Plain.fill(
        rows, columns, (i, j) -> BigDecimal.valueOf(random.nextInt(999) - 300, j % 3));
  }

  /** The second column is the first, but for differences in this decimal place. */
  private static BigDecimal[][] nearlyCollinear(int rows, int columns, int place) {
    BigDecimal[][] table = table(rows, columns);
    for (BigDecimal[] row : table) {
      row[1] = row[0].add(row[1].movePointLeft(place));
    }
    return table;
  }

  @ParameterizedTest
  @CsvSource({"3, 0, 0", "12, 0, 0", "12, 0, 2.5", "12, 11, 0", "12, 11, 1e-25", "12, 30, 0"})
  void everyDigitIsThatOfTheTextbookFormulas(int columns, int place, BigDecimal ridge) {
    Plaintext table = new Plaintext(nearlyCollinear(30, columns, place));
    Regression fit = table.moments().regress("y", true, ridge);
    BigDecimal[][] expected = table.fit(ridge);
    assertDigits(List.copyOf(fit.coefficients().values()), List.of(expected[0]));
    assertDigits(List.copyOf(fit.standardErrors().values()), List.of(expected[1]));
  }

  private static void assertDigits(List<BigDecimal> actual, List<BigDecimal> expected) {
    assertThat(actual)
        .usingElementComparator(BigDecimal::compareTo)
        .isEqualTo(expected.stream().map(value -> value.round(TWENTY)).toList());
  }

  @Test
  void theBoundsHoldAtEveryPrecisionThatClaimsThem() {
    int claimed = 0;
    for (int place = 0; place < 9; place++) {
      BigDecimal[][] rows = nearlyCollinear(12, 3 + place % 4, place);
      BigDecimal[][] gram = Plain.times(Plain.transpose(rows), rows);
      int size = gram.length - 1;
      List<List<BigDecimal>> cells =
          IntStream.rangeClosed(0, size).mapToObj(i -> List.of(gram[i])).toList();
      NormalEquations equations =
          new NormalEquations(cells, Plaintext.names(size), false, ZERO, 12, ONE);
      Solution exact = Sweep.solve(equations);
      for (int digits = 1; digits < 30; digits++) {
        Solution bounded = Cholesky.solve(equations, digits);
        for (int cell = 0; bounded != null && cell < size * size; cell++) {
          int i = cell / size;
          assertEncloses(bounded.inverse(i, cell % size), exact.inverse(i, cell % size));
          assertEncloses(bounded.coefficient(i), exact.coefficient(i));
          assertEncloses(bounded.minimum(), exact.minimum());
        }
        claimed += bounded == null ? 0 : 1;
      }
    }
    assertThat(claimed).isBetween(60, 200);
  }

  private static void assertEncloses(Enclosure bounds, Enclosure exact) {
    assertThat(exact.low()).isBetween(bounds.low(), bounds.high());
  }

  /** One 0/1 column for each group but the first, of two rows each, m ± 1, so σ² = 2. */
  private static Moments groups(int count, IntToLongFunction mean, int spread) {
    long[][] gram = new long[count + 1][count + 1];
    for (int group = 0; group < count; group++) {
      long m = mean.applyAsLong(group);
      for (int line : group == 0 ? new int[] {0} : new int[] {0, group}) {
        gram[line][line] += 2;
        gram[line][0] = gram[0][line] = gram[line][line];
        gram[line][count] += 2 * m;
        gram[count][line] += 2 * m;
      }
      gram[count][count] += 2 * (m * m + (long) spread * spread);
    }
    return new Moments(Matrix.of(gram), Plaintext.terms(count));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aWideModelGivesDifferencesOfMeansAndExactZeros(int spread) {
    Regression fit = groups(300, group -> 7L + group % 5, spread).regress("y");
    assertDigits(
        List.copyOf(fit.coefficients().values()),
        IntStream.range(0, 300).mapToObj(g -> BigDecimal.valueOf(g == 0 ? 7 : g % 5)).toList());
    BigDecimal deviation = BigDecimal.valueOf(2L * spread).sqrt(TWENTY);
    assertDigits(
        List.copyOf(fit.standardErrors().values()),
        IntStream.range(0, 300)
            .mapToObj(g -> g == 0 ? BigDecimal.valueOf(spread) : deviation)
            .toList());
  }

  @Test
  void aWideModelThatExplainsNothingSaysSo() {
    assertThat(groups(WIDE, group -> 7L, 1).regress("y").rSquared()).isEqualTo(ZERO);
  }

  @Test
  void aWideModelRaisesItsPrecisionOrRefuses() {
    Regression plain = new Plaintext(nearlyCollinear(160, WIDE, 0)).moments().regress("y");
    Regression near = new Plaintext(nearlyCollinear(160, WIDE, 30)).moments().regress("y");
    // Both tables span the same space, so only the scale of x1's coefficient differs.
    for (boolean errors : new boolean[] {false, true}) {
      BigDecimal expected = (errors ? plain.standardErrors() : plain.coefficients()).get("x1");
      assertThat((errors ? near.standardErrors() : near.coefficients()).get("x1"))
          .isEqualByComparingTo(expected.movePointRight(30));
    }
    assertThatThrownBy(() -> new Plaintext(nearlyCollinear(160, WIDE, 99)).moments().regress("y"))
        .hasMessageContaining("cannot prove the fit");
  }

  @Test
  void aRidgeGivesAConstantColumnOfAWideModelNothing() {
    BigDecimal[][] rows = table(20, WIDE);
    List.of(rows).forEach(row -> row[4] = BigDecimal.TEN);
    Regression fit = new Plaintext(rows).moments().regress("y", true, BigDecimal.valueOf(3));
    assertThat(List.of(fit.coefficients().get("x4"), fit.standardErrors().get("x4")))
        .containsOnly(ZERO);
    assertThat(fit.standardErrors().get("x5")).isPositive();
    assertThat(fit.pValues().values()).allMatch(p -> p.isNaN());
  }

  @ParameterizedTest
  @ValueSource(ints = {9, WIDE})
  void allCollinearColumnsAreNamedAtOnceAndNoOthers(int columns) {
    BigDecimal[][] rows = nearlyCollinear(columns + 9, columns, 60);
    for (BigDecimal[] row : rows) {
      row[3] = row[2].add(ONE);
      row[4] = ZERO;
      row[5] = row[5].multiply(BigDecimal.valueOf(4194301L * 4194287));
      row[7] = row[6].subtract(row[3]);
    }
    assertThatThrownBy(() -> new Plaintext(rows).moments().regress("y"))
        .hasMessage(
            "column \"x3\" is collinear with the intercept, \"x2\"; column \"x4\" is all zeros; column"
                + " \"x7\" is collinear with the intercept, \"x2\", \"x6\"; leave these 3 out with `columns`, or pass `ridge`");
  }

  @Test
  void aWeightOfTwoFitsAsARepeatedRowButCountsOnce() {
    BigDecimal[][] rows = table(10, 3);
    List<BigDecimal[]> repeated = new ArrayList<>(List.of(rows));
    IntStream.range(0, 5).forEach(i -> repeated.add(rows[2 * i]));
    Regression expected =
        new Plaintext(repeated.toArray(BigDecimal[][]::new)).moments().regress("y");
    Regression fit = new Plaintext(rows).moments(2, 1).regress("y");
    assertThat(fit.coefficients()).isEqualTo(expected.coefficients());
    assertThat(fit.rSquared()).isEqualTo(expected.rSquared());
    assertThat(fit.rows()).isEqualTo(10);
    double ratio =
        fit.standardErrors().get("x0").doubleValue()
            / expected.standardErrors().get("x0").doubleValue();
    assertThat(Math.abs(ratio - Math.sqrt(12.0 / 7))).isLessThan(1e-14);
    for (int[] weights : new int[][] {{0}, {9, -8}}) {
      assertThatThrownBy(() -> new Plaintext(rows).moments(weights).regress("y"))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("weight");
    }
  }
}
