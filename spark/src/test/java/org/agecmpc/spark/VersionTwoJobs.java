package org.agecmpc.spark;

import static org.agecmpc.spark.Application.BY_JOB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spark owns A, and cmpc submit owns B, so their keys agree only if both read them alike. */
abstract class VersionTwoJobs {
  private static final String X = "columns = [\"x\"]\nbound = 100\n";
  private static final String Y = "columns = [\"y\"]\nbound = 100\n";
  private static final String JOIN = "compute = \"A'*B\"\njoin = \"id\"\n";
  private static final String COVARIANCE = "stats = \"covariance\"\n";
  private static final String DRIVER = "pass through the driver";

  /** A little more than one part. */
  private static final int TWO_PARTS = 263_000;

  private final Processes processes;
  private final Parties parties;
  private final Owner owner;

  VersionTwoJobs(Processes processes, Parties parties, Owner owner) {
    this.processes = processes;
    this.parties = parties;
    this.owner = owner;
  }

  @Test
  void ownBlocksAndAKeyOfTwoColumnsSpanTheParts() throws Exception {
    Path job = job(COVARIANCE + "key = [\"site\", \"id\"]", TWO_PARTS, X, TWO_PARTS, Y);
    byTasks(
        job,
        "SELECT id %% 1000 id, id div 1000 site, id %% 97 x FROM range(0, %s, 1, 3)"
            .formatted(TWO_PARTS));
    submitB(job, "site,id,y", TWO_PARTS, n -> n / 1000 + "," + n % 1000 + "," + n % 97 % 31);
    assertCovariance(job, IntStream.range(0, TWO_PARTS), n -> n % 97, n -> n % 97 % 31);
  }

  @Test
  void allPartsAndTheDriversOwnBlocksHaveOneSeedOfChecksums() throws Exception {
    String top = "version = 3\nz = 1\nverify = true\n" + COVARIANCE + "key = 'id'";
    Path job = parties.job(top, TWO_PARTS, X, TWO_PARTS, Y);
    byTasks(job, "SELECT id, id %% 97 x FROM range(0, %s, 1, 3)".formatted(TWO_PARTS));
    submitB(job, "id,y", TWO_PARTS, n -> n + "," + n % 97 % 31);
    assertCovariance(job, IntStream.range(0, TWO_PARTS), n -> n % 97, n -> n % 97 % 31);
  }

  @Test
  void aSplitByRowsPadsTheTable() throws Exception {
    String both = "columns = [\"x\", \"y\"]\nbound = 100\n";
    Path job = job(COVARIANCE + "split = \"rows\"", TWO_PARTS, both, 30, both);
    assertThat(owner.submit(job, "SELECT id, id x, id * id % 7 y FROM range(20)")).isEqualTo("ok");
    submitB(job, "x,y", 10, n -> (n + 20) + "," + (n + 20) * (n + 20) % 7);
    assertCovariance(job, IntStream.range(0, 30), n -> n, n -> n * n % 7);
  }

  @Test
  void aSplitByRowsTakesATableWithoutRowsAlsoUnderAStoredPlan() throws Exception {
    String both = "columns = [\"x\", \"y\"]\nbound = 100\n";
    for (String minimum : new String[] {"min-count = 1", "min-count = 5"}) {
      String top = "version = 3\nz = 1\n" + COVARIANCE + "split = 'rows'\n" + minimum;
      Path job = parties.job(top, 30, both, 30, both);
      assertThat(owner.submit(job, "SELECT id, id x, id y FROM range(0)")).isEqualTo("ok");
      submitB(job, "x,y", 10, n -> n + "," + n * n % 7);
      assertCovariance(job, IntStream.range(0, 10), n -> n, n -> n * n % 7);
    }
  }

  @Test
  void aJoinMatchesKeysInEveryPartAndLeavesOutIncompleteRows() throws Exception {
    String reading = "missing = \"drop\"\nna = [\"-99\"]";
    Path job = job(JOIN + reading, TWO_PARTS + 500, X, 2000, Y);
    String sql =
        "SELECT format_string(' Ä%%06d', id) id, CASE id %% 7 WHEN 0 THEN null WHEN 1 THEN -99 ELSE id %% 97 END x FROM range(%s)";
    byTasks(job, sql.formatted(TWO_PARTS));
    submitB(job, "id,y", 1900, n -> "a\u0308%06d,%s".formatted(n * 151, n % 89));
    int sum =
        IntStream.range(0, 1900)
            .filter(n -> n * 151 < TWO_PARTS && n * 151 % 7 > 1)
            .map(n -> n * 151 % 97 * (n % 89))
            .sum();
    assertThat(parties.master.collect(Job.read(job)).get(0, 0)).isEqualByComparingTo("" + sum);
  }

