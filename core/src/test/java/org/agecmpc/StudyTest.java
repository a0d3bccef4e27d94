package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BaselineTable.Entry;
import org.agecmpc.BaselineTable.Numbers;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link Cmpc#summary} and {@link Cmpc#survival}, under the default minimum of 5. */
class StudyTest {

  private static final Options OPTIONS = Options.defaults().withZ(1);

  private static Map<String, Matrix> table(int rows, String names, IntFunction<Object[]> row) {
    Object[][] cells = IntStream.range(0, rows).mapToObj(row).toArray(Object[][]::new);
    return Map.of("t", Matrix.ofCells(cells).withColumnNames(names.split(",", -1)));
  }

  private static Object[] row(@Nullable Object... cells) {
    return cells;
  }

  private static Entry only(int rows, IntFunction<@Nullable Object> cell) {
    return Cmpc.summary("t", null, table(rows, "x", at -> row(cell.apply(at))), OPTIONS)
        .entries()
        .get(0);
  }

  private static List<String> numbers(Entry entry) {
    Numbers numbers = entry.numbers().orElseThrow();
    return Stream.of(numbers.mean(), numbers.sd(), numbers.q1(), numbers.median(), numbers.q3())
        .map(value -> value.map(BigDecimal::toPlainString).orElse("-"))
        .map(text -> text.substring(0, Math.min(8, text.length())))
        .toList();
  }

  @Test
  void aRareYesIsHiddenWithTheNoAndCannotBeReadOffAMeanInAnyCoding() {
    assertThat(only(40, at -> at < 4 ? 1 : 0).levels())
        .containsExactly(
            Map.entry("0", OptionalLong.empty()), Map.entry("1", OptionalLong.empty()));
    assertThat(only(40, at -> at < 5 ? 1 : 0).levels().values())
        .containsExactly(OptionalLong.of(35), OptionalLong.of(5));
    assertThat(numbers(only(40, at -> at < 4 ? 2 : 1))).startsWith("-", "-");
    assertThat(numbers(only(40, at -> at < 5 ? 2 : 1))).startsWith("1.125");
    assertThat(numbers(only(8, at -> at < 4 ? 2 : 1))).startsWith("-", "-");
    assertThat(numbers(only(40, at -> at < 4 ? 900 : 0))).startsWith("-", "-");
    assertThat(numbers(only(40, at -> at < 5 ? 900 : 0))).startsWith("112.5");
    assertThat(numbers(only(40, at -> 7))).containsExactly("7", "0", "7", "7", "7");
  }

  @Test
  void aMeanAndADeviationDoNotCountARareValueOfTwoOrThree() {
    for (int few : new int[] {4, 5}) {
      List<IntFunction<@Nullable Object>> columns =
          List.of(
              at -> at < few ? 3 : at < 20 ? 2 : 1,
              at -> at < few ? -8 : at < 30 ? -9 : -7,
              at -> at < few ? 1 : at < 12 ? 3 : 2,
              at -> at < few ? 100 : 50,
              at -> at < few ? at : 100);
      for (IntFunction<@Nullable Object> column : columns) {
        assertThat(only(60, column).numbers().orElseThrow().mean().isPresent()).isEqualTo(few == 5);
      }
    }
    assertThat(numbers(only(5, at -> 1 + at * at))).startsWith("7");
  }

  @Test
  void nullsThatAnotherColumnCountsDoNotCoverARareLevel() {
    Map<String, Matrix> tables =
        table(
            101,
            "plan,cost",
            at ->
                at < 7 ? row(null, null) : row(at < 10 ? "gold" : at < 51 ? "basic" : "plus", at));
    List<Entry> entries = Cmpc.summary("t", null, tables, OPTIONS).entries();
    assertThat(entries.stream().map(Entry::missing)).containsOnly(OptionalLong.of(7));
    assertThat(entries.get(0).levels())
        .containsOnly(
            Map.entry("basic", OptionalLong.empty()),
            Map.entry("gold", OptionalLong.empty()),
            Map.entry("plus", OptionalLong.of(50)));
  }

