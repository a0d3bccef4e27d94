package org.agecmpc.cli;

import static org.agecmpc.cli.DatasetCluster.failed;
import static org.agecmpc.cli.DatasetCluster.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Three owners publish the tutorial's tables once, and then take no part. */
class PublishedTutorialTest {
  private static final String ALL =
      " @clinic @gym @insurer --join clinic=id --join gym=member --join insurer=customer --missing drop";

  @TempDir static Path directory;
  private static DatasetCluster cluster;

  @BeforeAll
  static void publish() throws IOException {
    cluster = new DatasetCluster(directory, "clinic,gym,insurer");
    Map<String, String> flags =
        Map.of(
            "clinic",
            "--join id",
            "gym",
            "--join member",
            "insurer",
            "--join customer --categories plan");
    for (Map.Entry<String, String> owner : flags.entrySet()) {
      String name = owner.getKey();
      Files.copy(Path.of("../examples/tutorial", name + ".csv"), directory.resolve(name + ".csv"));
      cluster.publish(
          name,
          name,
          owner.getValue(),
          "allow = ['tables', 'fits']; with = ['clinic', 'gym', 'insurer']");
      Files.delete(directory.resolve("keys/" + name + ".key"));
    }
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stats regress" + ALL + " --target claims --columns gym=hours --categories plan",
        "stats regress"
            + ALL
            + " --target claims --columns @gym=3 --columns clinic=bmi,age --categories plan --reference plan=plus --json",
        "stats table" + ALL + " --by plan,smoker --columns gym=hours --json",
        "stats correlation @clinic @gym --join @clinic=id --join @gym=member --columns gym=hours --missing drop",
        "stats logistic @clinic --target smoker --columns 2-4 --missing drop --inference"
      })
  void anAnalystGetsWhatTheSameCommandGivesOnTheFiles(String line) {
    cluster.likeOnFiles(line);
  }

  @Test
  void aFileAChartAndAReportAreWritten() throws IOException {
    String line =
        "stats regress"
            + ALL
            + " --target claims --columns gym=hours --categories plan -o DIR/%s.tsv --chart DIR/%<s.svg --report DIR/%<s.json";
    String summary = succeeded(cluster.as("bob", line.formatted("asked"))).err();
    succeeded(cluster.onFiles(line.formatted("local")));
    assertThat(directory.resolve("asked.tsv"))
        .hasSameTextualContentAs(directory.resolve("local.tsv"));
    assertThat(directory.resolve("asked.svg"))
        .hasSameTextualContentAs(directory.resolve("local.svg"));
    JsonNode report = Invocation.JSON.readTree(directory.resolve("asked.json").toFile());
    assertThat(report.get("bytes").get("sourceToWorker").asLong()).isZero();
    assertThat(summary)
        .contains(
            "3 workers, any 1 may collude", ", " + report.get("matchedRows") + " rows matched, ");
  }

  @Test
  void anUnknownNameOrColumnListsTheKnownOnes() {
    assertThat(failed(2, cluster.as("ana", "stats covariance @clinc")))
        .contains("there are clinic, gym, insurer");
    assertThat(failed(2, cluster.as("ana", "stats covariance @clinic --columns weight")))
        .contains("\"id\", \"age\", \"bmi\", \"smoker\"");
    assertThat(failed(2, cluster.as("ana", "stats table @clinic --by smokes")))
        .contains("\"age\", \"bmi\", \"smoker\"");
    assertThat(
            failed(
                2,
                cluster.as(
                    "ana", "stats covariance @clinic @gym --join clinic=age --join gym=member")))
        .contains("its keys are: id");
  }
}
