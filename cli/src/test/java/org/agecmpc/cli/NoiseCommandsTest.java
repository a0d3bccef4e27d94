package org.agecmpc.cli;

import static org.agecmpc.cli.DatasetCluster.failed;
import static org.agecmpc.cli.DatasetCluster.succeeded;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An owner with a budget, and an analyst, as they use the command. */
@Tag("slow")
class NoiseCommandsTest {
  private static final String POLICY = "allow = ['tables', 'fits']; epsilon = 3; rows-per-key = 1";

  @TempDir static Path directory;
  private static DatasetCluster cluster;

  @BeforeAll
  static void publish() throws IOException {
    cluster = new DatasetCluster(directory, "a");
    for (String name : List.of("spent", "whole")) {
      cluster.table(
          name,
          IntStream.range(0, 180)
              .mapToObj(at -> "%s,%s,%s\n".formatted(at / 2, at % 90, at % 3 / 2))
              .collect(Collectors.joining("", "id,x,dead\n", "")));
      cluster.publish("a", name, "--join id", POLICY);
    }
    cluster.table("mine", "id,w\n1,1\n2,0\n");
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  private static BigDecimal left(String name) throws IOException {
    for (JsonNode dataset : succeeded(cluster.as("bob", "datasets --json")).json()) {
      if (dataset.get("name").asText().equals(name)) {
        return dataset.get("epsilonLeft").decimalValue();
      }
    }
    throw new AssertionError("no " + name);
  }

  @Test
  void aQueryIsExplainedThenPaidForOnceAndRefusedPastTheBudget() throws IOException {
    String sql = "SELECT count(*) AS n FROM spent";
    String explained =
        succeeded(cluster.as("ana", "query --epsilon 2 --explain", sql))
            .out()
            .replaceAll("\\s+", " ");
    assertThat(explained).contains("spends 2 of the epsilon of @spent", "needs no approval");
    assertThat(left("spent")).isEqualByComparingTo("3");

    Invocation asked = succeeded(cluster.as("ana", "query --epsilon 2 --json", sql));
    JsonNode row = asked.json().get(0);
    int reach = row.get("n high").asInt() - row.get("n").asInt();
    assertThat(row.get("n").asInt()).isBetween(75, 105).isEqualTo(row.get("n low").asInt() + reach);
    assertThat(explained).contains("within ±" + reach + " ");
    assertThat(asked.err()).contains("only 1 of each person's rows").doesNotContain("180");
    assertThat(cluster.as("ana", "query --epsilon 2.0 --json", sql).out()).isEqualTo(asked.out());

    assertThat(failed(4, cluster.as("bob", "query --epsilon 2", sql)))
        .contains("epsilon = 3, of which 1 is left", "nothing was spent");
    assertThat(left("spent")).isEqualByComparingTo("1");
    assertThat(cluster.as("a", "datasets").out()).contains("epsilon: 1 of 3 is left");
    Invocation ledger = succeeded(cluster.as("a", "ledger spent"));
    assertThat(ledger.out()).contains("answered (spent epsilon 2)", "refused");
    assertThat(ledger.out()).contains("epsilon: 1 of 3 is left");
    JsonNode lines = cluster.as("a", "ledger spent --json").json();
    assertThat(lines)
        .extracting(line -> line.get("epsilon").asInt())
        .containsExactlyInAnyOrder(2, 0);
    assertThat(lines).allMatch(line -> line.get("epsilonLeft").asInt() == 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "query|SELECT count(*) FROM whole",
        "query|SELECT median(x) FROM whole",
        "stats covariance @whole --columns|x,dead",
        "fit --from whole|x ~ dead",
        "summary --from|SELECT x FROM whole",
        "survival --time x --status dead --at 40 --from|whole"
      })
  void whatHasNoNoiseNeedsApproval(String line) throws IOException {
    String[] parts = line.split("\\|", -1);
    assertThat(failed(4, cluster.as("ana", parts[0], parts[1])))
        .contains("awaits the approval of a", "cmpc query --epsilon");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    SELECT median(x) FROM whole | 1   | median cannot
    SELECT DISTINCT dead FROM whole | 1   | select count(*)
    SELECT count(*) FROM whole  | 0   | from 0.001 to 100
    SELECT count(*) FROM whole  | one | from 0.001 to 100
    """)
  void whatCannotCarryNoiseExitsWith2AndSpendsNothing(String sql, String epsilon, String why)
      throws IOException {
    assertThat(failed(2, cluster.as("ana", "query --epsilon " + epsilon, sql))).contains(why);
    assertThat(left("whole")).isEqualByComparingTo("3");
  }

  @Test
  void anOwnerIsToldThatTheAnalystsOwnTableVoidsThePromise() {
    String sql = "SELECT sum(w * x) FROM whole JOIN mine USING (id)";
    assertThat(
            failed(
                4,
                cluster.as(
                    "ana", "query --epsilon 1", sql, "mine=" + directory.resolve("mine.csv"))))
        .contains("awaits the approval of a");
    assertThat(cluster.as("a", "requests").out().replaceAll("\\s+", " "))
        .contains("The noise promises nothing here");
  }
}