  @Test
  void meansThatAreRoundedTooCoarselyGiveNoTest() {
    // The scores' means of 1.449 and 1.459 are rounded to 1.4 and 1.5, with a standard error of
    // 0.05.
    Map<String, Matrix> tables =
        table(
            198,
            "g,score,wide",
            at -> at < 2 ? row(at, null, null) : row(at % 2, at < 90 || at == 91 ? 2 : 1, at));
    BaselineTable found = Cmpc.summary("t", "g", tables, OPTIONS);
    assertThat(found.tests()).containsOnlyKeys("wide");
    assertThat(found.tests().get("wide").p()).isCloseTo(0.9021, within(1e-3));
    assertThat(String.join("\n", found.notes()))
        .contains("or do not vary: score", "count under 5: wide");
  }

  @ParameterizedTest
  @CsvSource({"400,true", "100,false"})
  void aFewNullsOfACategoryLeaveItsTestIfTheGroupsAreLarge(int rows, boolean tested) {
    Map<String, Matrix> tables =
        table(
            rows,
            "g,sex",
            at -> row(at % 2, at == 0 ? null : at < rows / 2 + 40 * (at % 2) ? "f" : "m"));
    BaselineTable found = Cmpc.summary("t", "g", tables, OPTIONS);
    assertThat(found.entries().get(0).levels().get("m")).isEmpty();
    assertThat(found.tests().containsKey("sex")).isEqualTo(tested);
    if (tested) {
      // SciPy gives this for the true counts: 99 and 100, against 120 and 80.
      assertThat(found.tests().get("sex").p()).isCloseTo(0.0396, within(0.01));
      assertThat(found.tests().get("sex").approximate()).isTrue();
    }
  }