  @Test
  void aCodeForNoValueIsFoundInAColumnOfFloats() throws Exception {
    Path job = job(JOIN + "missing = \"drop\"\nna = [\"-999.9\"]", 10, X, 10, Y);
    byTasks(job, "SELECT id, float(if(id = 4, -999.9, id)) x FROM range(10)");
    submitB(job, "id,y", 10, n -> n + ",1");
    assertThat(parties.master.collect(Job.read(job)).get(0, 0)).isEqualByComparingTo("41");
  }

  @Test
  void workersSeeTheDeclaredRowsOfAJoinAndNotTheRealOnes() throws Exception {
    Path job = job(JOIN, TWO_PARTS, X, 10, Y);
    byTasks(job, "SELECT id, 1 x FROM range(10)");
    assertThat(parties.partsOfA(job)).containsExactly("0+262144", "262144+856");
  }

  @Test
  void aJoinTakesRepeatedKeysAndLevels() throws Exception {
    String visits =
        "columns = [\"kind\", \"x\"]\nbound = 100\nlevels.kind = [\"a\", \"b\", \"c\"]\nrepeats = true";
    Path job = job(JOIN + "\nmin-count = 1", 100, visits, 30, Y);
    byTasks(job, "SELECT id % 20 id, chr(97 + id % 3) kind, id > 40 x FROM range(0, 90, 1, 3)");
    submitB(job, "id,y", 25, n -> "00" + (n + 5) + "," + (n + 5));
    int[] sums = new int[4];
    for (int n = 0; n < 90; n++) {
      int y = n % 20 < 5 ? 0 : n % 20;
      sums[n % 3] += y;
      sums[3] += n > 40 ? y : 0;
    }
    Matrix result = parties.master.collect(Job.read(job));
    for (int term = 0; term < 3; term++) {
      assertThat(result.get(term, 0)).isEqualByComparingTo("" + sums[term + 1]);
    }
  }

  @Test
  void checkedRowsMayBeDropped() throws Exception {
    Path job = job(COVARIANCE + "key = \"id\"\nmissing = \"drop\"", 40, X, 40, Y);
    byTasks(job, "SELECT id, if(id % 4 = 0, double('NaN'), id) x FROM range(40)");
    submitB(job, "id,y", 40, n -> n + "," + n * n % 7);
    assertCovariance(job, IntStream.range(0, 40).filter(n -> n % 4 > 0), n -> n, n -> n * n % 7);
  }

  @Test
  void aJobThatNeedsDistantRowsGoesThroughTheDriverAndSaysSo() throws Exception {
    Path job = job("compute = \"A*B'\"", 10, X, 10, Y);
    int before = processes.log("owner").length();
    assertThat(owner.submit(job, "SELECT 9 - id id, id x FROM range(10)")).isEqualTo("ok");
    assertThat(processes.log("owner").substring(before)).contains(DRIVER);
    submitB(job, "y", 10, String::valueOf);
    assertThat(parties.master.collect(Job.read(job)).get(2, 5)).isEqualByComparingTo("35");
  }

  @Test
  void anOwnersSummaryCoversAllItsRows() throws Exception {
    String both = "columns = [\"x\", \"y\"]\nbound = 100\n";
    Path job = job("stats = \"table\"\nsplit = \"rows\"", 50, both, 30, both);
    assertThat(owner.submit(job, "SELECT id, id x, 1 y FROM range(20)")).isEqualTo("ok");
    submitB(job, "x,y", 10, n -> n + ",1");
    var summary = parties.master.collectTable(Job.read(job)).cells().get(0).summary().orElseThrow();
    assertThat(summary.count()).isEqualTo(30);
  }

  @Test
  void theDriverChecksAllWeightsBeforeAnythingIsSent() throws Exception {
    String weighted = "columns = [\"x\", \"w\"]\nbound = 100";
    String fit = "stats = \"regress\"\ntarget = \"y\"\nweights = \"w\"\njoin = \"id\"";
    Path job = job(fit, 30, weighted, 30, Y);
    long received = parties.received();
    assertThat(owner.submit(job, "SELECT id, id x, 18 - id w FROM range(20)"))
        .contains("BadInputException: A: the weight in data row 20 is negative");
    assertThat(parties.received()).isEqualTo(received);
    assertThat(owner.submit(job, "SELECT id, id x, 19 - id w FROM range(20)")).isEqualTo("ok");
  }

