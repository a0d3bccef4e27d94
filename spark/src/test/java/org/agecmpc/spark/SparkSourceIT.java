package org.agecmpc.spark;

import static org.agecmpc.spark.Parties.PRODUCT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged jar on real Spark, against real workers and a source that uses cmpc submit. */
class SparkSourceIT {
  private static final String KEY = "key = \"id\"\n";

  @TempDir static Path directory;
  private static Processes processes;
  private static Parties parties;
  private static SparkCluster spark;
  private static Owner owner;

  @BeforeAll
  static void start() throws Exception {
    processes = new Processes(directory);
    parties = new Parties(processes, directory);
    spark = new SparkCluster(processes, directory.resolve("spark"));
    // But for its log, its size and a source of faults, this application runs on Spark's defaults.
    owner =
        new Owner(
            processes,
            spark,
            parties.cluster,
            "log.level=WARN",
            "plugins=" + LostTasks.class.getName());
    parties.awaitWorkers();
  }

  @AfterAll
  static void stop() {
    processes.close();
  }

  @Nested
  class VersionTwo extends VersionTwoJobs {
    VersionTwo() {
      super(processes, parties, owner);
    }
  }

  @Nested
  class Datasets extends Publications {
    Datasets() {
      super(parties, owner);
    }
  }

  @Test
  void twoMillionRowsAreExactWhenAnExecutorIsKilled() throws Exception {
    LargeTables tables = new LargeTables(owner, parties, directory, 2_000_000);
    Path job = tables.newJob();
    Processes.await("two executors", () -> spark.executors().size() == 2);
    ProcessHandle victim = spark.executors().get(0);
    long received = parties.received();
    // Three bytes for each of two primes, for half of the cells.
    long share = 3L * tables.rows * LargeTables.COLUMNS;

    owner.begin(job, tables.queryOfA());
    Processes.await(
        "part of the upload",
        () -> owner.hasAnswered() || parties.received() - received > share * 2 / 5);
    assertThat(victim.destroyForcibly()).isTrue();
    assertThat(parties.received() - received).as("sent before the kill").isLessThan(share);

    assertThat(owner.answer()).isEqualTo("ok");
    assertThat(processes.log("owner")).contains("Lost executor");
    tables.finishAndAssertExact(job);
  }

  /** Zeros compress well, so Spark makes longer partitions of the half that has them. */
  @ParameterizedTest
  @ValueSource(strings = {"id < 300000", "id >= 300000"})
  void workersSeeTheSamePartsWhicheverHalfIsZeros(String zeros) throws Exception {
    int rows = 600_001;
    Path job = parties.job(PRODUCT, rows, "columns = 1\nbound = 1e19", "columns = 1\nbound = 100");
    String sql =
        "SELECT id, if(%s, 0, xxhash64(id)) x FROM (SELECT id * 7 %% %s id FROM range(%s))";
    assertThat(owner.submit(job, sql.formatted(zeros, rows, rows))).isEqualTo("ok");
    assertThat(parties.partsOfA(job)).containsExactly("0+131072", "131072+131072", "262144+37857");
  }

