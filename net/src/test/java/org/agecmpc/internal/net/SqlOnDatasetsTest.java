package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Cmpc;
import org.agecmpc.FittedModel;
import org.agecmpc.Matrix;
import org.agecmpc.ModelSpec;
import org.agecmpc.Options;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Queries in SQL on real workers, against sums of the owners' rows in the clear. */
class SqlOnDatasetsTest {
  private static final Object[][] ONE = Study.rows(1, 0, 40);
  private static final Object[][] TWO = Study.rows(2, 15, 40);
  private static final String JOIN = " FROM one JOIN two USING (id)";

  @TempDir Path directory;

  static Question question(String sql, OptionalInt minCount) {
    return Question.of(new Task.Query(SqlText.parse(sql)), Set.of(), minCount);
  }

  private static Object ask(Study study, String sql) {
    return Objects.requireNonNull(
        study.bed.party("master").datasets().query(sql, Options.defaults()).rows().get(0).get(0));
  }

  /** Of the y of the rows that both have. */
  private static BigDecimal sum(Object[][] two, int power) {
    return IntStream.range(15, 40)
        .mapToObj(
            row -> ((BigDecimal) ONE[row][2]).pow(power).multiply((BigDecimal) two[row - 15][2]))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** The labels of the tags that a worker keeps. */
  private static List<String> tags(Study study, String worker) throws IOException {
    study.awaitIdle();
    List<String> labels = new ArrayList<>();
    for (Path file : study.bed.files(worker, ".label")) {
      labels.add(Files.readString(file, StandardCharsets.ISO_8859_1));
    }
    return labels.stream().filter(label -> label.contains("tags ")).toList();
  }

  @Test
  @Tag("slow")
  void tagsOutlastARestartAndGoWithTheirDataSets() throws IOException {
    try (Study study = new Study(directory, 4)) {
      study.publish("a", "one", "spares = 1; pad = true", Study.OPEN, ONE);
      study.publish("b", "two", "spares = 1", Study.OPEN, TWO);
      study.bed.stop("w4");
      assertThat(ask(study, "SELECT count(*)" + JOIN)).isEqualTo(new BigDecimal(25));
      List<String> first = tags(study, "w1");
      assertThat(first).hasSize(1);

      study.bed.start("w1");
      // This takes more primes than were published.
      assertThat(
              (BigDecimal) ask(study, "SELECT sum(one.y * one.y * one.y * one.y * two.y)" + JOIN))
          .isEqualByComparingTo(sum(TWO, 4));
      assertThat(tags(study, "w1")).isEqualTo(first);

      study.bed.start("w4");
      study.bed.stop("w2");
      assertThat((BigDecimal) ask(study, "SELECT sum(one.y * one.y * two.y)" + JOIN))
          .isEqualByComparingTo(sum(TWO, 2));
      assertThat(tags(study, "w1")).as("one for each set of members").hasSize(2);

      study.bed.start("w2");
      Object[][] other = Study.rows(3, 15, 30);
      study.publish("b", "two", "spares = 1", Study.OPEN, other);
      assertThat(tags(study, "w1")).isEmpty();
      assertThat((BigDecimal) ask(study, "SELECT sum(one.y * two.y)" + JOIN))
          .isEqualByComparingTo(sum(other, 1));
    }
  }

  @Test
  @Tag("slow")
  void javaFitsAFormulaOnDataSetsAndOnMatrices() throws IOException {
    ModelSpec model = ModelSpec.of("y ~ 0 + x", "SELECT one.y AS x, two.y AS y" + JOIN);
    Object[][] pairs =
        IntStream.range(15, 40)
            .mapToObj(row -> new Object[] {ONE[row][2], TWO[row - 15][2]})
            .toArray(Object[][]::new);
    double squares =
        Stream.of(pairs).mapToDouble(pair -> ((BigDecimal) pair[0]).pow(2).doubleValue()).sum();
    try (Study study = new Study(directory, 3)) {
      study.publish("a", "one", "", Study.OPEN, ONE);
      study.publish("b", "two", "", Study.OPEN, TWO);
      Matrix joined = Matrix.ofCells(pairs).withColumnNames("x", "y");
      for (FittedModel fit :
          List.of(
              study.bed.party("master").datasets().fit(model, Options.defaults()),
              Cmpc.fit(
                  ModelSpec.of(model.formula(), "t"), Map.of("t", joined), Options.defaults()))) {
        assertThat(fit.rows()).isEqualTo(25);
        assertThat(fit.coefficients().get("x").doubleValue())
            .isCloseTo(sum(TWO, 1).doubleValue() / squares, withinPercentage(1e-10));
      }
    }
  }

  @Test
  void aQueryHasOneTextForGoodWhateverItsSpacing() {
    QueryFile query =
        new QueryFile(
            "ana",
            question("select  count(*) -- all\nfrom \"One\" where g = 'lo\"w'", OptionalInt.of(7)),
            List.of("v1"));
    assertThat(query.text())
        .isEqualTo(
"""
query = 1
version = 3
analyst = "ana"
sql = "select count(*) from \\"One\\" where g = 'lo\\"w'"
min-count = 7
inputs.i1.name = "one"
inputs.i1.dataset = "one"
inputs.i1.version = "v1"
inputs.i1.columns = []
inputs.i1.categories = []
inputs.i1.key = []
inputs.i1.repeats = false
inputs.i1.missing = "error"
""");
    assertThat(QueryFile.parse(query.text())).isEqualTo(query);
    assertThatThrownBy(
            () -> QueryFile.parse(query.text().replace("select ", "select /* harmless */ ")))
        .hasMessageContaining("canonical");
  }
}