  @Test
  void aFloatTargetIsNotRoundedToYesOrNo() throws Exception {
    String floats = "columns = [\"x\", \"ill\"]\nbound = 100\ndecimals = 0";
    String fit = "stats = \"logistic\"\ntarget = \"ill\"\njoin = \"id\"";
    Path job = job(fit, 30, floats, 30, Y);
    long received = parties.received();
    assertThat(owner.submit(job, "SELECT id, id x, IF(id = 7, 0.7D, 0D) ill FROM range(20)"))
        .contains("BadInputException", "the value is not yes/no");
    assertThat(parties.received()).isEqualTo(received);
    assertThat(owner.submit(job, "SELECT id, id x, IF(id < 7, 1D, 0D) ill FROM range(20)"))
        .isEqualTo("ok");
  }

  @Test
  void versionThreeMatchesTimesAndNumbersAndDropsRowsWithoutAKey() throws Exception {
    String settings =
        """
        version = 3
        z = 1
        compute = "A'*B"
        join = ["time", "depth"]
        keys = "numbers"
        missing = "drop"
        na = ["NA", "12"]
        na-in.x = ["9"]
        date-order = "dmy"
        """;
    Path job = parties.job(settings, 20, X, 20, Y);
    String sql =
        "SELECT if(id < 2, null, timestamp_seconds(3600 * id)) time, if(id = 2, 'NA', '0.50') depth, id x FROM range(0, 20, 1, 2)";
    int before = processes.log("owner").length();
    byTasks(job, sql);
    assertThat(processes.log("owner").substring(before)).contains("if it is a real key");
    submitB(job, "time,depth,y", 20, n -> "01/01/1970 %s:00,.5,1".formatted(n));
    int sum = IntStream.range(3, 20).filter(n -> n != 9 && n != 12).sum();
    assertThat(parties.master.collect(Job.read(job)).get(0, 0)).isEqualByComparingTo("" + sum);
  }

  /** 777 stands for a private value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          join | if(id = 9, 2, id) id, 1 x                       | 10 | the key "2" comes twice; remove one
          join | if(id = 9, 'K0', concat('k', id)) id, 1 x       | 10 | are the same key
          key  | if(id = 9, '08', string(id)) id, 1 x            | 10 | are the same key
          join | if(id = 6, ' ', string(id)) id, 1 x             | 10 | A key " ", column "id": the key is missing
          join | if(id = 6, '9.9E+17', string(id)) id, 1 x       | 10 | a spreadsheet
          join | 1234567890123450 + 10 * id id, 1 x              | 9  | only zeros after its 15th digit
          join | id, 1 x                                         | 11 | A has 11 rows, but the job declares 10
          key  | id, 1 x                                         | 9  | A has 9 rows, but the job declares 10
          join | id, if(id = 6, 777, 1) x                        | 10 | A key "6", column "x": the value is beyond
          join | id, if(id = 6, 'NA', '1') x                     | 10 | A key "6", column "x": the value is missing
          """)
  void aBadTableIsRefusedBeforeAnythingIsSent(
      String pairing, String columns, int rows, String message) throws Exception {
    Path job = job(JOIN.replace("join", pairing), 10, X, 10, Y);
    long received = parties.received();
    assertThat(
            owner.submit(
                job, BY_JOB + "SELECT %s FROM range(0, %s, 1, 2)".formatted(columns, rows)))
        .startsWith("org.agecmpc.BadInputException: A")
        .contains(message)
        .doesNotContain("777");
    assertThat(parties.received()).isEqualTo(received);
  }

  private Path job(String settings, int rowsOfA, String a, int rowsOfB, String b)
      throws IOException {
    return parties.job("version = 2\nz = 1\n" + settings, rowsOfA, a, rowsOfB, b);
  }

  private void byTasks(Path job, String sql) throws Exception {
    int before = processes.log("owner").length();
    assertThat(owner.submit(job, BY_JOB + sql)).isEqualTo("ok");
    assertThat(processes.log("owner").substring(before)).doesNotContain(DRIVER);
  }

  private void submitB(Path job, String header, int rows, IntFunction<String> line)
      throws Exception {
    Stream<String> lines =
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(line));
    parties.submitB(job, Files.write(job.resolveSibling("b.csv"), lines.toList()));
  }

  private void assertCovariance(
      Path job, IntStream used, IntToDoubleFunction x, IntToDoubleFunction y) {
    int[] rows = used.toArray();
    Matrix found = parties.master.collectStatistics(Job.read(job)).covariance();
    assertThat(found.get(0, 0).doubleValue()).isCloseTo(covariance(rows, x, x), within(1e-8));
    assertThat(found.get(0, 1).doubleValue()).isCloseTo(covariance(rows, x, y), within(1e-8));
  }

  private static double covariance(int[] rows, IntToDoubleFunction x, IntToDoubleFunction y) {
    double mean = IntStream.of(rows).mapToDouble(x).average().orElseThrow();
    return IntStream.of(rows)
            .mapToDouble(n -> (x.applyAsDouble(n) - mean) * y.applyAsDouble(n))
            .sum()
        / (rows.length - 1);
  }
}