  /** Seven partitions end inside share rows, and one holds rows of two parts. */
  @Test
  void rowsLineUpAcrossPartsAndOnlyOneAttemptOfATaskCounts() throws Exception {
    int rows = 270_001;
    String shape = "columns = 1\nbound = 1000000";
    Path job = parties.job(PRODUCT + KEY, rows, shape, shape);
    long received = parties.received();
    long spooled = parties.spooled();
    String sql = Application.LOSE_TASKS + "SELECT id, id x FROM range(0, %s, 1, 7)";
    assertThat(owner.submit(job, sql.formatted(rows))).isEqualTo("ok");
    assertSomeSharesWereDropped(received, spooled);
    parties.submitB(job, csv("id,y", rows, row -> row + "," + weight(row)));
    assertThat(parties.master.collect(Job.read(job)).get(0, 0))
        .isEqualByComparingTo(weighted(rows, BigDecimal::valueOf));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1   | id + 100                            | 1%02d
          5   | cast(id / 100 AS decimal(5, 2))     | 0.%02d
          27  | date_add(date'2024-02-01', int(id) - 1) | 2024-02-%02d
          99  | format_string('m%02d', id)          | m%02d
          """)
  void rowsLineUpByKeyAndNumbersAreExact(int rows, String key, String spelling) throws Exception {
    String columns = "columns = [\"wide\", \"a.b\", \"tie\", \"small\"]\n";
    Path job =
        parties.job(
            PRODUCT + KEY,
            rows,
            columns + "bound = [1e25, 1e19, 100, 100]\ndecimals = [3, 0, 2, 0]",
            "columns = 1\nbound = 100");
    String sql =
        """
        SELECT tinyint(-n) small, 'unused' note, double(n + 0.125) tie, %s id,
          -9223372036854775807 + n `a.b`,
          cast(concat(n, '00000000000000000000.001') AS decimal(38, 9)) wide
        FROM (SELECT id, id n FROM range(1, %s + 1, 1, 3) ORDER BY hash(id) LIMIT 1000)
        """;
    assertThat(owner.submit(job, sql.formatted(key, rows))).isEqualTo("ok");
    parties.submitB(job, csv("id,y", rows, row -> spelling.formatted(row + 1) + "," + weight(row)));
    Matrix result = parties.master.collect(Job.read(job));
    List<IntFunction<BigDecimal>> cells =
        List.of(
            row -> new BigDecimal((row + 1) + "00000000000000000000.001"),
            row -> BigDecimal.valueOf(-Long.MAX_VALUE + row + 1),
            row -> new BigDecimal((row + 1) + ".12"),
            row -> BigDecimal.valueOf(-row - 1L));
    for (int column = 0; column < cells.size(); column++) {
      assertThat(result.get(column, 0)).isEqualByComparingTo(weighted(rows, cells.get(column)));
    }
  }

  @Test
  void statisticsTakeADataFrame() throws Exception {
    String stats = "stats = \"covariance\"\nscheme = \"age\"\ns = 2\nt = 1\nz = 1\n" + KEY;
    Path job =
        parties.job(stats, 5, "columns = [\"x\"]\nbound = 100", "columns = [\"y\"]\nbound = 100");
    assertThat(owner.submit(job, "SELECT 4 - id id, 8 - 2 * id x FROM range(5)")).isEqualTo("ok");
    parties.submitB(job, csv("id,y", 5, row -> row + "," + row * row));
    Matrix covariance = parties.master.collectStatistics(Job.read(job)).covariance();
    // x = 0, 2, 4, 6, 8 and y = 0, 1, 4, 9, 16.
    assertThat(covariance.get(0, 0)).isEqualByComparingTo("10");
    assertThat(covariance.get(0, 1)).isEqualByComparingTo("20");
  }

  @Test
  void differentKeysReleaseNothing() throws Exception {
    Path job = smallJob(PRODUCT + KEY);
    assertThat(owner.submit(job, "SELECT if(id = 9, 10, id) id, 1 x FROM range(10)"))
        .isEqualTo("ok");
    parties.submitB(job, csv("id,y", 10, row -> row + ",1"));
    assertThatThrownBy(() -> parties.master.collect(Job.read(job)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("key");
  }

  /** 777 and its digits stand for a private value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          id, if(id = 6, null, 1) x            | 10 | A key "6", column "x": the value is null
          id, if(id = 6, -777, 1) x            | 10 | A key "6", column "x": the value is beyond the job's bound of 100
          id, if(id = 6, 777.7D, 1) x          | 10 | A key "6", column "x": the value is beyond the job's bound of 100
          id, if(id = 6, 0.777, 1) x           | 10 | A key "6", column "x": the value has more than the job's 1 decimals
          id, if(id = 6, double('NaN'), 1) x   | 10 | A key "6", column "x": the value is NaN or infinite
          if(id = 9, 2, id) id, 1 x            | 10 | A column "id": the key "2" comes twice
          if(id = 6, null, id) id, 1 x         | 10 | A column "id": a key is null
          if(id = 6, '9.9E+17', string(id)) id, 1 x | 10 | A column "id", key "9.9E+17": a spreadsheet
          id, 1 x                              | 11 | A has 11 rows, but the job declares 10
          id, 1 x                              | 0  | A has 0 rows, but the job declares 10
          id, if(id = 6, '0.777', '1') x       | 10 | A key "6", column "x": the value has more than the job's 1 decimals
          id, if(id = 6, '1,777', '1') x       | 10 | A key "6", column "x": the value is not a plain number
          id, int(concat(id, 'x777')) x        | 10 | Spark cannot read or convert a value of A (CAST_INVALID_INPUT)
          id, tinyint(id * 777) x              | 10 | Spark cannot read or convert a value of A (CAST_OVERFLOW)
          id, id > 777 x                       | 10 | A column "x" has the type boolean
          double(id) id, 1 x                   | 10 | A column "id" has the type double
          id, 1 y                              | 10 | A needs one column "x", but its columns are [id, y]
          """)
  void aBadTableIsRefusedBeforeAnythingIsSent(String columns, int rows, String message)
      throws Exception {
    long received = parties.received();
    assertThat(owner.submit(smallJob(PRODUCT), "SELECT " + columns + " FROM range(" + rows + ")"))
        .startsWith("org.agecmpc.BadInputException: " + message)
        .doesNotContain("777");
    assertThat(parties.received()).isEqualTo(received);
  }

