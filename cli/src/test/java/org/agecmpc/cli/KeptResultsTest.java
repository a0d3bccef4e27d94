package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.Party;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The master keeps what it learned, and the workers cannot tell what that was. */
class KeptResultsTest {
  private static final String REGRESS = "stats = 'regress'; target = 'y'";
  private static final String X = "x\n1\n2\n3\n4\n5\n6\n";
  private static final String Y = "y\n0\n0\n1\n0\n1\n1\n";
  private static final String CONSTANT = "x\n1\n1\n1\n1\n1\n1\n";
  private static final String HUGE = "99999999999999999999";
  private static final List<WorkerServer> WORKERS = new ArrayList<>();

  @TempDir static Path directory;
  private static Path cluster;
  private static int jobs;

  @BeforeAll
  static void start() {
    Cluster trial = Cluster.createTrial(directory, 3, List.of("a", "b"), Processes.freePorts(3));
    cluster = directory.resolve("cluster.toml");
    for (String name : List.of("w1", "w2", "w3")) {
      WORKERS.add(trial.party(name).serve(directory.resolve(name)));
    }
  }

  @AfterAll
  static void stop() {
    WORKERS.forEach(WorkerServer::close);
  }

  /** Every other job is of version 3, whose plan is stored. */
  private static Path job(String settings) throws IOException {
    String input = "[inputs.%s]\nsource = '%s'\nrows = 6\ncolumns = ['%s']\nbound = %s\n";
    return Files.writeString(
        directory.resolve(++jobs + ".toml"),
        "version = %d\nname = 'job%d'\n%s\n"
                .formatted(2 + jobs % 2, jobs, settings.replace("; ", "\n"))
            + input.formatted("A", "a", "x", settings.contains("compute") ? "1e20" : "9")
            + input.formatted("B", "b", "y", 1));
  }

  private static Path submit(Path job, String x, String y) throws IOException {
    succeeded(as("a", "submit", job, Files.writeString(directory.resolve("a.csv"), x)));
    succeeded(as("b", "submit", job, Files.writeString(directory.resolve("b.csv"), y)));
    return job;
  }

  private static Invocation as(String name, String line, Object... more) {
    return Invocation.cmpc(
        line,
        Stream.concat(Stream.of(more), Stream.of("--cluster", cluster, "--name", name)).toArray());
  }

  private static Invocation succeeded(Invocation run) {
    assertThat(run.exit()).as(run.err()).isZero();
    return run;
  }

  /** What the first worker recorded of the latest job. */
  private static List<String> events() throws IOException {
    List<String> events = new ArrayList<>();
    for (String line : Files.readAllLines(directory.resolve("w1/record.jsonl"))) {
      JsonNode event = Invocation.JSON.readTree(line);
      if (event.get("jobName").asText().equals("job" + jobs)) {
        events.add(event.get("event").asText());
      }
    }
    return events;
  }

  @Test
  void aCsvOfCoefficientsLosesNothingOfTheFit() throws IOException {
    Path job = submit(job(REGRESS), X, Y);
    succeeded(as("master", "collect", job, "-o", directory.resolve("fit.csv")));
    Path chart = directory.resolve("fit.svg");
    JsonNode fit = succeeded(as("master", "collect --kept --json", job, "--chart", chart)).json();
    // Sxy = 3.5, Sxx = 17.5 and Syy = 1.5.
    assertThat(fit.get("coefficients").get("x").asDouble()).isCloseTo(0.2, within(1e-15));
    assertThat(fit.get("rSquared").asDouble()).isCloseTo(7.0 / 15, within(1e-15));
    assertThat(fit.get("pValues").get("x").asDouble()).isBetween(0.1346, 0.1348);
    assertThat(chart).isNotEmptyFile();
    Party master = Cluster.read(cluster).party("master");
    assertThat(master.kept().collectStatistics(Job.read(job)).count()).isEqualTo(6);
    assertThat(events()).containsExactly("uploaded", "uploaded", "collected", "discarded");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      value = {
        "compute = \"[A,B]*0.25\"|collect",
        "compute = \"A'*B\"|collect",
        "stats = 'correlation'; missing = 'drop'|collect",
        "stats = 'regress'; target = 'y'; ridge = 2; missing = 'drop'|collect --json",
        "stats = 'table'|collect --json",
        "stats = 'logistic'; target = 'y'|collect --json"
      })
  void everyKindOfResultComesBackAsItWas(String settings, String line) throws IOException {
    String x = settings.contains("0.25") ? X.replace("6", HUGE) : X;
    Path job = submit(job(settings), x, Y);
    String first = succeeded(as("master", line, job)).out();
    assertThat(first).containsPattern("\\d");
    assertThat(succeeded(as("master", line + " --kept", job)).out()).isEqualTo(first);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      value = {
        "stats = 'regress'; target = 'y'|2",
        "stats = 'correlation'|2",
        "stats = 'covariance'; missing = 'drop'; min-count = 7|4",
        "stats = 'logistic'; target = 'y'|3"
      })
  void answersThatGiveNoResultLeaveTheWorkersAsAnyOthersDo(String settings, int exit)
      throws IOException {
    Path job = submit(job(settings), CONSTANT, Y);
    Invocation first = as("master", "collect", job);
    assertThat(first.exit()).as(first.err()).isEqualTo(exit);
    assertThat(events()).containsExactly("uploaded", "uploaded", "collected", "discarded");
    Invocation again = as("master", "collect --kept", job);
    assertThat(again.exit()).isEqualTo(exit);
    assertThat(again.err()).contains(first.err().lines().reduce((a, b) -> b).orElseThrow());
  }

