package org.agecmpc.internal.net;

import static org.agecmpc.internal.net.Study.input;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.worker.Shelves;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Moments;
import org.agecmpc.internal.table.plain.ReadRules;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Queries on data sets give what plain arithmetic gives on the pooled rows. */
class DatasetAnswersTest {
  private static final int X = 1;
  private static final int Y = 2;
  private static final int G = 3;
  private static final int F = 4;
  private static final Object[][] ONE = Study.rows(1, 0, 150);
  private static final Object[][] TWO = Study.rows(2, 40, 170);

  @TempDir Path directory;

  private static Study study(Path directory, int z, String top) throws IOException {
    Study study = new Study(directory, 2 * z + 1);
    study.publish("a", "one", top, Study.OPEN, ONE);
    study.publish("b", "two", "", Study.OPEN, TWO);
    return study;
  }

  /** Each row has the cells of both. */
  private static List<Object[]> joined(Object[][] left, Object[][] right) {
    return Arrays.stream(left)
        .flatMap(
            one ->
                Arrays.stream(right)
                    .filter(other -> one[0].equals(other[0]))
                    .map(
                        other -> Stream.concat(Arrays.stream(one), Arrays.stream(other)).toArray()))
        .toList();
  }

  private static BigDecimal number(Object cell) {
    return cell instanceof BigDecimal value
        ? value
        : cell.equals("yes") ? BigDecimal.ONE : BigDecimal.ZERO;
  }

