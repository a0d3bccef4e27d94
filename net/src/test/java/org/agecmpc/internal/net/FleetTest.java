package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.MasterMessage;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.net.worker.Shelves;
import org.agecmpc.internal.stats.Moments;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Party;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fleet on four workers, of which one is a spare. Each test has a data set of its own. */
@Tag("slow")
class FleetTest {
  private static final List<String> SOURCES = List.of("a", "b", "c", "d", "e");
  private static final List<String> WORKERS = List.of("w1", "w2", "w3", "w4");
  private static final String POLICY = "allow = ['fits']; min-count = 1; min-sources = 2";

  @TempDir static Path directory;
  private static Study study;

  @BeforeAll
  static void start() throws IOException {
    study = new Study(directory, WORKERS.size(), SOURCES);
  }

  @AfterAll
  static void stop() {
    study.close();
  }

  private static DatasetFile file(String name, String policy) {
    return Study.file(
        name,
        String.join(",", SOURCES),
        "spares = 1",
        "[columns]; y = { type = 'number', bound = 1000 }",
        policy);
  }

  /** Five rows of a power of two, so that a sum tells which uploads are in it. */
  private static void append(String name, String policy, String source, int value) {
    Object[][] rows = new Object[5][];
    Arrays.fill(rows, new Object[] {value});
    study.publish(source, file(name, policy), rows, true);
  }

  private static Question question(String name) {
    return Study.covariance(Study.input(name, false, "y"));
  }

  private static int sum(Question question) {
    return study.ask(question).as(Moments.class).sums().get(0, 1).intValueExact() / 5;
  }

  private static QueryFile plan(String name) {
    return study.plan("master", question(name)).file();
  }

  private static boolean isAnswered(QueryFile query, int absent) {
    List<Integer> members =
        IntStream.range(0, WORKERS.size()).filter(n -> n != absent).boxed().toList();
    return DeviatingAnalystTest.round(study, "master", query.id(), query.text(), members).bytes()
        > 0;
  }

  @Test
  void queriesUseWholeBatchesThroughAppendsAWithdrawalAndALostDisk() throws IOException {
    Question question = question("life");
    append("life", POLICY, "a", 1);
    append("life", POLICY, "a", 2);
    assertThatThrownBy(() -> study.ask(question))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("min-sources = 2 and 1 of 5 sources has new rows")
        .hasMessageEndingWith("from 1 more source");
    append("life", POLICY, "b", 4);
    append("life", POLICY, "c", 8);
    append("life", POLICY, "d", 16);
    assertThat(sum(question)).isEqualTo(31);
    QueryFile all = plan("life");
    append("life", POLICY, "e", 32);
    assertThat(plan("life")).isEqualTo(all);

    study.as("c", clerk -> new Publisher(clerk).withdraw("life"));
    assertThat(study.<String>as("c", clerk -> new Publisher(clerk).remarkOn("life")))
        .contains("retired the batch of 10 of those rows");
    assertThat(sum(question)).isEqualTo(4 + 16);
    study.bed.stop("w1");
    MoreFiles.deleteRecursively(study.bed.data("w1"), RecursiveDeleteOption.ALLOW_INSECURE);
    study.bed.restore("w1", Duration.ofSeconds(60));
    assertThat(isAnswered(plan("life"), 3)).isTrue();
    append("life", POLICY, "b", 64);
    assertThat(sum(question)).isEqualTo(127 - 8);
  }

  @Test
  void ofTwoVersionsThatDifferByOneSourceOnlyOneIsEverAnswered() {
    append("race", POLICY, "a", 1);
    append("race", POLICY, "b", 2);
    QueryFile earlier = plan("race");
    append("race", POLICY, "c", 4);
    List<QueryFile> rivals = List.of(earlier, plan("race"));
    Shelves.enforceNothing(study.bed.node("w1"));
    try {
      // The two rounds have only w1 and w2 in common.
      Set<QueryFile> answered = ConcurrentHashMap.newKeySet();
      IntConsumer attempt =
          n -> {
            if (isAnswered(rivals.get(n % 2), 3 - n % 2 - n / 2 % 2 * 2)) {
              answered.add(rivals.get(n % 2));
            }
          };
      Stream.of(0, 1)
          .map(
              n ->
                  CompletableFuture.runAsync(
                      () -> attempt.accept(n), task -> new Thread(task).start()))
          .toList()
          .forEach(CompletableFuture::join);
      for (int n = 0; n < 4; n++) {
        Study.await(() -> study.bed.nodes().stream().allMatch(node -> Shelves.rounds(node) == 0));
        attempt.accept(n);
      }
      assertThat(answered).hasSize(1);
    } finally {
      study.bed.start("w1");
    }
  }

