package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.IncompleteException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.formats.Tables;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.records.InputDigest;
import org.agecmpc.internal.net.records.SubmitRecord;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What owners and workers write down about a job. */
class RecordsTest {
  private static final String TABLE = "918273\n645546\n";

  @TempDir static Path directory;
  private static WorkerServer[] workers;
  private static Cluster cluster;
  private static Path table;

  @BeforeAll
  static void start() throws IOException {
    cluster = Cluster.createTrial(directory, 3, List.of("a", "b"), Processes.freePorts(3));
    Path file = directory.resolve("cluster.toml");
    Files.writeString(file, "patience = 60\n" + Files.readString(file));
    workers =
        Stream.of("w1", "w2", "w3")
            .map(name -> cluster.party(name).serve(directory.resolve(name)))
            .toArray(WorkerServer[]::new);
    table = Files.writeString(directory.resolve("a.csv"), TABLE);
  }

  @AfterAll
  static void stop() {
    Stream.of(workers).forEach(WorkerServer::close);
  }

  private static Path job(String name, String source) throws IOException {
    return Files.writeString(
        directory.resolve(name + ".toml"),
        "version = 2\nname = '%s'\ncompute = \"A'*A\"\n[inputs.A]\nsource = '%s'\nrows = 2\ncolumns = 1\nbound = 1e6\n"
            .formatted(name, source));
  }

  private static Invocation as(String party, String command, Object... more) {
    return cmpc(
        command,
        Stream.concat(
                Stream.of(more),
                Stream.of("--name", party, "--cluster", directory.resolve("cluster.toml")))
            .toArray());
  }

  private static List<JsonNode> lines(Path file, String job) throws IOException {
    assertThat(file).content().doesNotContain("918273");
    List<JsonNode> lines = new ArrayList<>();
    for (String line : Files.readAllLines(file)) {
      lines.add(Invocation.JSON.readTree(line));
    }
    return lines.stream().filter(line -> line.get("jobName").asText().equals(job)).toList();
  }

  private static String sha256(byte[] bytes) throws NoSuchAlgorithmException {
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
  }

