package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Statistics;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.config.TrialCluster;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Job files of version 2: their plans, and their jobs on real workers. */
class Version2Test {
  private static final long[][] A = Testbed.random(1, 30, 4);
  private static final long[][] B = Testbed.random(2, 30, 3);
  private static final String PRODUCT = "version = 2; compute = \"A'*B\"";

  @TempDir Path directory;

  private Contract contract(int workers, String settings, int rows, int columns) {
    Path file =
        TrialCluster.create(directory.resolve(Texts.freshId()), workers, List.of("a", "b"), 7400);
    long[][] shape = new long[1][columns];
    String job =
        Testbed.job("x", settings, shape, shape).replace("rows = 1\n", "rows = " + rows + "\n");
    return Contract.of(new JobFile("job.toml", job), Membership.read(file));
  }

  /** Stored shares depend on these choices, so they never change. */
  @ParameterizedTest
  @CsvSource({
    "3, '', 100000, 1 1 1 3",
    "4, '', 100000, 2 1 1 4",
    "5, '', 100000, 1 1 2 5",
    "5, spares = 2, 100000, 1 1 1 5",
    "5, z = 1, 100000, 3 1 1 5",
    "11, z = 2, 100000, 4 1 2 8",
    "11, z = 2, 10, 2 1 2 6",
    "14, s = 2; t = 2, 100000, 2 2 2 14",
    "11, join = \"id\", 100000, 1 1 3 7"
  })
  void thePlanFitsTheCluster(int workers, String settings, int rows, String chosen) {
    Code code = contract(workers, PRODUCT + "; " + settings, rows, 8).plan().code();
    DegreeTable table = code.table();
    assertThat(table.s() + " " + table.t() + " " + table.z() + " " + code.workers())
        .isEqualTo(chosen);
  }

  @ParameterizedTest
  @ValueSource(strings = {PRODUCT, PRODUCT + "; z = 1", "compute = \"A'*B\""})
  void twoWorkersAreToldOfAThirdAndNeverToLowerZ(String settings) {
    assertThatThrownBy(() -> contract(2, settings, 10, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("a third", "independent")
        .hasMessageNotContaining("lower");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "join = \"id\"; s = 2|whole shares",
        "join = \"id\"; key = \"id\"|keep one",
        "join = \"id\"; spares = 1; verify = true|leave out verify",
        "join = \"id\"; verify = true|leave out verify",
        "keys = \"exact\"|goes with join only",
        "missing = \"skip\"|missing must be",
        "by = \"x\"|by goes with",
        "join = []|must name"
      })
  void settingsThatContradictEachOtherAreRefused(String settings, String message) {
    assertThatThrownBy(() -> contract(5, PRODUCT + "; " + settings, 10, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theCanonicalTextIsAJobFileWithTheSameMeaning() {
    JobFile job =
        new JobFile(
            "job.toml",
            """
            version = 2
            name = "x"
            stats = "table"
            by = "home town"
            join = ["id", "day"]
            missing = "drop"
            keys = "exact"
            [inputs.A]
            source = "a"
            rows = 9
            columns = ["age", "home town"]
            bound = 100
            levels."home town" = ["b", "a \\"q\\""]
            na = ["-99"]
            repeats = true
            [inputs.B]
            source = "b"
            rows = 7
            columns = 1
            bound = 5
            key = ["code", "date"]
            """);
    JobFile again = new JobFile("job.toml", job.text());
    assertThat(again.text()).isEqualTo(job.text());
    assertThat(again.inputs()).isEqualTo(job.inputs());
    assertThat(job.inputs().get(1).reading().keys()).containsExactly("code", "date");
  }

  @Test
  void everyKindOfPlanIsExact() throws IOException {
    try (Testbed bed = new Testbed(directory, 12).startAll()) {
      for (String settings :
          List.of(
              "z = 1",
              "z = 0",
              "z = 2; s = 3; spares = 1",
              "z = 1; t = 2; s = 1",
              "z = 2; s = 1; t = 2; exchange = 'reshare'",
              "z = 1; spares = 2; verify = true")) {
        String job = Testbed.job("kinds", PRODUCT + "; " + settings, A, B);
        bed.submit(job, A, B);
        assertThat(Testbed.longs(bed.party("master").collect(Job.parse(job))))
            .as(settings)
            .isDeepEqualTo(Testbed.product(A, B));
      }
    }
  }

  @Test
  void ownersOfRowsSendNextToNothingAndMayHoldFewerThanDeclared() throws IOException {
    long[][] tall = Testbed.random(3, 5000, 4);
    String job =
        Testbed.job("rows", "version = 2; stats = 'covariance'; split = 'rows'", tall, tall);
    try (Testbed bed = new Testbed(directory, 3).startAll()) {
      bed.submit(job, tall, A);
      for (Path part : bed.files("w3", ".part")) {
        assertThat(Files.size(part)).isLessThan(1000);
      }
      Statistics joint = bed.party("master").collectStatistics(Job.parse(job));
      double[] first =
          Stream.concat(Stream.of(tall), Stream.of(A)).mapToDouble(row -> row[0]).toArray();
      double mean = Arrays.stream(first).average().orElseThrow();
      double variance =
          Arrays.stream(first).map(x -> (x - mean) * (x - mean)).sum() / (first.length - 1);
      assertThat(joint.count()).isEqualTo(5030);
      assertThat(joint.covariance().get(0, 0).doubleValue() / variance)
          .isBetween(1 - 1e-12, 1 + 1e-12);
    }
  }

  @Test
  void repeatedKeysAreRefusedBeforeAnythingIsSent() throws IOException {
    String job = Testbed.job("keys", PRODUCT + "; key = 'id'", A, B);
    Matrix twice =
        Matrix.of(A).withRowNames(IntStream.range(0, 30).mapToObj(n -> "k" + n % 29).toList());
    try (Testbed bed = new Testbed(directory, 3)) {
      assertThatThrownBy(() -> bed.party("a").submit(Job.parse(job), "A", twice))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("30");
    }
  }
}
