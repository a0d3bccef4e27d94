package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Which levels get terms, and which counts as yes. Three wards have 10 patients each, whose costs
 * have the means 104.5, 214.5 and 324.5, and of whom 2, 5 and 8 are ill.
 */
class TermsTest {
  private static final int ROWS = 30;
  private static final Options OPTIONS = Options.defaults().withZ(1);
  private static final Options BY_WARD = OPTIONS.withCategories("ward");
  private static final Matrix WARD = column("ward", row -> List.of("a", "b", "c").get(row / 10));
  private static final Matrix COST = column("cost", row -> 100 * (1 + row / 10) + row);

  private static Matrix column(String name, IntFunction<Object> cell) {
    Object[][] cells = new Object[ROWS][];
    Arrays.setAll(cells, row -> new Object[] {cell.apply(row)});
    return Matrix.ofCells(cells).withColumnNames(name);
  }

  private static Matrix ill(String yes, String no) {
    return column("ill", row -> row % 10 < 2 + 3 * (row / 10) ? yes : no);
  }

  private static Statistics statistics(Options options, Matrix... owners) {
    return Cmpc.statistics(List.of(owners), Split.COLUMNS, options);
  }

  private static void assertValues(Map<String, BigDecimal> found, Map<String, Double> expected) {
    assertThat(found).containsOnlyKeys(expected.keySet());
    expected.forEach(
        (term, value) ->
            assertThat(found.get(term).doubleValue()).as(term).isCloseTo(value, within(1e-7)));
  }

  @Test
  void levelsAreComparedWithTheChosenReference() {
    Statistics sums = statistics(BY_WARD.withReference("Ward", "C"), WARD, COST);
    Regression fit = sums.regress("cost");
    assertValues(
        fit.coefficients(), Map.of("intercept", 324.5, "ward=a", -220.0, "ward=b", -110.0));
    assertThat(fit.references()).containsExactly(entry("ward", "c"));
    assertThat(fit.event()).isEmpty();
    assertThat(fit.warnings()).isEmpty();
    assertThat(sums.columnNames()).containsExactly("ward=a", "ward=b", "cost");
    assertThat(sums.correlation().get(0, 1)).isEqualByComparingTo("-0.5");
  }

  @Test
  void withoutAnInterceptOnlyTheFirstCategoryKeepsAllItsLevels() {
    Matrix parity = column("row", row -> row % 2 == 0 ? "even" : "odd");
    Matrix weights = column("w", row -> 1 + row / 10);
    Regression fit =
        Cmpc.statistics(
                List.of(weights, WARD, parity, COST),
                Split.COLUMNS,
                "w",
                OPTIONS.withCategories("ward", "row"))
            .regress("cost", false, BigDecimal.ZERO);
    assertValues(
        fit.coefficients(),
        Map.of("ward=a", 104.0, "ward=b", 214.0, "ward=c", 324.0, "row=odd", 1.0));
    assertThat(fit.references()).containsExactly(entry("row", "even"));
  }

  @Test
  void aLogisticFitWithoutAnInterceptGivesEachLevelsLogOdds() {
    List<Matrix> owners = List.of(WARD, ill("1", "0"));
    assertValues(
        Cmpc.logistic(owners, Split.COLUMNS, "ill", false, BigDecimal.ZERO, BY_WARD).coefficients(),
        Map.of("ward=a", -Math.log(4), "ward=b", 0.0, "ward=c", Math.log(4)));
  }

