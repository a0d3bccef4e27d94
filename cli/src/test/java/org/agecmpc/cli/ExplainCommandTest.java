package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.net.config.TrialCluster;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an owner is told before approving a job. */
class ExplainCommandTest {
  @TempDir static Path directory;

  @BeforeAll
  static void writeAClusterWithoutKeys() throws IOException {
    Path trial = TrialCluster.create(directory.resolve("trial"), 3, List.of("a", "b", "c"), 7400);
    String text = Files.readString(trial);
    for (int n = 0; n < 3; n++) {
      text =
          text.replace(
              "\"127.0.0.1:740" + n + "\"",
              "\"h" + n + ".example:7400\"" + (n == 0 ? "\noperator = 'Clinic'" : ""));
    }
    Files.writeString(directory.resolve("cluster.toml"), text);
    Path five = TrialCluster.create(directory.resolve("five"), 5, List.of("a", "b"), 7400);
    text = Files.readString(five);
    for (int n = 0; n < 5; n++) {
      text = text.replace("127.0.0.1:740" + n, "h" + Math.min(n, 3) + ".example:740" + n);
    }
    Files.writeString(directory.resolve("five.toml"), text);
  }

  /** The settings are separated by &, and the inputs A, B and C have shapes such as 100x3. */
  private static String explain(String cluster, String settings, String shapes) throws IOException {
    String version = settings.startsWith("version") ? "" : "version = 2\n";
    StringBuilder job = new StringBuilder(version + settings.replace('&', '\n') + "\nname = 'j'");
    String[] inputs = shapes.split(" ", -1);
    for (int n = 0; n < inputs.length; n++) {
      String[] shape = inputs[n].split("x", -1);
      String prefix = settings.contains("\"rows\"") ? "a" : "" + (char) ('a' + n);
      List<String> names =
          IntStream.range(0, Integer.parseInt(shape[1]))
              .mapToObj(i -> "'" + prefix + i + "'")
              .toList();
      job.append(
          "\n[inputs.%c]\nsource = '%c'\nrows = %s\ncolumns = %s\nbound = %d"
              .formatted(
                  'A' + n, 'a' + n, shape[0], names, settings.contains("logistic") ? 1 : 100));
    }
    Path file = Files.writeString(directory.resolve("job.toml"), job);
    Invocation run = Invocation.cmpc("explain", file, "--cluster", directory.resolve(cluster));
    assertThat(run.exit()).as(run.err()).isZero();
    return run.out().replaceAll("\\s+", " ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "version = 3&verify = true|A*B|whatever 1 worker sends",
        "version = 3|A*B|With verify = true, checksums would cover this job",
        "version = 3&verify = true&spares = 1|A*B*A|is detected, by a spare",
        "version = 2&verify = true&spares = 1|A*B|is detected, by a spare"
      })
  void whatVerifyCoversIsSaid(String settings, String expression, String words) throws IOException {
    assertThat(explain("five.toml", settings + "&z = 1&compute = '" + expression + "'", "9x9 9x9"))
        .contains(words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"version = 3&master = 'amy'|amy", "version = 3|zoe", "version = 2|zoe"})
  void theJobsOwnMasterIsNamed(String settings, String master) throws IOException {
    Path home = Files.createTempDirectory(directory, "masters");
    Invocation init =
        Invocation.cmpc(
            "cluster", "init", home, "--workers=3", "--sources=a,b", "--masters=zoe,amy");
    assertThat(init.exit()).as(init.err()).isZero();
    assertThat(
            explain(
                home.resolve("cluster.toml").toString(),
                settings + "&compute = \"A'*B\"",
                "9x2 9x2"))
        .contains("The master, \"" + master + "\", learns");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      compute = "A'*B" | 20x20 20x3 | Warning: If the master also owns or knows A, as a does, it can recover all of B
      compute = "A'*B" | 20x3 20x30 | Warning: If the master also owns or knows B, as b does, it can recover all of A
      compute = "A'*B" | 20x15 20x1 | Warning: B has too few rows
      compute = "2*A'" | 900x3 | Warning: Whoever is the master can recover all of A
      compute = "[A, B]" | 900x3 900x2 | Warning: Whoever is the master can recover all of B
      compute = "A.*B" | 900x3 900x3 | it can recover all of B
      compute = "A*ones(3,1)" | 900x3 | Warning: Whoever is the master learns 1 number about each single row of A
      compute = "A*A'" | 90x3 | Warning: Whoever is the master may work out rows of A
      compute = "A'*A + B'*B" | 900x3 900x3 | Warning: The result is a sum with only two owners
      compute = "ones(1,900)*(A+B)" | 900x3 900x3 | Warning: The result is a sum with only two owners
      compute = "A'*B" & join = "id" | 900x6 900x1 | Warning: As few as 5 rows may be used
      compute = "A'*B" & missing = "drop" | 900x2 900x1 | Warning: As few as 1 row may be used
      stats = "covariance" & split = "rows" | 900x3 900x3 | Warning: The result is a sum with only two owners
      stats = "covariance" | 8x3 8x3 | Warning: There are too few rows
      stats = "covariance" & join = "id" | 900x4 900x1 | Warning: If the master is also a,
      stats = "table" & min-count = 1 | 900x1 900x1 | Warning: min-count is only 1
      stats = "logistic" & target = "b0" | 90x3 90x1 | Warning: The iterations can give
      stats = "logistic" & target = "b0" | 9000x3 9000x1 | up to 40 iterations
      stats = "logistic" & target = "b0" | 9000x3 9000x1 | coefficients pass their check
      stats = "logistic" & target = "b0" | 9000x3 9000x1 | Warning: In a job file of version 2, the master chooses
      version = 3 & stats = "logistic" & target = "b0" | 9000x3 9000x1 | It cannot choose the coefficients
      stats = "covariance" & join = "id" | 900x1 900x1 900x1 | how many keys each set of inputs has in common
      stats = "covariance" & min-count = 50 | 900x1 900x1 | No minimum count applies
      compute = "A'*B" & scheme = "bgw" | 900x3 900x3 | The code is bgw, with s = 1 and t = 1.
      stats = "table" | 900x1 900x1 | up to 5 numbers in all
      stats = "table" | 900x1 900x1 | In a round the workers send each other up to
      stats = "logistic" & target = "b0" | 9000x3 9000x1 | An ordinary fit takes about 6
      """)
  void eachKnownLeakIsNamed(String settings, String shapes, String words) throws IOException {
    assertThat(explain("cluster.toml", settings, shapes)).contains(words);
  }

  @Test
  void aTallProductGetsNoWarningAndNoPromise() throws IOException {
    assertThat(explain("cluster.toml", "compute = \"A'*B\"", "5000x3 5000x2"))
        .doesNotContain("Warning")
        .contains(
            "cannot show that a result is safe",
            "any 1 may collude",
            "is run by \"Clinic\"",
            "w2 at h1.example:7400: the cluster file does not say");
  }

  @Test
  void whatAnotherPartysPlanCouldChangeIsNamed() throws IOException {
    String product = "compute = \"A'*B\" & z = 1 & s = 1 & t = 1";
    String stored = "version = 3 & " + product;
    String shapes = "500x3 500x2";
    assertThat(explain("five.toml", product, shapes)).doesNotContain("are all reached at");
    assertThat(explain("five.toml", stored, shapes)).contains("w4 and w5 are all reached at h3");

    assertThat(explain("five.toml", product, shapes)).contains("a result for each version");
    assertThat(explain("five.toml", stored, shapes))
        .doesNotContain("a result for each version")
        .contains("The code is bgw");

    String spare = "count each spare as a colluding worker";
    String aligned = " & exchange = 'aligned' & spares = ";
    assertThat(explain("five.toml", product + aligned + 1, shapes)).contains(spare);
    assertThat(explain("five.toml", stored + aligned + 1, shapes)).contains(spare);
    assertThat(explain("five.toml", stored + aligned + 2, shapes)).contains(spare);
  }

  @Test
  void aFitsIterationsAreCountedWithoutTheWorkersThatMayCollude() throws IOException {
    // Each of three honest workers answers 4 × 10 iterations, and each iteration takes two of them.
    String fit = "stats = 'logistic' & target = 'b0' & iterations = 10 & z = 1 & spares = 1";
    assertThat(explain("five.toml", fit, "9000x3 9000x1")).contains("60 iterations in all");
  }

  @Test
  void workersThatCanReadTheInputsAreNeverCalledBlind() throws IOException {
    assertThat(explain("trial/cluster.toml", "compute = \"A'*B\" & z = 0", "500x3 500x2"))
        .contains("Warning: With z = 0 nothing is private")
        .doesNotContain("Nothing beyond");
    assertThat(explain("trial/cluster.toml", "compute = \"A'*B\"", "500x3 500x2"))
        .contains("Warning: w1, w2 and w3 are all reached at this machine");
  }
}