  @Test
  void noBatchIsWrittenWhileAMemberHasReservedAnother() {
    append("held", POLICY, "a", 1);
    append("held", POLICY, "b", 2);
    QueryFile earlier = plan("held");
    append("held", POLICY, "c", 4);
    QueryFile later = plan("held");
    try (RawCalls raw = new RawCalls(study.bed.identity("master"))) {
      RoundRequest request =
          RoundRequest.newBuilder()
              .setJob(earlier.id())
              .setQuery(earlier.text())
              .addAllMembers(List.of(0, 1, 2))
              .setPatienceMillis(60_000)
              .setWholeShareRevision(WholeShareProtocol.REVISION)
              .build();
      Study.await(() -> Shelves.rounds(study.bed.node("w1")) == 0);
      raw.open(WorkerGrpc.getConverseMethod())
          .send(MasterMessage.newBuilder().setRound(request).build());
      Study.await(() -> Shelves.rounds(study.bed.node("w1")) == 1);
      assertThat(isAnswered(later, 3)).isFalse();
    }
    assertThat(WORKERS).allMatch(worker -> isOpening(worker, "held"));
    assertThat(sum(question("held"))).isEqualTo(7);
  }

  private static boolean isOpening(String worker, String name) {
    return Shelves.look(
        study.bed.node(worker),
        ledger -> ledger.catalog().find(name).orElseThrow().opening().isPresent());
  }

  @Test
  void batchesThatABrokenRoundLeftAtOneWorkerReachTheOthersAndNoForgedOnesDo() {
    append("torn", POLICY, "a", 1);
    append("torn", POLICY, "b", 2);
    LedgerEntry left =
        study.plan("master", question("torn")).datasets().get(0).opening().orElseThrow();
    append("torn", POLICY, "c", 4);
    LedgerEntry forged =
        left.toBuilder().setBatched(left.getBatched().toBuilder().setMinSources(1000)).build();
    Shelves.forge(study.bed.node("w4"), forged);
    Shelves.forge(study.bed.node("w1"), left);
    Study.await(
        () ->
            plan("torn").versions().get(0).endsWith(" 2x1 3x0")
                && !isOpening("w2", "torn")
                && !isOpening("w3", "torn"));
    assertThat(sum(question("torn"))).isEqualTo(3);
    assertThat(Shelves.<Boolean>look(study.bed.node("w2"), ledger -> ledger.has(forged))).isFalse();
  }

  @Test
  void eachSourceKeepsItsOwnCountOfQueriesWhoeverIsLeftOut() {
    append("paid", POLICY + "; queries = 9", "a", 1);
    append("paid", POLICY + "; queries = 2", "e", 2);
    List<String> got = new ArrayList<>();
    for (int absent = 0; absent < 3; absent++) {
      Question asked = question("paid");
      QueryFile query =
          study
              .plan(
                  "master",
                  new Question(asked.inputs(), asked.task(), false, OptionalInt.of(1 + absent)))
              .file();
      Study.await(
          () ->
              got.isEmpty()
                  || (plan("paid").versions().equals(query.versions())
                      && WORKERS.stream().noneMatch(worker -> isOpening(worker, "paid"))));
      int left = absent;
      DeviatingAnalystTest.Got round =
          DeviatingAnalystTest.round(
              study,
              "master",
              query.id(),
              query.text(),
              IntStream.range(0, 4).filter(n -> n != left).boxed().toList());
      got.add(round.bytes() > 0 ? "answered" : round.refusals().toString());
    }
    assertThat(got.subList(0, 2)).containsOnly("answered");
    assertThat(got.get(2)).contains("queries = 2", "its owner e");
  }

  @Test
  void aDeviceAppendsAgainAndAgainInASmallHeap() throws IOException, InterruptedException {
    List<String> fleet =
        Stream.concat(SOURCES.stream(), IntStream.range(5, 1000).mapToObj(n -> "sensor-" + n))
            .toList();
    Path file =
        Files.writeString(
            directory.resolve("small.toml"),
            Study.file(
                    "small",
                    String.join(",", fleet),
                    "z = 1",
                    "[columns]; y = { type = 'number', bound = 1000 }",
                    POLICY)
                .text());
    Path output = directory.resolve("device.log");
    Process device =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Device.class.getName(),
                study.bed.file.toString(),
                file.toString(),
                "12")
            .redirectError(directory.resolve("device.err").toFile())
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(device.waitFor(3, TimeUnit.MINUTES)).isTrue();
    } finally {
      device.destroyForcibly();
    }
    assertThat(device.exitValue()).as(Files.readString(directory.resolve("device.err"))).isZero();
    List<Long> used = Files.readAllLines(output).stream().map(Long::valueOf).toList();
    assertThat(used.get(2) - used.get(0)).as("bytes gained in eight appends").isLessThan(800_000);
    assertThat(
            study.<Long>as(
                "a", clerk -> clerk.require(clerk.read(List.of("small"), false), "small").rows()))
        .isEqualTo(1200);
  }

  /** Appends so many times, and prints the heap that it holds after each third of them. */
  static final class Device {
    private Device() {}

    public static void main(String[] arguments) {
      Party party = Cluster.read(Path.of(arguments[0])).party("a");
      int appends = Integer.parseInt(arguments[2]);
      for (int n = 1; n <= appends; n++) {
        party.append(Path.of(arguments[1]), Matrix.of(new long[100][1]).withColumnNames("y"));
        if (n % (appends / 3) == 0) {
          ManagementFactory.getMemoryMXBean().gc();
          System.out.println(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
      }
    }
  }
}