  @Test
  void aTableThatChangesBetweenThePassesIsRefused() throws Exception {
    // Both passes evaluate the filter, since a range needs no sorting, and their stages are
    // adjacent.
    String sql = "SELECT id, 1 x FROM range(0, 20, 1, 2) WHERE (id + stage()) % 2 = 0";
    assertThat(owner.submit(smallJob(PRODUCT), sql))
        .startsWith("org.agecmpc.BadInputException: A changed while Spark read it");
  }

  @Test
  void aTaskThatAlwaysFailsLeavesTheInputUnsubmitted() throws Exception {
    String sql = "SELECT id, if(id = 6, raise_error('777'), 1) x FROM range(10)";
    assertThat(owner.submit(smallJob(PRODUCT), sql))
        .startsWith("org.agecmpc.IncompleteException: Spark gave up, and A is not submitted")
        .contains("USER_RAISED_EXCEPTION")
        .doesNotContain("777");
  }

  @Test
  void anExpressionThatNeedsDistantRowsIsRefused() throws Exception {
    Path job = smallJob(PRODUCT.replace("A'*B", "A*B'"));
    assertThat(owner.submit(job, "SELECT id, 1 x FROM range(10)"))
        .startsWith("org.agecmpc.BadInputException: this job cannot take A from Spark");
  }

  @Test
  void executorsReadTheKeyFromItsPathOrWithAWarningFromSparksFiles() throws Exception {
    Path key = directory.resolve("keys/a.key");
    String sql = "SELECT id, 1 x FROM range(0, 10, 1, 1)";
    // The driver has read the key by the time that it answers.
    owner.execute("SELECT 1");
    Path moved = Files.move(key, directory.resolve("a.key"));
    try {
      assertThat(owner.submit(smallJob(PRODUCT), sql))
          .startsWith("org.agecmpc.BadInputException: an executor has no key at " + key);
      assertThat(processes.log("owner")).doesNotContain("--files leaves");
      owner.execute("ADD FILE '" + moved + "'");
      assertThat(owner.submit(smallJob(PRODUCT), sql)).isEqualTo("ok");
      assertThat(processes.log("owner")).contains("--files leaves the private key");
    } finally {
      Files.copy(moved, key);
    }
  }

  @Test
  void theKeyIsNotSentOverUnencryptedConnections() throws Exception {
    String sql = Application.SEND_KEY + "SELECT id, 1 x FROM range(10)";
    assertThat(owner.submit(smallJob(PRODUCT), sql))
        .startsWith("org.agecmpc.RefusedException: Spark would carry the private key unencrypted");
  }