  @Test
  void aTimePastFollowUpAndAGroupThatNeverWasAtRiskAreSaidSo() {
    Map<String, Matrix> tables =
        table(
            45,
            "g,x,e",
            at ->
                at < 5
                    ? row("c", 0, 0)
                    : row(at % 2 == 0 ? "a" : "b", Math.min(at, 30), at < 25 ? 1 : 0));
    SurvivalCurves last = Cmpc.survival("t", "x", "e", List.of(30), "g", tables, OPTIONS);
    assertThat(last.logRank().orElseThrow().degreesOfFreedom()).isEqualTo(1);
    assertThat(String.join("\n", last.notes()))
        .contains("leaves out 1 of the groups")
        .doesNotContain("still at risk");
    assertThat(Cmpc.survival("t", "x", "e", List.of(3650), "g", tables, OPTIONS).notes())
        .anyMatch(note -> note.startsWith("fewer than 5 rows of g=a are still at risk at 3650"));
    assertThatThrownBy(
            () ->
                Cmpc.survival(
                    "select x - 1 as y, e from t", "y", "e", List.of(9), null, tables, OPTIONS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("WHERE y >= 0");
  }

  @Test
  void aFewMissingValuesHideTheCountAndRoundWhatWouldShowIt() {
    Entry enough = only(45, at -> at < 40 ? at * at - 600 : null);
    assertThat(enough.missing()).hasValue(5);
    assertThat(numbers(enough)).containsExactly("-86.5", "471.6050", "-504.75", "-219.5", "255.75");
    Entry few = only(44, at -> at < 40 ? at * at - 600 : null);
    assertThat(few.missing()).isEmpty();
    assertThat(few.count()).isEmpty();
    assertThat(few.numbers().orElseThrow().rounded()).isTrue();
    assertThat(numbers(few)).containsExactly("-86.5", "471.6", "-505", "-219", "256");
    assertThat(numbers(only(204, at -> at < 203 ? BigDecimal.valueOf(at, 1) : null)))
        .startsWith("10.100", "5.875");
    assertThat(numbers(only(44, at -> at < 4 ? at : null))).containsOnly("-");
  }

  /** The quartiles take 21 values, and the median 10. */
  @ParameterizedTest
  @CsvSource({"13,false,false", "14,true,false", "24,true,false", "25,true,true"})
  void whichStatisticsAreShownDoesNotTellHowFewAreMissing(
      int rows, boolean median, boolean quartiles) {
    for (int missing : new int[] {1, 4}) {
      Numbers numbers = only(rows, at -> at < missing ? null : 3 * at).numbers().orElseThrow();
      assertThat(numbers.median().isPresent()).isEqualTo(median);
      assertThat(numbers.q1().isPresent()).isEqualTo(quartiles);
    }
  }

  @Test
  void smallGroupsAndRowsWithoutAGroupAreLeftOutAndSaidSo() {
    Map<String, Matrix> tables =
        table(
            70,
            "g,c,day",
            at ->
                row(
                    at < 4 ? "few" : at < 10 ? null : at % 2 == 0 ? "a" : "b",
                    at == 10 ? null : at < 30 ? "x" : "y",
                    LocalDate.ofEpochDay(at)));
    BaselineTable found = Cmpc.summary("t", "G", tables, OPTIONS);
    assertThat(found.entries().stream().map(entry -> entry.group() + entry.column()))
        .containsExactly("{g=a}c", "{g=b}c", "{g=a}day", "{g=b}day");
    assertThat(found.entries().get(0).levels().values())
        .containsExactly(OptionalLong.of(9), OptionalLong.empty());
    assertThat(found.entries().get(0).count()).isEmpty();
    assertThat(found.entries().get(1).count()).hasValue(30);
    assertThat(numbers(found.entries().get(2))).containsExactly("-", "-", "24.5", "39", "53.5");
    assertThat(found.tests()).isEmpty();
    assertThat(String.join("\n", found.notes()))
        .contains("leaves out g=few", "6 rows were left out", "subtracted: c");
  }

  @Test
  void aBranchThatFewRowsTakeHidesTheStatisticsAndTheCurve() {
    Map<String, Matrix> tables = table(40, "x,e", at -> row(at + 1, 1));
    for (int few : new int[] {4, 5}) {
      String from = "select case when x <= %s then x else 2 * x end as y, e from t".formatted(few);
      assertThat(numbers(Cmpc.summary(from, null, tables, OPTIONS).entries().get(0)))
          .allMatch(value -> value.equals("-") == (few < 5));
      assertThat(Cmpc.survival(from, "y", "e", List.of(30), null, tables, OPTIONS).points())
          .hasSize(few - 4);
    }
  }

  @Test
  void timesMayLieBetweenAndBeyondTheColumnsValuesAndNullsAreCounted() {
    Map<String, Matrix> tables =
        table(25, "years,died", at -> row(at < 20 ? BigDecimal.valueOf(at + 1, 1) : null, at >= 0));
    SurvivalCurves found =
        Cmpc.survival(
            "t", "years", "died", List.of(1e9, 0.59, -1e9, 0.9, 1.4), null, tables, OPTIONS);
    assertThat(found.points().stream().map(point -> point.time().doubleValue()))
        .containsExactly(-1e9, 0.59, 0.9, 1.4, 1e9);
    List<Optional<Double>> survival =
        found.points().stream()
            .map(point -> point.estimate().map(SurvivalCurves.Estimate::survival))
            .toList();
    assertThat(survival.stream().map(Optional::isPresent))
        .containsExactly(false, true, false, true, true);
    assertThat(survival.get(1).orElseThrow()).isCloseTo(0.75, within(1e-6));
    assertThat(survival.get(4)).contains(0.0);
    assertThat(found.logRank()).isEmpty();
    assertThat(String.join("\n", found.notes()))
        .contains("5 rows were left out", "2 of 5 points are hidden");
  }

  @Test
  void aCurveRefusesMoreColludersThanASortTakes() {
    assertThatThrownBy(
            () ->
                Cmpc.survival(
                    "t",
                    "x",
                    "e",
                    List.of(9),
                    null,
                    table(9, "x,e", at -> row(at, 1)),
                    OPTIONS.withZ(4)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("z up to 3");
  }

  @Test
  void aStatusOfOnesAndTwosIsRefusedAndTheAdviceLeadsToTheCurve() {
    Map<String, Matrix> tables = table(20, "x,status", at -> row(at, at < 10 ? 2 : 1));
    assertThatThrownBy(() -> Cmpc.survival("t", "x", "status", List.of(9), null, tables, OPTIONS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("status = 2 AS event");
    SurvivalCurves found =
        Cmpc.survival(
            "select x, status = 2 AS event from t",
            "x",
            "event",
            List.of(9),
            null,
            tables,
            OPTIONS);
    assertThat(found.points().get(0).estimate().orElseThrow().survival())
        .isCloseTo(0.5, within(1e-6));
  }
}