  @Test
  void eachSubmitLeavesOneLineAndTheWorkersLinesOutliveTheJob() throws Exception {
    Path job = job("whole", "a");
    byte[] bytes = TABLE.getBytes(StandardCharsets.UTF_8);
    assertThat(as("a", "submit", job, table).exit()).isZero();
    InputStream in = System.in;
    System.setIn(new ByteArrayInputStream(bytes));
    try {
      assertThat(as("a", "submit", job, "-").exit()).isZero();
    } finally {
      System.setIn(in);
    }
    assertThat(as("master", "collect", job).exit()).isZero();

    Path record = directory.resolve("keys/a.submits.jsonl");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(record)))
        .isEqualTo("rw-------");
    List<JsonNode> lines = lines(record, "whole");
    assertThat(lines).hasSize(2);
    for (JsonNode line : lines) {
      assertThat(line.get("sha256").asText()).isEqualTo(sha256(bytes));
      assertThat(line.get("outcome").asText()).isEqualTo("submitted");
      assertThat(line.get("workers").findValuesAsText("name")).containsExactly("w1", "w2", "w3");
      assertThat(line.get("jobText").asText()).contains("A'*A");
    }
    assertThat(lines(directory.resolve("w1/record.jsonl"), "whole"))
        .allMatch(line -> line.get("jobId").equals(lines.get(0).get("jobId")))
        .map(line -> line.get("party").asText() + " " + line.get("event").asText())
        .containsExactly("a uploaded", "a uploaded", "master collected", "master discarded");
  }

  @Test
  void aFolderHasTheDigestOfItsPartsDigests() throws Exception {
    Path folder = Files.createDirectory(directory.resolve("parts"));
    Path part = folder.resolve("p.parquet");
    Tables.write(Matrix.of(new long[][] {{918273}, {2}}).withColumnNames("x"), part, true);
    Files.createFile(folder.resolve("_SUCCESS"));
    Path record = directory.resolve("folder.jsonl");
    assertThat(as("a", "submit", job("folder", "a"), folder, "--record", record).exit()).isZero();
    String listing = sha256(Files.readAllBytes(part)) + "  p.parquet\n";
    assertThat(lines(record, "folder").get(0).get("sha256").asText())
        .isEqualTo(sha256(listing.getBytes(StandardCharsets.UTF_8)));
  }

  @Test
  void theApiDigestsTheCells() throws IOException {
    Path record = directory.resolve("api.jsonl");
    Job job = Job.read(job("api", "a"));
    for (long last : new long[] {1, 1, 2}) {
      cluster
          .party("a")
          .withRecord(record)
          .submit(job, "A", Matrix.of(new long[][] {{918273}, {last}}));
    }
    List<JsonNode> digests = lines(record, "api").stream().map(line -> line.get("sha256")).toList();
    assertThat(digests.get(0)).isEqualTo(digests.get(1)).isNotEqualTo(digests.get(2));
  }

  @Test
  void onlyARecordThatWasAskedForStopsASubmit() throws IOException {
    Path job = job("blocked", "b");
    Path blocked = Files.createDirectory(directory.resolve("keys/b.submits.jsonl"));
    assertThat(as("b", "submit", job, table, "--record", blocked).exit()).isEqualTo(2);
    assertThat(lines(directory.resolve("w1/record.jsonl"), "blocked")).isEmpty();
    Invocation usual = as("b", "submit", job, table);
    assertThat(usual.exit()).isZero();
    assertThat(usual.err()).contains("not recorded");
  }

  @Test
  void theLineIsThereBeforeTheUploadAndTellsOfItsFailure() throws IOException {
    Path record = Files.writeString(directory.resolve("torn.jsonl"), "{\"cut");
    Contract contract =
        Contract.of(
            JobFile.read(job("torn", "a")), Membership.read(directory.resolve("cluster.toml")));
    InputDigest digest = InputDigest.ofFiles(table);
    Supplier<String> failing =
        () -> {
          assertThat(record).content().contains("\"unfinished\"");
          throw new IncompleteException("cut off");
        };
    assertThatThrownBy(
            () ->
                SubmitRecord.at(record)
                    .around(contract, () -> contract, 0, digest, line -> {}, failing))
        .isInstanceOf(IncompleteException.class);
    assertThat(Invocation.JSON.readTree(Files.readAllLines(record).get(1)).get("outcome").asText())
        .isEqualTo("failed");
  }

  @Test
  void eachPublishLeavesOneLine() throws Exception {
    Path dataset =
        Files.writeString(
            directory.resolve("kept.toml"),
            cmpc("describe --dataset kept --source a", table).out() + "\n[policy]\nqueries = 7\n");
    Path record = directory.resolve("published.jsonl");
    assertThat(as("a", "publish", dataset, table, "--record", record).exit()).isZero();
    cluster.party("a").withRecord(record).append(dataset, Matrix.of(new long[][] {{918273}}));
    assertThat(as("a", "publish", dataset, table, "--record", directory).exit()).isEqualTo(2);

    assertThat(record).content().doesNotContain("918273");
    List<JsonNode> lines =
        Invocation.JSON.readerFor(JsonNode.class).<JsonNode>readValues(record.toFile()).readAll();
    assertThat(lines)
        .map(
            line ->
                Stream.of("version", "dataset", "append", "digestOf", "outcome")
                    .map(key -> line.get(key).asText())
                    .collect(Collectors.joining(" ")))
        .containsExactly("1 kept false bytes submitted", "1 kept true cells submitted");
    assertThat(lines.get(0).get("sha256").asText()).isEqualTo(sha256(Files.readAllBytes(table)));
    assertThat(lines.get(0).get("jobText").asText()).contains("queries = 7");
    assertThat(as("master", "datasets").out()).contains("@kept: 3 rows");
  }

  @Test
  void aTimeOutNamesTheLimitAndNotWhatWasLeftOfIt() throws IOException {
    Path file = directory.resolve("cluster.toml");
    Identity master =
        Identity.read(Membership.read(file), "master", Identity.defaultKeyFile(file, "master"));
    Contract contract = Contract.of(JobFile.read(job("late", "a")), master.cluster());
    try (Clerk clerk = new Clerk(master, TimeLimit.of(Duration.ofSeconds(2)), note -> {})) {
      // The second session has only the least that any gets.
      for (int session = 0; session < 2; session++) {
        try (Session open = clerk.open(contract)) {
          assertThatThrownBy(() -> new Collector(open).collect())
              .hasMessageContaining("timed out after 2 s");
        }
      }
    }
  }
}
