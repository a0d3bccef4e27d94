package org.agecmpc.cli;

import static org.agecmpc.cli.DatasetCluster.failed;
import static org.agecmpc.cli.DatasetCluster.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.Options;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Datasets;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code cmpc summary} and {@code cmpc survival} as their user meets them. */
class StudyCommandsTest {

  /** Person i leaves on day i + 1, and has died unless i is among the last twelve. */
  private static final String PEOPLE =
      IntStream.range(0, 60)
          .mapToObj(
              i ->
                  "%s,%s,%s,%s,2024-01-%02d\n"
                      .formatted(
                          i % 2 == 0 ? "a" : "b",
                          i + 1,
                          i < 48 ? 1 : 0,
                          i < 2 ? "rare" : "usual",
                          1 + i / 2))
          .collect(Collectors.joining("", "arm,days,died,kind,seen\n", ""));

  private static final String CURVES =
      "survival --from people --time days --status died --by arm --at 20,24,40";

  @TempDir Path directory;

  private Invocation onFile(String line, Object... more) throws IOException {
    Path people = Files.writeString(directory.resolve("people.csv"), PEOPLE);
    return Invocation.cmpc(line + " -z 1 " + people, more);
  }

  @Test
  void aSummaryIsWrittenAsAPaperPrintsIt() throws IOException {
    Path chart = directory.resolve("c.svg");
    Invocation run = succeeded(onFile("summary --from people --by arm", "--chart", chart));
    assertThat(run.out())
        .isEqualTo(
            """
            column,statistic,arm=a,arm=b,p,test
            rows,,30,30,,
            days,mean (SD),30.0 (17.6),31.0 (17.6),0.827,Welch
            days,"median [Q1, Q3]","30 [15.5, 44.5]","31 [16.5, 45.5]",,
            died,0,6 (20.0%),6 (20.0%),1.000,chi-squared
            died,1,24 (80.0%),24 (80.0%),,
            kind,rare,hidden,hidden,,
            kind,usual,hidden,hidden,,
            seen,"median [Q1, Q3]","2024-01-15 [2024-01-08, 2024-01-22]","2024-01-15 [2024-01-08, 2024-01-22]",,
            """);
    assertThat(run.err()).contains("warning: counts under 5 are hidden");
    assertThat(Files.readString(chart)).contains("died=1");
    Path book = directory.resolve("book.xlsx");
    succeeded(onFile("summary --by arm", "--from", "SELECT arm, died FROM people", "-o", book));
    assertThat(
            succeeded(
                    Invocation.cmpc(
                        "query -z 1 --min-count 1 --no-labels",
                        "SELECT count(*) FROM book WHERE \"arm=b\" = '24 (80.0%)'",
                        book))
                .out())
        .isEqualTo("1\n");
  }

  @Test
  void curvesHaveEmptyCellsAtTimesWithTooFewEvents() throws IOException {
    Path chart = directory.resolve("c.svg");
    Invocation run = succeeded(onFile(CURVES, "--chart", chart));
    assertThat(run.out())
        .startsWith("arm,time,survival,low,high\na,20,0.666667,")
        .contains("\na,24,,,\na,40,0.333333,");
    assertThat(run.err()).contains("Log-rank test", "2 of 6 points are hidden");
    assertThat(Files.readString(chart)).contains("arm=b");
  }

  @Test
  void explainSaysWhatEachReleases() throws IOException {
    assertThat(succeeded(onFile(CURVES + " --explain")).out().replaceAll("\\s+", " "))
        .contains(
            "--at 20,24,40",
            "up to 24 numbers, and nothing else of the curve",
            "The log-rank statistic");
    assertThat(succeeded(onFile("summary --from people --explain")).out().replaceAll("\\s+", " "))
        .contains("The counts and sums", "The quantiles", "none follows from the group's size");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --time seen --status died --at 5|ended - started AS days
          --time days --status kind --at 5|kind = 'dead' AS event
          --time days --status days --at 5|other values than 0 and 1
          --time days --status died --at 5,soon|"soon" is no time
          --time days --status died --at 1e999999|too many digits
          --time days --status died --at 5 --by days|1 to 20 groups
          --time weeks --status died --at 5|"weeks"
          """)
  void aColumnOrATimeThatDoesNotSuitIsRefused(String flags, String message) throws IOException {
    assertThat(failed(2, onFile("survival --from people " + flags))).contains(message);
  }

  @Test
  @Tag("slow")
  void dataSetsGiveWhatFilesGiveUnderAPolicyForTables() throws IOException {
    try (DatasetCluster cluster = new DatasetCluster(directory, "clinic")) {
      cluster.table("people", PEOPLE);
      cluster.publish("clinic", "people", "--categories arm,kind", "allow = ['tables']");
      for (String line : List.of(CURVES, "summary --from people --by arm")) {
        assertThat(succeeded(cluster.as("ana", line)).out())
            .isEqualTo(succeeded(onFile(line)).out());
      }
      assertThat(succeeded(cluster.as("clinic", "ledger people")).out()).contains("--at 20,24,40");
      Datasets ana = Cluster.read(directory.resolve("cluster.toml")).party("ana").datasets();
      assertThat(
              ana.survival(
                      "people", "days", "died", List.of(30), null, Map.of(), Options.defaults())
                  .points()
                  .get(0)
                  .estimate()
                  .orElseThrow()
                  .survival())
          .isEqualTo(0.5);
      assertThat(
              ana.summary("SELECT died FROM people", null, Map.of(), Options.defaults())
                  .entries()
                  .get(0)
                  .rows())
          .isEqualTo(60);
    }
  }
}
