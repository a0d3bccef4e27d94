package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.Cmpc;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Events;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Of 40 smokers 30 are ill, and of 60 others 10. The fit of such a table is known: the odds ratio
 * is 15, and its logarithm has Woolf's standard error.
 */
@Tag("slow")
class LogisticCommandTest {
  private static final String FIT = "stats logistic --target ill";
  private static final double SLOPE = Math.log(15);
  private static final double ERROR = Math.sqrt(1.0 / 30 + 1.0 / 10 + 1.0 / 10 + 1.0 / 50);

  @TempDir static Path directory;
  private static Processes cluster;
  private static Path habits;
  private static Path health;

  @BeforeAll
  static void start() throws Exception {
    List<String> smokes = new ArrayList<>(List.of("smokes"));
    List<String> ill = new ArrayList<>(List.of("ill"));
    for (int row = 0; row < 100; row++) {
      smokes.add(smokes(row) ? "1" : "0");
      ill.add(isIll(row) ? "Yes" : "no");
    }
    habits = Files.write(directory.resolve("habits.csv"), smokes);
    health = Files.write(directory.resolve("health.csv"), ill);
    cluster = new Processes(directory.resolve("cluster"), 4, 60);
    cluster.revive();
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  private static boolean smokes(int row) {
    return row < 40;
  }

  private static boolean isIll(int row) {
    return row < 30 || row >= 90;
  }

  private static void assertKnownFit(LogisticRegression fit) {
    assertThat(fit.coefficients().get("intercept").doubleValue())
        .isCloseTo(Math.log(0.2), within(1e-7));
    assertThat(fit.coefficients().get("smokes").doubleValue()).isCloseTo(SLOPE, within(1e-7));
    assertThat(fit.standardErrors().get("smokes").doubleValue()).isCloseTo(ERROR, within(1e-7));
    assertThat(fit.rows()).isEqualTo(100);
  }

  /** The bounds are loose, and both inputs are declared as rounded, although none is. */
  private static Path job(String name, String settings) throws IOException {
    String section =
        "[inputs.%s]\nsource = '%s'\nrows = 100\ncolumns = ['%s']\nbound = 1000\ndecimals = 2\nrounded = true\n";
    return Files.writeString(
        directory.resolve(name + ".toml"),
        "version = 2\nname = '%s'\nstats = 'logistic'\ntarget = 'ill'\nz = 1\n%s\n"
                .formatted(name, settings)
            + section.formatted("A", "a", "smokes")
            + section.formatted("B", "b", "ill"));
  }

  private static Path submitted(String name, String settings) throws IOException {
    Path job = job(name, settings);
    for (Invocation run :
        List.of(
            cluster.call("a", "submit", job, habits), cluster.call("b", "submit", job, health))) {
      assertThat(run.exit()).as(run.err()).isZero();
    }
    return job;
  }

  @Test
  void jsonHasTheFitAndTheLogHasEachIteration() throws IOException {
    for (Invocation run :
        List.of(
            cmpc(FIT + " --json", habits, health),
            cluster.call("master", "collect --json", submitted("json", "")))) {
      assertThat(run.exit()).as(run.err()).isZero();
      JsonNode fit = run.json();
      assertThat(fit.at("/coefficients/smokes").asDouble()).isCloseTo(SLOPE, within(1e-7));
      assertThat(fit.at("/standardErrors/smokes").asDouble()).isCloseTo(ERROR, within(1e-7));
      assertThat(fit.at("/confidenceIntervals/smokes/0").asDouble())
          .isCloseTo(SLOPE - 1.959964 * ERROR, within(1e-6));
      assertThat(fit.at("/pValues/smokes").asDouble()).isBetween(7e-8, 8e-8);
      assertThat(fit.get("rows").asInt()).isEqualTo(100);
      assertThat(run.err().lines().filter(line -> line.startsWith("cmpc: iteration ")))
          .hasSize(fit.get("iterations").asInt());
      assertThat(run.err()).contains("right to 6 digits").doesNotContain("exact");
    }
  }

  @Test
  void aTerminalGetsOddsRatiosAndAChartDrawsThem() {
    Path chart = directory.resolve("odds.svg");
    System.setProperty("agecmpc.terminal.out", "true");
    try {
      assertThat(cmpc(FIT, habits, health, "--chart", chart).out())
          .contains("odds ratio", "100 rows, converged in")
          .containsPattern("smokes .* 15.000 +5.5932 +40.227\n");
    } finally {
      System.clearProperty("agecmpc.terminal.out");
    }
    assertThat(chart).content().contains("Odds ratios with 95% intervals");
  }

  @Test
  void aFitThatDoesNotConvergeExitsWithThreeAndPrintsNothing() throws IOException {
    for (Invocation run :
        List.of(
            cmpc(FIT + " --iterations 2", habits, health),
            cluster.call("master", "collect", submitted("short", "iterations = 2")))) {
      assertThat(run.exit()).as(run.err()).isEqualTo(3);
      assertThat(run.out()).isEmpty();
      assertThat(run.err())
          .contains("did not converge within the limit of 2")
          .doesNotContain("iteration 3");
    }
  }

  @Test
  void aTargetThatIsNotYesNoIsRefusedAtItsOwner() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(habits));
    lines.set(0, "ill");
    lines.set(7, "0.7");
    Path graded = Files.write(directory.resolve("graded.csv"), lines);
    for (Invocation run :
        List.of(
            cmpc(FIT, habits, graded),
            cmpc(FIT + " --decimals 0", habits, graded),
            cluster.call("b", "submit", job("graded", ""), graded))) {
      assertThat(run.exit()).as(run.err()).isEqualTo(2);
      assertThat(run.err()).contains("the target \"ill\" is not yes/no").doesNotContain("0.7");
    }
  }

  @Test
  void withASpareAWorkerKilledInTheThirdIterationDoesNotChangeTheFit() throws Exception {
    Path job = submitted("killed", "spares = 1");
    Identity master = cluster.identity("master");
    List<String> stages = new ArrayList<>();
    Events killer =
        new Events() {
          @Override
          public void note(String line) {}

          @Override
          public void stage(String stage) {
            if (stage.equals("iteration 3") && !stages.contains(stage)) {
              cluster.kill(2);
            }
            stages.add(stage);
          }
        };
    Contract contract = Contract.of(JobFile.read(job), master.cluster());
    try (Session session =
        new Session(master, contract, TimeLimit.of(Duration.ofMinutes(3)), killer)) {
      // Otherwise the spare could answer first, and take the place of the worker that is killed.
      session.settle();
      Collector.Collected collected = new Collector(session).collect();
      assertThat(collected.rounds()).isEqualTo(2);
      assertKnownFit(collected.outcome().as(LogisticRegression.class));
    } finally {
      cluster.revive();
    }
  }

  @Test
  void javaFitsOnOneMachineAndBetweenMachines() throws IOException {
    long[][] smokes = new long[100][1];
    long[][] ill = new long[100][1];
    for (int row = 0; row < 100; row++) {
      smokes[row][0] = smokes(row) ? 1 : 0;
      ill[row][0] = isIll(row) ? 1 : 0;
    }
    List<Matrix> owners =
        List.of(Matrix.of(smokes).withColumnNames("smokes"), Matrix.of(ill).withColumnNames("ill"));
    assertKnownFit(Cmpc.logistic(owners, Split.COLUMNS, "ill", Options.defaults()));
    LogisticRegression throughZero =
        Cmpc.logistic(owners, Split.COLUMNS, "ill", false, BigDecimal.ZERO, Options.defaults());
    assertThat(throughZero.coefficients()).containsOnlyKeys("smokes");
    assertThat(throughZero.coefficients().get("smokes").doubleValue())
        .isCloseTo(Math.log(3), within(1e-7));
    Job job = Job.read(submitted("java", ""));
    assertKnownFit(Cluster.read(cluster.cluster).party("master").collectLogistic(job));
  }
}
