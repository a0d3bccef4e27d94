package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.client.Asker;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Party;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Owners publish to real workers on loopback. */
@Tag("slow")
class PublishCommandTest {

  private static final String SCHEMA =
      """
      name = '%s'
      sources = ['a', 'b']
      rows = 10
      [columns]
      x = { type = 'number', decimals = 1, bound = 100 }
      [policy]
      expressions = ["%<s'*%<s"]
      min-count = 1
      """;

  @TempDir static Path directory;
  private static Path file;
  private static List<WorkerServer> workers;

  @BeforeAll
  static void start() throws IOException {
    Cluster cluster = Cluster.createTrial(directory, 3, List.of("a", "b"), Processes.freePorts(3));
    file = directory.resolve("cluster.toml");
    Files.writeString(file, "patience = 60\n" + Files.readString(file));
    workers =
        Stream.of("w1", "w2", "w3")
            .map(name -> cluster.party(name).serve(directory.resolve(name)))
            .toList();
  }

  @AfterAll
  static void stop() {
    workers.forEach(WorkerServer::close);
  }

  private static Invocation publish(String line, String schema, String table) throws IOException {
    return cmpc(
        "publish --name " + line + " --cluster",
        file,
        Files.writeString(directory.resolve("d.toml"), schema),
        Files.writeString(directory.resolve("d.csv"), table));
  }

  private static BigDecimal sumOfSquares(String name) {
    Identity master =
        Identity.read(Membership.read(file), "master", Identity.defaultKeyFile(file, "master"));
    DatasetInput input =
        new DatasetInput(
            name, name, List.of(), List.of(), List.of(), false, ReadRules.Missing.ERROR, Map.of());
    Task task = new Task.Compute(name + "'*" + name, Map.of());
    try (Clerk clerk = new Clerk(master, TimeLimit.DEFAULT, line -> {})) {
      Question question = new Question(List.of(input), task, false, OptionalInt.empty());
      return new Asker(clerk, question, Map.of())
          .ask(false)
          .collected()
          .outcome()
          .as(Matrix.class)
          .get(0, 0);
    }
  }

  @Test
  void rowsAreReplacedOrAppendedAndAMisfitLeavesThem() throws IOException {
    String schema = SCHEMA.formatted("d");
    Invocation first = publish("a", schema, "note,x\nu,9\n");
    assertThat(first.err())
        .contains("published 1 row as @d, z = 1; queries wait for the rows of b")
        .contains("left out, since the data set does not have it: \"note\"")
        .contains("the number of rows unless pad = true");
    assertThat(publish("a", schema, "x\n1.5\n2\n").exit()).isZero();
    assertThat(publish("a --append", schema, "x\n3\n").exit()).isZero();
    Party b = Cluster.read(file).party("b");
    b.publish(directory.resolve("d.toml"), Matrix.of(new long[][] {{4}}));
    b.append(directory.resolve("d.toml"), Matrix.of(new double[][] {{0.1}}));

    Invocation misfit = publish("a", schema, "x\n5\n101\n");

    assertThat(misfit.exit()).isEqualTo(2);
    assertThat(misfit.err()).contains("row 3, column \"x\": the value is beyond the bound of 100");
    assertThat(sumOfSquares("d")).isEqualByComparingTo("31.26");
  }

  @Test
  void anOwnerHearsWhatItsPolicyDoesNotHoldAgainst() throws IOException {
    String schema = SCHEMA.formatted("e") + "allow = ['fits']\nanalysts = ['master', 'ada']\n";

    assertThat(publish("a", schema, "x\n1\n").err())
        .contains("warning: allow holds only against accidents")
        .contains("warning: analysts has ada, who is no master")
        .contains("limit them with queries")
        .doesNotContain("analysts has master");
  }

  @ParameterizedTest
  @CsvSource({
    "master, 4, publish",
    "a --missing drop, 2, keeps its gaps",
    "a --na x, 2, put na = [...] at the top"
  })
  void aWrongPartyOrFlagIsRefused(String line, int exit, String message) throws IOException {
    Invocation run = publish(line, SCHEMA.formatted("f"), "x\n1\n");

    assertThat(run.exit()).isEqualTo(exit);
    assertThat(run.err()).contains(message);
  }
}
