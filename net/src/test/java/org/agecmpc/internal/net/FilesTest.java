package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.config.TrialCluster;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Job, cluster, key and spool files, and the stored ones that every later version must open. */
class FilesTest {
  static final Path STORED = Path.of("src/test/resources/version-1");
  private static final String JOB =
      """
      name = "x"
      compute = "A'*A"
      z = 1
      [inputs.A]
      source = "a"
      rows = 3
      columns = 2
      bound = 10
      """;

  @Test
  void theStoredJobKeepsItsId() throws IOException {
    Contract contract =
        Contract.of(
            JobFile.read(STORED.resolve("job.toml")),
            Membership.read(STORED.resolve("cluster.toml")));
    assertThat(contract.id())
        .isEqualTo("74a82beec928bbd2be0936fa68d0735ddbb76beca0b25bb15ccc81f1bd30e240");
  }

  @Test
  void theStoredSpoolStillCollectsWithTheStoredKeys(@TempDir Path copy) throws IOException {
    try (Stream<Path> files = Files.walk(STORED)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, copy.resolve(STORED.relativize(file)));
      }
    }
    Path file = copy.resolve("cluster.toml");
    int base = Testbed.freePorts(5);
    for (int n = 0; n < 5; n++) {
      Files.writeString(
          file, Files.readString(file).replace(":740" + n + '"', ":" + (base + n) + '"'));
    }
    Cluster cluster = Cluster.read(file);
    List<WorkerServer> workers =
        IntStream.rangeClosed(1, 5)
            .mapToObj(n -> cluster.party("w" + n).serve(copy.resolve("data/w" + n)))
            .toList();
    try {
      Matrix y =
          cluster
              .party("master")
              .withTimeout(Duration.ofSeconds(60))
              .collect(Job.read(copy.resolve("job.toml")));
      // A = [1.5 2; -3 4; 5 6.25] and B = [7; 8; -9], with W added.
      assertThat(y.get(0, 0)).isEqualByComparingTo("-58.4");
      assertThat(y.get(1, 0)).isEqualByComparingTo("-8.25");
    } finally {
      workers.forEach(WorkerServer::close);
    }
  }

  @Test
  void spellingAndAddressesDoNotChangeAnIdButMeaningAndMembersDo() {
    String cluster = Texts.read(STORED.resolve("cluster.toml"));
    BiFunction<String, String, String> id =
        (job, members) -> Contract.of(new JobFile("job", job), Membership.parse(members)).id();
    String job = JOB.replace("z = 1", "z = 1\nscheme = 'bgw'");
    String respelt =
        "# note\nversion = 1\ns = 1\n"
            + job.replace("A'*A", " A' * A").replace("= 10", "= [10.0, 1e1]\ndecimals = 0");
    assertThat(id.apply(respelt, cluster.replace(":740", ":750")))
        .isEqualTo(id.apply(job, cluster));
    assertThat(
            List.of(
                id.apply(job, cluster),
                id.apply(job.replace("z = 1", "z = 2"), cluster),
                id.apply(job.replace("A'*A", "A*A'"), cluster),
                id.apply(job.replace("= 10", "= 11"), cluster),
                id.apply(job.replace("\"a\"", "\"b\""), cluster),
                id.apply(job, cluster.replace("workers.w5", "workers.w6"))))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "z = 1|zz = 1|zz is not a setting",
        "z = 1|z = -1|z must be a whole number",
        "z = 1|z = 1.5|z must be a whole number",
        "z = 1|version = 4|upgrade cmpc",
        "z = 1|join = 'id'|needs a job file of version 2",
        "z = 1|z = |line 3 is not valid TOML",
        "z = 1|verify = true|verify needs spares",
        "z = 1|stats = 'covariance'|compute or stats",
        "z = 1|target = 'x'|target goes with stats",
        "z = 1|exchange = 'both'|exchange must be",
        "z = 1|public.W.values = [[1], [2, 3]]|public.W.values must be rows of equal length",
        "z = 1|z = 900|needs at least 1808 workers",
        "z = 1|z = 2|lists 5; put version = 3 at its top",
        "bound = 10|bound = [1, 2, 3]|inputs.A.bound has 3 values for 2 columns",
        "bound = 10|bound = inf|finite numbers",
        "bound = 10|bound = 1e999999999|exponent past the limit",
        "bound = 10|decimals = 1|inputs.A.bound is missing",
        "columns = 2|columns = ['x', 'x']|different names",
        "\"a\"|\"w1\"|has no such source"
      })
  void aWrongJobFileIsExplained(String from, String to, String message) {
    assertThatThrownBy(
            () ->
                Contract.of(
                    new JobFile("job.toml", JOB.replace(from, to)),
                    Membership.read(STORED.resolve("cluster.toml"))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("job.toml", message);
  }

  @Test
  void twoWorkersMayNotShareAKey() {
    String cluster = Texts.read(STORED.resolve("cluster.toml"));
    Member first = Membership.parse(cluster).named("w1");
    String twice =
        cluster
            + Membership.section(
                new Member("w9", Role.WORKER, 5, first.certificate(), first.address()));
    assertThatThrownBy(() -> Membership.parse(twice))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("w1 and w9 the same key");
  }

  @Test
  void aKeyIsNeverPrintedAndOneOfALaterVersionIsRefused() {
    Membership cluster = Membership.read(STORED.resolve("cluster.toml"));
    String key = Texts.read(STORED.resolve("keys/a.key"));
    assertThat(Identity.parse(cluster, "a", key, "a.key")).hasToString("Identity[a]");
    assertThatThrownBy(
            () -> Identity.parse(cluster, "a", key.replace("version 1", "version 2"), "a.key"))
        .hasMessageContaining("upgrade cmpc");
  }

  @Test
  void inputsThatOnceBrokeADecoderAreRefusedOrRead() throws IOException {
    try (Stream<Path> listed = Files.list(Path.of("src/test/resources/fuzz"))) {
      List<Path> findings = listed.toList();
      assertThat(findings).isNotEmpty();
      for (Path finding : findings) {
        DecoderFuzzer.fuzzerTestOneInput(Files.readAllBytes(finding));
      }
    }
  }

  @Test
  void sparesThatCouldHoldAnOlderUploadOnTheirOwnAreRefused(@TempDir Path directory)
      throws IOException {
    Membership cluster = Membership.read(TrialCluster.create(directory, 8, List.of("a"), 7400));
    Function<String, Contract> with =
        settings ->
            Contract.of(
                new JobFile("job.toml", "scheme = 'bgw'\n" + settings + "\n" + JOB), cluster);
    assertThat(with.apply("spares = 2").workers()).hasSize(5);
    assertThat(with.apply("spares = 4\nverify = true").workers()).hasSize(7);
    assertThatThrownBy(() -> with.apply("spares = 3"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("job.toml", "lower spares to 2");
    assertThatThrownBy(() -> with.apply("spares = 5\nverify = true"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("lower spares to 4");
  }

  @ParameterizedTest
  @CsvSource({
    "3, 3, 0, need more than 3 rows",
    "1, 2, 1, need more than 1 rows",
    "9999, 2001, 0, not 2001",
    "9, 2, 1e-41, 40 digits"
  })
  void aRegressionThatCannotBeSolvedIsRefusedWithItsFile(
      int rows, int columns, String ridge, String message) {
    assertThatThrownBy(() -> regression(rows, columns, "ridge = " + ridge))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("job.toml", message)
        .hasMessageNotContaining("--");
  }

  @Test
  void aRegressionAtTheLimitsIsRead() {
    assertThat(regression(151, 150, "").analysis()).isNotNull();
    assertThat(regression(151, 151, "intercept = false").analysis()).isNotNull();
    assertThat(regression(2, 9, "ridge = 1e-40").analysis()).isNotNull();
    String second = "split = 'rows'\ninputs.B = {source = 'b', rows = 2, columns = 3, bound = 9}";
    String first = "\ninputs.A = {source = 'a', rows = 2, columns = 3, bound = 9}";
    String job = "name = 'x'\nstats = 'regress'\ntarget = '1'\n" + second + first;
    assertThat(new JobFile("job.toml", job).analysis()).isNotNull();
  }

  private static JobFile regression(int rows, int columns, String setting) {
    return new JobFile(
        "job.toml",
        JOB.replace("compute = \"A'*A\"", "stats = 'regress'\ntarget = '1'\n" + setting)
            .replace("rows = 3", "rows = " + rows)
            .replace("columns = 2", "columns = " + columns));
  }
}