  @Test
  void aResultThatItsFormatCannotHoldIsDeletedAtTheWorkersAndWrittenByTheNextCollect()
      throws IOException {
    Path job = submit(job("compute = \"A'*B\""), X.replace("6", HUGE), Y);
    Invocation inexact = as("master", "collect", job, "-o", directory.resolve("y.npy"));
    assertThat(inexact.exit()).isEqualTo(2);
    assertThat(inexact.err()).contains("--kept");
    assertThat(events()).endsWith("discarded");

    Invocation retry = succeeded(as("master", "collect --no-labels", job));
    assertThat(retry.out()).isEqualToIgnoringNewLines("100000000000000000007");
    assertThat(retry.err()).contains("already collected");
    assertThat(as("master", "collect --timeout 1", job).exit()).isEqualTo(3);
  }

  @Test
  void aSecondCollectSaysSoWhileItWaitsAndNewSubmitsReplaceTheResult() throws IOException {
    Path job = submit(job("compute = \"A'*B\""), X, Y);
    assertThat(as("master", "collect --kept", job).err()).contains("keeps no result");
    assertThat(succeeded(as("master", "collect", job)).err()).doesNotContain("already");
    Invocation second = as("master", "collect --timeout 2", job);
    assertThat(second.exit()).isEqualTo(3);
    assertThat(second.err()).contains("already collected", "--kept", "a to submit A");

    submit(job, CONSTANT, Y);
    assertThat(as("master", "collect --no-labels", job).cells()[0][0]).isEqualTo("3");
    assertThat(as("master", "collect --no-labels --kept", job).cells()[0][0]).isEqualTo("3");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aChosenDirectoryMustWorkAndIsItsOwnersAlone() throws IOException {
    Path job = submit(job(REGRESS), X, Y);
    Invocation blocked = as("master", "collect", job, "--keep-in", job.resolve("below"));
    assertThat(blocked.exit()).isEqualTo(2);
    assertThat(events()).containsExactly("uploaded", "uploaded");

    Path kept = directory.resolve("elsewhere");
    succeeded(as("master", "collect", job, "--keep-in", kept));
    try (Stream<Path> files = Files.walk(kept)) {
      List<String> permissions = new ArrayList<>();
      for (Path file : files.toList()) {
        permissions.add(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
      }
      assertThat(permissions).containsExactly("rwx------", "rw-------");
    }
    Party master = Cluster.read(cluster).party("master").withKeptResults(kept);
    assertThat(master.kept().collectStatistics(Job.read(job)).count()).isEqualTo(6);
  }

  @Test
  void anEarlierResultNeverPassesForOneThatCouldNotBeKept() throws IOException {
    Path job = submit(job("compute = \"A'*B\""), X, Y);
    Path kept = directory.resolve("failing");
    succeeded(as("master", "collect", job, "--keep-in", kept));
    try (Stream<Path> files = Files.list(kept)) {
      // A directory in the place of this marker makes the next attempt to keep a result fail.
      String result = files.findAny().orElseThrow().toString();
      Files.createDirectories(Path.of(result.replace(".result", ".unwritten"), "full"));
    }
    submit(job, CONSTANT, Y);
    Invocation second = succeeded(as("master", "collect --no-labels", job, "--keep-in", kept));
    assertThat(second.cells()[0][0]).isEqualTo("3");
    assertThat(second.err()).contains("the result is not kept");
    Invocation again = as("master", "collect --kept", job, "--keep-in", kept);
    assertThat(again.exit()).isEqualTo(2);
    assertThat(again.err()).contains("keeps no result");
  }

  @Test
  void withNowhereToKeepItTheResultIsStillWrittenAndTheJobDeleted() throws IOException {
    Path locked = Files.createDirectory(directory.resolve("locked"));
    Path key = Files.copy(directory.resolve("keys/master.key"), locked.resolve("master.key"));
    Files.createFile(locked.resolve("master.results"));
    for (String x : List.of(X, CONSTANT)) {
      Invocation run = as("master", "collect", submit(job(REGRESS), x, Y), "--key", key);
      assertThat(run.exit()).as(run.err()).isEqualTo(x.equals(X) ? 0 : 2);
      assertThat(run.err()).contains("the result is not kept", "--keep-in");
      assertThat(events()).endsWith("discarded");
    }
  }
}