  /** A double would make 1234567890123456.75 of these, and text would sort 10 before 9. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.csv  | id,x | %s,1234567890123456.%s8
          a.json | ''   | {"id": %s, "x": 1234567890123456.%s8}
          """)
  void decimalsInATextFileStayExact(String name, String header, String line) throws Exception {
    String columns = "columns = [\"x\"]\nbound = 1e16\ndecimals = 2";
    Path job = parties.job(PRODUCT + KEY, 10, columns, "columns = 1\nbound = 100");
    Path table = csv(header, 10, row -> line.formatted(row + 5, row));
    table = Files.move(table, directory.resolve(name));
    assertThat(owner.submit(job, "file:" + table)).isEqualTo("ok");
    parties.submitB(job, csv("id,y", 10, row -> (row + 5) + "," + weight(row)));
    assertThat(parties.master.collect(Job.read(job)).get(0, 0))
        .isEqualByComparingTo(weighted(10, row -> new BigDecimal("1234567890123456." + row + "8")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          6,0.777,a  | key "6", column "x": the value has more than the job's 1 decimals
          6,1,777,a  | the row with the key "6" does not have 3 cells
          6,777      | the row with the key "6" does not have 3 cells
          """)
  void aBadRowOfACsvFileIsRefused(String bad, String message) throws Exception {
    Path table = csv("id,x,unused", 10, row -> row == 6 ? bad : row + ",1,a");
    assertThat(owner.submit(smallJob(PRODUCT), "file:" + table).replace(directory.toString(), ""))
        .startsWith("org.agecmpc.BadInputException: ")
        .contains(message)
        .doesNotContain("777");
  }

  /** The key comes through a pipe, which no task could read again. Kryo cannot carry records. */
  @Test
  void sparkSubmitReadsParquetAndSendsTheKeyEncrypted() throws Exception {
    Path table = directory.resolve("nested");
    owner.execute(
        "INSERT OVERWRITE DIRECTORY '%s' USING parquet SELECT 9 - id id, id x FROM range(10)"
            .formatted(table.resolve("deeper/down")));
    Path job = smallJob(PRODUCT + KEY);
    List<String> settings =
        List.of(
            "authenticate=true",
            "network.crypto.enabled=true",
            "io.encryption.enabled=true",
            "serializer=org.apache.spark.serializer.KryoSerializer");
    Process submit =
        sparkSubmit(
            settings,
            job,
            table,
            "--option=recursiveFileLookup=true",
            "--key=/dev/stdin",
            "--send-key");
    try (OutputStream pipe = submit.getOutputStream()) {
      Files.copy(directory.resolve("keys/a.key"), pipe);
    }
    parties.submitB(job, csv("id,y", 10, row -> row + "," + weight(row)));
    assertThat(processes.finish("job", submit, 0)).contains("submitted A to 5 workers");
    assertThat(parties.master.collect(Job.read(job)).get(0, 0))
        .isEqualByComparingTo(weighted(10, row -> BigDecimal.valueOf(9 - row)));
  }

  @Test
  void sparkSubmitPublishesATextFile() throws Exception {
    Path table = csv("id,x", 10, row -> row + ",1");
    Path dataset = Publications.file(parties, "text", "a", "rows = 10", "x = { type = 'boolean' }");
    Process submit = sparkSubmit(List.of(), dataset, table, "--publish", "--format=csv");
    assertThat(processes.finish("job", submit, 0)).contains("published 10 rows as @text");
  }

  @Test
  void sparkSubmitExitsWithTwoOnBadInput() throws Exception {
    Process submit = sparkSubmit(List.of(), smallJob(PRODUCT), directory);
    assertThat(processes.finish("job", submit, 2)).contains("pass --order-by COLUMN");
  }

  @Test
  void theJarHoldsNoClassThatCouldClashWithSparks() throws IOException {
    try (ZipFile jar = new ZipFile(SparkCluster.JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .anyMatch(name -> name.startsWith("org/agecmpc/internal/shaded/io/grpc/"))
          .allMatch(name -> name.startsWith("org/agecmpc/"));
    }
  }

  /** In one process, since starting two more executors takes longer than most tests. */
  private static Process sparkSubmit(List<String> settings, Path job, Object... more)
      throws Exception {
    List<Object> words = new ArrayList<>(List.of("--master=local"));
    settings.forEach(setting -> words.add("--conf=spark." + setting));
    words.addAll(List.of(SparkCluster.JAR, "--cluster", parties.cluster, "--name", "a", job));
    words.addAll(List.of(more));
    return spark.submit("job", words.toArray());
  }

  /** Files are larger than the shares in them, so w1 was sent shares that it has not kept. */
  private static void assertSomeSharesWereDropped(long received, long spooled) throws IOException {
    assertThat(parties.received() - received).isGreaterThan(parties.spooled() - spooled);
  }

  private static Path smallJob(String plan) throws IOException {
    return parties.job(
        plan, 10, "columns = [\"x\"]\nbound = 100\ndecimals = 1", "columns = 1\nbound = 100");
  }

  private static Path csv(String header, int rows, IntFunction<String> line) throws IOException {
    List<String> lines = new ArrayList<>(List.of(header));
    IntStream.range(0, rows).mapToObj(line).forEach(lines::add);
    return Files.write(directory.resolve("b.csv"), lines);
  }

  private static int weight(int row) {
    return 1 + row * 37 % 100;
  }

  private static BigDecimal weighted(int rows, IntFunction<BigDecimal> cell) {
    return IntStream.range(0, rows)
        .mapToObj(row -> cell.apply(row).multiply(BigDecimal.valueOf(weight(row))))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
