package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.parsers.DocumentBuilderFactory;
import org.agecmpc.GroupTable;
import org.agecmpc.cli.output.CoefficientTable;
import org.agecmpc.cli.output.GroupOutput;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.output.StatsOutput;
import org.agecmpc.internal.stats.WaldTests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatsOutputTest {
  private static final String REGRESS = "stats regress --target y";

  @TempDir Path directory;

  /** By hand: y = −0.5 + 2.2x, with Sxx = 5, Syy = 26 and a residual sum of squares of 1.8. */
  private Path line() throws IOException {
    return Files.writeString(directory.resolve("line.csv"), "x,y\n1,2\n2,3\n3,7\n4,8\n");
  }

  private static void assertClose(JsonNode actual, double expected) {
    assertThat(actual.asDouble()).isCloseTo(expected, withinPercentage(1e-10));
  }

  private static String words(Path svg) throws Exception {
    DocumentBuilderFactory offline = DocumentBuilderFactory.newDefaultInstance();
    offline.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    return offline.newDocumentBuilder().parse(svg.toFile()).getDocumentElement().getTextContent();
  }

  /** With two degrees of freedom, P(|T| < t) = t/√(t² + 2). */
  @Test
  void testsAndIntervalsFollowStudentsDistribution() throws IOException {
    JsonNode fit = cmpc(REGRESS + " --json", line()).json();
    double error = Math.sqrt(0.9 / 5);
    double t = 2.2 / error;
    double quantile = 0.95 * Math.sqrt(2 / (1 - 0.95 * 0.95));
    assertThat(fit.get("rows").asInt()).isEqualTo(4);
    assertClose(fit.get("adjustedRSquared"), 1 - 0.9 / (26.0 / 3));
    assertClose(fit.at("/tValues/x"), t);
    assertClose(fit.at("/pValues/x"), 1 - t / Math.sqrt(t * t + 2));
    assertClose(fit.at("/confidenceIntervals/x/0"), 2.2 - quantile * error);
    assertClose(fit.at("/confidenceIntervals/x/1"), 2.2 + quantile * error);
  }

  @Test
  void aTinyPValueKeepsItsDigits() throws IOException {
    String tiny = "0".repeat(19) + "1";
    Path file =
        Files.writeString(directory.resolve("a.csv"), "x,y\n1,1\n2,2\n3,3." + tiny + "\n4,4\n");
    JsonNode fit = cmpc(REGRESS + " --json", file).json();
    assertThat(fit.at("/tValues/x").asDouble()).isGreaterThan(1e20);
    assertClose(fit.at("/pValues/x"), Math.pow(fit.at("/tValues/x").asDouble(), -2));
  }

  @Test
  void aPipeGetsMoreColumnsOnlyOnRequest() throws IOException {
    assertThat(cmpc(REGRESS, line()).out())
        .isEqualTo(
            ",coefficient,standard error\nintercept,-0.5,1.1618950038622250656\nx,2.2,0.42426406871192851464\n");
    assertThat(cmpc(REGRESS + " --inference", line()).out())
        .startsWith(",coefficient,standard error,t,p,95% low,95% high\n")
        .contains("\nx,2.2,0.42426406871192851464,5.18544972870134");
    assertThat(cmpc(REGRESS + " --inference", line(), "-o", directory.resolve("y.npy")).exit())
        .isZero();
    assertThat(cmpc("stats covariance --inference", line()).err()).contains("is for regress");
  }

  @Test
  void whatIsUndefinedIsLeftEmpty() throws IOException {
    Invocation ridge = cmpc(REGRESS + " --ridge 0.5 --inference", line());
    assertThat(ridge.out()).endsWith(",,,,\n");
    assertThat(ridge.err()).contains("no tests or intervals");
    Path exact = Files.writeString(directory.resolve("a.csv"), "x,y\n1,2\n2,4\n3,6\n");
    JsonNode fit = cmpc(REGRESS + " --json", exact).json();
    assertThat(fit.get("tValues")).hasToString("{\"intercept\":null,\"x\":null}");
    assertThat(fit.at("/pValues/intercept").isNull()).isTrue();
  }

  @Test
  void aTerminalGetsATableToRead() throws IOException {
    System.setProperty("agecmpc.terminal.out", "true");
    try {
      assertThat(cmpc(REGRESS, line()).out())
          .isEqualTo(
              """
                         coefficient  std. error       t      p  95% low  95% high
              intercept         -0.5       1.162  -0.430   0.71  -5.4992    4.4992
              x                  2.2      0.4243    5.19  0.035  0.37454    4.0255

              4 rows, R-squared 0.9308 (adjusted 0.8962), residual standard error 0.9487
              """);
      Path file = directory.resolve("fit.csv");
      cmpc(REGRESS, line(), "-o", file);
      assertThat(file).content().startsWith(",coefficient,standard error\n");
    } finally {
      System.clearProperty("agecmpc.terminal.out");
    }
  }

  @Test
  void aChartShowsTheCoefficientsAndAHeatMapTheCorrelations() throws Exception {
    Path chart = directory.resolve("chart.svg");
    Path map = directory.resolve("map.svg");
    assertThat(cmpc(REGRESS, line(), "--chart", chart, "--heatmap", map).exit()).isZero();
    assertThat(words(chart)).contains("Coefficients with 95% intervals", "2.2  [0.375, 4.03]");
    assertThat(words(map)).contains("Correlations", "0.96");
  }

  @Test
  void logOddsAreShownAsOddsRatios() throws Exception {
    Map<String, BigDecimal> logOdds = Map.of("smokes\u001b", BigDecimal.ONE);
    Map<String, BigDecimal> errors = Map.of("smokes\u001b", new BigDecimal("0.5"));
    WaldTests tests = WaldTests.normal(logOdds, errors);
    CoefficientTable table =
        new CoefficientTable(
            CoefficientTable.Model.LOGISTIC,
            CoefficientTable.terms(
                logOdds, errors, tests.statistics(), tests.pValues(), tests.intervals()),
            List.of());
    assertThat(table.text())
        .containsIgnoringWhitespaces("smokes\\u001B 1 0.5 2 0.046 2.7183 1.0202 7.2426");
    table.draw(directory.resolve("odds.svg"));
    assertThat(words(directory.resolve("odds.svg")))
        .contains("2.72  [1.02, 7.24]")
        .contains("1.41", "2.83");
  }

  private static Optional<GroupTable.Summary> summary(
      int count, String column, long mean, long sd) {
    return Optional.of(
        new GroupTable.Summary(
            count,
            Map.of(column, BigDecimal.valueOf(count * mean)),
            Map.of(column, BigDecimal.valueOf(mean)),
            Map.of(column, BigDecimal.valueOf(sd))));
  }

  @Test
  void aTableWithNothingToSpanIsStillDrawn() throws Exception {
    Path chart = directory.resolve("flat.svg");
    for (Optional<GroupTable.Summary> only :
        List.of(summary(5, "x", 0, 0), Optional.<GroupTable.Summary>empty())) {
      GroupOutput.draw(
          chart,
          new GroupTable(List.of(), List.of("x"), List.of(new GroupTable.Cell(Map.of(), only))));
      assertThat(words(chart)).contains("all", only.isPresent() ? "n = 5" : "too few");
    }
  }

  @Test
  void aHiddenCellShowsOnlyItsGroupInEveryForm() throws Exception {
    GroupTable table =
        new GroupTable(
            List.of("sex"),
            List.of("age"),
            List.of(
                new GroupTable.Cell(Map.of("sex", "f"), summary(3, "age", 40, 10)),
                new GroupTable.Cell(Map.of("sex", "=m,"), Optional.empty())));
    StatsOutput results = new StatsOutput();
    results.chart = directory.resolve("groups.svg");
    OutputFlags output = new OutputFlags();
    output.file = directory.resolve("groups.csv");
    results.check("table", output);
    results.write(table, output);
    assertThat(output.file)
        .hasContent("sex,count,age sum,age mean,age sd\nf,3,120,40,10\n\"'=m,\",,,,\n");
    assertThat(words(results.chart)).contains("by sex", "n = 3", "too few");
    assertThat(GroupOutput.text(table)).containsIgnoringWhitespaces("f 3 120 40 10 =m, - - - -");
    results.json = true;
    results.write(table, output);
    ObjectMapper json = new ObjectMapper();
    assertThat(json.readTree(output.file.toFile()))
        .isEqualTo(
            json.readTree(
                """
                [{"group": {"sex": "f"}, "count": 3, "sum": {"age": 120}, "mean": {"age": 40}, "sd": {"age": 10}},
                 {"group": {"sex": "=m,"}, "count": null, "sum": null, "mean": null, "sd": null}]
                """));
    output.file = directory.resolve("groups.parquet");
    assertThatThrownBy(() -> new StatsOutput().check("table", output)).hasMessageContaining(".csv");
  }
}