  @ParameterizedTest
  @CsvSource({
    "case, control, true, , control, -1",
    "case, control, true, case, case, 1",
    "Yes, no, true, , Yes, 1",
    "1, 0, false, , 1, 1",
    "yes, no, false, no, no, -1"
  })
  void theSignsFollowTheEventThatTheFitNames(
      String yes, String no, boolean category, String chosen, String event, int sign) {
    Options options = category ? OPTIONS.withCategories("ward", "ill") : BY_WARD;
    options = (chosen == null ? options : options.withEvent(chosen)).withReference("ward", "b");
    LogisticRegression odds =
        Cmpc.logistic(List.of(WARD, ill(yes, no)), Split.COLUMNS, "ill", options);
    double effect = sign * Math.log(4);
    assertValues(
        odds.coefficients(), Map.of("intercept", 0.0, "ward=a", -effect, "ward=c", effect));
    assertThat(odds.event()).contains(event);
    assertThat(odds.references()).containsExactly(entry("ward", "b"));
    Regression shares = statistics(options, WARD, ill(yes, no)).regress("ill");
    assertValues(
        shares.coefficients(),
        Map.of("intercept", 0.5, "ward=a", -0.3 * sign, "ward=c", 0.3 * sign));
    assertThat(shares.rSquared()).isEqualByComparingTo("0.24");
    assertThat(shares.event()).contains(event);
  }

  @Test
  void aLevelsOwnNameStillServesAsTheTarget() {
    Regression fit =
        statistics(OPTIONS.withCategories("ward", "ill"), WARD, ill("Yes", "no")).regress("ill=no");
    assertValues(fit.coefficients(), Map.of("intercept", 0.8, "ward=b", -0.3, "ward=c", -0.6));
    assertThat(fit.event()).contains("no");
  }

  @Test
  void aChoiceThatCannotBeHonouredIsRefused() {
    assertThatThrownBy(() -> statistics(BY_WARD.withReference("ward", "d"), WARD, COST))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("choose one of \"a\", \"b\", \"c\"");
    assertThatThrownBy(() -> statistics(BY_WARD.withReference("cost", "1"), WARD, COST))
        .hasMessageContaining("\"cost\" is read as numbers");
    assertThatThrownBy(() -> statistics(BY_WARD.withEvent("1"), WARD, COST).regress("cost"))
        .hasMessageContaining("is not yes/no");
    Statistics sums = statistics(BY_WARD.withReference("ward", "b"), WARD, COST);
    assertThatThrownBy(() -> sums.regress("cost", false, BigDecimal.ZERO))
        .hasMessageContaining("none is the reference");
  }

  @Test
  void aTargetThatTwoOwnersHaveMustBeNamedWithItsOwner() {
    Statistics sums =
        statistics(OPTIONS, column("cost", row -> 2 * row), column("Cost", row -> row));
    assertThatThrownBy(() -> sums.regress("cost"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("\"owner1.cost\" or \"owner2.Cost\"");
    assertValues(
        sums.regress("owner1.cost").coefficients(), Map.of("intercept", 0.0, "owner2.Cost", 2.0));
    assertValues(sums.regress("owner2.Cost").coefficients(), Map.of("intercept", 0.0, "cost", 0.5));
  }

  @Test
  void sharesThatAddUpToOneButForRoundingAreNamed() {
    Random random = new Random(3);
    double[] thirds =
        IntStream.range(0, ROWS).mapToDouble(row -> random.nextDouble() / 3).toArray();
    Matrix sleep = column("sleep", row -> thirds[row]);
    Matrix work = column("work", row -> thirds[(row + 1) % ROWS]);
    Matrix rest = column("rest", row -> 1 - thirds[row] - thirds[(row + 1) % ROWS]);
    Matrix age = column("age", row -> row * 7 % 11);
    assertThat(statistics(OPTIONS, sleep, work, rest, age, COST).regress("cost").warnings())
        .singleElement()
        .asString()
        .startsWith("the columns \"sleep\", \"work\", \"rest\" are nearly collinear");
    assertThat(
            Cmpc.logistic(
                    List.of(sleep, work, rest, age, ill("1", "0")), Split.COLUMNS, "ill", OPTIONS)
                .warnings())
        .singleElement()
        .asString()
        .startsWith("the columns \"sleep\", \"work\", \"rest\" are nearly collinear");
    assertThat(statistics(OPTIONS, sleep, work, age, COST).regress("cost").warnings()).isEmpty();
  }
}