  private static void assertSums(Outcome outcome, List<Object[]> rows, int weight, int... columns) {
    List<Object[]> used =
        rows.stream()
            .filter(row -> Arrays.stream(columns).allMatch(at -> row[at] != null))
            .filter(row -> weight < 0 || number(row[weight]).signum() > 0)
            .toList();
    Moments found = outcome.as(Moments.class);
    assertThat(found.count()).isEqualTo(used.size()).isGreaterThan(50);
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        BigDecimal sum = BigDecimal.ZERO;
        for (Object[] row : used) {
          sum =
              sum.add(
                  number(row[columns[i]])
                      .multiply(number(row[columns[j]]))
                      .multiply(weight < 0 ? BigDecimal.ONE : number(row[weight])));
        }
        assertThat(found.sums().get(i + 1, j + 1)).isEqualByComparingTo(sum);
      }
    }
  }

  private static long joins(Study study) throws IOException {
    return study.bed.files("w1", ".label").stream()
        .filter(
            file -> contents(file).contains("joined as") && !contents(file).contains("from column"))
        .count();
  }

  private static String contents(Path file) {
    try {
      return Files.readString(file, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }

  @ParameterizedTest
  @CsvSource({"1, ''", "2, pad = true"})
  void oneJoinServesEveryChoiceOfColumnsAndGaps(int z, String top) throws IOException {
    try (Study study = study(directory, z, top)) {
      List<Object[]> rows = joined(ONE, TWO);
      Outcome first =
          study.ask(Study.covariance(input("one", true, "x", "f"), input("two", true, "x")));
      assertSums(first, rows, -1, X, F, 5 + X);
      assertThat(first.matchedRows()).hasValue(110);
      List<Path> kept =
          study.bed.files("w1", ".label").stream()
              .filter(file -> contents(file).contains("joined as"))
              .toList();

      // The weights need a comparison, and a prime that was not published.
      Analysis weighted = Analysis.of(Analysis.Kind.COVARIANCE, Split.COLUMNS, 1).withWeights("y");
      assertSums(
          study.ask(Study.stats(weighted, input("two", true, "x", "y"), input("one", true, "f"))),
          rows,
          5 + Y,
          5 + X,
          F);

      Analysis groups =
          Analysis.of(Analysis.Kind.TABLE, Split.COLUMNS, 1).withGroups(List.of("g", "f"));
      GroupTable table =
          study
              .ask(Study.stats(groups, input("one", true, "g", "x"), input("two", true, "f")))
              .as(GroupTable.class);
      assertThat(table.cells())
          .hasSize(6)
          .allSatisfy(
              cell -> {
                List<BigDecimal> members =
                    rows.stream()
                        .filter(
                            row ->
                                row[X] != null
                                    && row[G].equals(cell.group().get("g"))
                                    && row[5 + F].equals(cell.group().get("f")))
                        .map(row -> number(row[X]))
                        .toList();
                assertThat(cell.summary().orElseThrow().count()).isEqualTo(members.size());
                assertThat(cell.summary().orElseThrow().sum().get("x"))
                    .isEqualByComparingTo(
                        members.stream().reduce(BigDecimal.ZERO, BigDecimal::add));
              });
      assertThat(kept).hasSize(2).allMatch(Files::exists);
      assertThat(joins(study)).isEqualTo(2);
    }
  }

  @Test
  void aFitAfterAJoinIsThatOfThePooledRowsAndItsRepeatsAreFree() throws IOException {
    try (Study study = study(directory, 1, "")) {
      Question fit =
          Study.stats(
              Analysis.of(Analysis.Kind.LOGISTIC, Split.COLUMNS, 1).withTarget("f"),
              input("one", true, "x", "f"),
              input("two", true, "y"));
      LogisticRegression found = study.ask(fit).as(LogisticRegression.class);

      // At the maximum, the residuals are orthogonal to every term.
      double[] beta =
          found.coefficients().values().stream().mapToDouble(BigDecimal::doubleValue).toArray();
      double[] score = new double[3];
      for (Object[] row : joined(ONE, TWO).stream().filter(row -> row[X] != null).toList()) {
        double[] terms = {1, number(row[X]).doubleValue(), number(row[5 + Y]).doubleValue()};
        double eta = IntStream.range(0, 3).mapToDouble(at -> beta[at] * terms[at]).sum();
        Arrays.setAll(
            score,
            at ->
                score[at] + terms[at] * (number(row[F]).doubleValue() - 1 / (1 + Math.exp(-eta))));
      }
      assertThat(score).containsExactly(new double[3], within(0.01));
      assertThat(found.event()).contains("yes");

      String id = study.plan("master", fit).id();
      study.awaitIdle();
      study.bed.start("w2");
      int before = Shelves.look(study.bed.node("w2"), ledger -> ledger.iterations(id));
      assertThat(study.ask(fit).as(LogisticRegression.class).coefficients())
          .isEqualTo(found.coefficients());
      assertThat(Shelves.<Integer>look(study.bed.node("w2"), ledger -> ledger.iterations(id)))
          .isEqualTo(before)
          .isPositive();
    }
  }

  @Test
  void theUploadsOfSeveralSourcesAndTheirAppendsAreOneTable() throws IOException {
    try (Study study = new Study(directory, 3)) {
      DatasetFile file = Study.file("one", "a,b", "", Study.COLUMNS, Study.OPEN);
      Question own = Study.covariance(input("one", false, "y", "x"));
      study.publish("a", file, Arrays.copyOfRange(ONE, 0, 50), false);
      assertThatThrownBy(() -> study.ask(own))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("awaits rows")
          .hasMessageEndingWith("from b");
      study.publish("b", file, Arrays.copyOfRange(ONE, 50, 90), false);
      study.publish("a", file, Arrays.copyOfRange(ONE, 90, 150), true);
      study.publish("c", "two", "pad = true", Study.OPEN, TWO);

      assertSums(study.ask(own), List.of(ONE), -1, Y, X);
      Question both = Study.covariance(input("one", true, "y"), input("two", true, "x"));
      assertSums(study.ask(both), joined(ONE, TWO), -1, Y, 5 + X);
      assertSums(
          study.ask(
              Study.stats(
                  Analysis.of(Analysis.Kind.COVARIANCE, Split.ROWS, 1),
                  input("one", false, "x", "y"),
                  input("two", false, "x", "y"))),
          Stream.concat(Arrays.stream(ONE), Arrays.stream(TWO)).toList(),
          -1,
          X,
          Y);

      // Publishing again replaces the source's appends too, and ends the join that had them.
      Object[][] anew = Study.rows(3, 100, 60);
      study.publish("a", file, anew, false);
      assertThat(study.bed.files("w1", ".label")).isEmpty();
      // The replacement has retired the batch, so the next needs both sources again.
      assertThatThrownBy(() -> study.ask(both))
          .isInstanceOf(RefusedException.class)
          .hasMessageEndingWith("awaits rows from b");
      study.publish("b", file, Arrays.copyOfRange(ONE, 90, 100), true);
      Object[][] now =
          Stream.concat(Arrays.stream(anew), Arrays.stream(ONE, 50, 100)).toArray(Object[][]::new);
      assertSums(study.ask(both), joined(now, TWO), -1, Y, 5 + X);
    }
  }

  @Test
  void aSecondKeyJoinsToATableInWhichItRepeatsAndTheMinimumCountsPeople() throws IOException {
    String twoKeys =
        "[[keys]]; columns = ['name']; [[keys]]; columns = ['id']; [columns]; name = { type = 'key' }; id = { type = 'key' }; g = { type = 'level', levels = ['few', 'many'] }";
    String visits =
        "[[keys]]; columns = ['id']; rows-per-value = 3; [columns]; id = { type = 'key' }; cost = { type = 'number', bound = 1e12 }";
    Object[][] people =
        IntStream.range(0, 12)
            .mapToObj(n -> new Object[] {"n" + n, "p" + n, n < 2 ? "few" : "many"})
            .toArray(Object[][]::new);
    Object[][] costs =
        IntStream.range(0, 36)
            .mapToObj(n -> new Object[] {"p" + n % 12, 999_999_999_000L + n})
            .toArray(Object[][]::new);
    try (Study study = new Study(directory, 3)) {
      study.publish("a", Study.file("one", "a", "", twoKeys, Study.OPEN), people, false);
      DatasetFile file = Study.file("two", "b", "", visits, Study.OPEN);
      study.publish("b", file, costs, false);
      DatasetInput repeating =
          new DatasetInput(
              "two",
              "two",
              List.of(),
              List.of(),
              List.of("id"),
              true,
              ReadRules.Missing.ERROR,
              Map.of());
      Question question =
          Study.stats(
              Analysis.of(Analysis.Kind.TABLE, Split.COLUMNS, 1).withGroups(List.of("g")),
              input("one", true),
              repeating);

      List<GroupTable.Cell> cells = study.ask(question).as(GroupTable.class).cells();
      assertThat(cells.get(0).summary()).as("six rows, but of two people").isEmpty();
      assertThat(cells.get(1).summary().orElseThrow().sum().get("cost"))
          .isEqualByComparingTo(
              BigDecimal.valueOf(
                  IntStream.range(0, 36)
                      .filter(n -> n % 12 >= 2)
                      .mapToLong(n -> 999_999_999_000L + n)
                      .sum()));

      // More visits of the same people would let two of them reach the minimum.
      study.publish("b", file, costs, true);
      assertThatThrownBy(() -> study.ask(question))
          .hasMessageContaining("more than the 3 rows for one key");
    }
  }

  @Test
  void anExpressionIsExactWithAndWithoutAJoin() throws IOException {
    try (Study study = study(directory, 1, "")) {
      Question rows = Study.compute("2*one", input("one", false, "y", "f"));
      Question cubes =
          Study.compute("(one.^3)'*two", input("one", true, "y"), input("two", true, "y"));
      for (Question question : List.of(rows, cubes)) {
        assertThatThrownBy(() -> study.ask(question)).hasMessageContaining("awaits the approval");
      }
      study.as(
          "a",
          clerk ->
              new Requests(clerk)
                  .decide(
                      List.of(study.plan("master", rows).id(), study.plan("master", cubes).id()),
                      true));
      study.decide("b", study.plan("master", cubes).id(), true);

      Matrix doubled = study.ask(rows).as(Matrix.class);
      for (int row = 0; row < ONE.length; row++) {
        assertThat(doubled.get(row, 0))
            .isEqualByComparingTo(number(ONE[row][Y]).add(number(ONE[row][Y])));
        assertThat(doubled.get(row, 1).intValueExact())
            .isEqualTo(ONE[row][F].equals("yes") ? 2 : 0);
      }
      BigDecimal expected =
          joined(ONE, TWO).stream()
              .map(row -> number(row[Y]).pow(3).multiply(number(row[5 + Y])))
              .reduce(BigDecimal.ZERO, BigDecimal::add);
      for (int time = 0; time < 2; time++) {
        assertThat(study.ask(cubes).as(Matrix.class).get(0, 0)).isEqualByComparingTo(expected);
      }
    }
  }

  @Test
  void aJoinThatOneWorkerLostOrHasDamagedIsMadeAgain() throws IOException {
    try (Study study = study(directory, 1, "")) {
      List<Object[]> rows = joined(ONE, TWO);
      study.ask(Study.covariance(input("one", true, "y"), input("two", true, "y")));
      study.awaitIdle();
      study.bed.stop("w2");
      for (Path file : study.bed.files("w2", ".label")) {
        Files.delete(file);
      }
      study.bed.start("w2");
      assertSums(
          study.ask(Study.covariance(input("one", true, "x"), input("two", true, "y"))),
          rows,
          -1,
          X,
          5 + Y);

      for (Path file :
          study.bed.files("w3", ".part").stream()
              .filter(path -> path.getParent().endsWith("kept"))
              .toList()) {
        Files.write(file, new byte[(int) file.toFile().length()]);
      }
      assertSums(
          study.ask(Study.covariance(input("one", true, "y"), input("two", true, "x"))),
          rows,
          -1,
          Y,
          5 + X);
    }
  }

  @Test
  void whatADataSetCannotAnswerIsSaidWithWhatItHas() throws IOException {
    try (Study study = study(directory, 1, "")) {
      DatasetInput strict =
          new DatasetInput(
              "one",
              "one",
              List.of("x"),
              List.of(),
              List.of(),
              false,
              ReadRules.Missing.ERROR,
              Map.of());
      Analysis weighted = Analysis.of(Analysis.Kind.COVARIANCE, Split.COLUMNS, 1).withWeights("x");
      Map.of(
              Study.covariance(input("three", false)), "no data set \"three\"; there are one, two",
              Study.covariance(input("one", false, "z")), "its columns are id, x, y, g, f",
              Study.covariance(strict), "\"x\" of one has gaps",
              Study.covariance(input("one", false, "y"), input("two", false, "y")),
                  "one has 150 rows and two has 170",
              Study.stats(weighted, input("one", false, "x", "y")), "may be negative",
              Study.stats(
                      Analysis.of(Analysis.Kind.LOGISTIC, Split.COLUMNS, 1).withTarget("y"),
                      input("one", false, "x", "y")),
                  "not published as yes/no")
          .forEach(
              (question, cause) ->
                  assertThatThrownBy(() -> study.ask(question))
                      .isInstanceOf(BadInputException.class)
                      .hasMessageContaining(cause));
    }
  }
}
