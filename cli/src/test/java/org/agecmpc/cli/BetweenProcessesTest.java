package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.MethodDescriptor;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Events;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.CommitRequest;
import org.agecmpc.internal.net.wire.FetchRequest;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.UploadHeader;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.table.plain.MatrixTable;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.internal.table.plain.Table;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Six worker processes, which are killed, frozen and asked for what they must refuse. */
@Tag("slow")
class BetweenProcessesTest {
  private static final String BGW = "scheme = 'bgw'; z = 1";
  private static final Path WINE = Invocation.DATA.resolve("winequality-red.csv");

  @TempDir static Path directory;
  private static Processes cluster;

  /** When two workers fail. */
  enum Phase {
    BEFORE_SUBMIT,
    DURING_UPLOAD,
    BEFORE_COLLECT,
    DURING_ROUND
  }

  @BeforeAll
  static void create() throws Exception {
    cluster = new Processes(directory, 6, 2);
  }

  @BeforeEach
  void revive() throws Exception {
    cluster.revive();
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  private static BigDecimal[][] wine() throws IOException {
    return Files.readAllLines(WINE).stream()
        .skip(1)
        .map(line -> Stream.of(line.split(";")).map(BigDecimal::new).toArray(BigDecimal[]::new))
        .toArray(BigDecimal[][]::new);
  }

  private static BigDecimal sumOfProducts(BigDecimal[][] rows, int i, int j) {
    return Stream.of(rows)
        .map(row -> row[i].multiply(row[j]))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  @Test
  @Tag("shared")
  void theWineJobIsExact() throws Exception {
    Path job =
        Files.writeString(
            directory.resolve("wine.toml"),
            """
        name = "wine"
        compute = "A'*B"
        z = 1
        s = 2
        t = 1
        spares = 1
        inputs.A = {source = "a", rows = 1599, columns = 6, bound = 1000, decimals = 5}
        inputs.B = {source = "b", rows = 1599, columns = 6, bound = 1000, decimals = 14}
        """);
    Process a = cluster.spawn("a", "submit", job, WINE, "--columns", "1,2,3,4,5,6");
    Process b = cluster.spawn("b", "submit", job, WINE, "--columns", "7-12");
    assertThat(cluster.finish("a", a).exit() + cluster.finish("b", b).exit()).isZero();
    Invocation collect = cluster.finish("master", cluster.spawn("master", "collect", job));
    assertThat(collect.err()).doesNotContain("io.grpc", "Exception", "SLF4J");
    BigDecimal[][] y = collect.cells();
    BigDecimal[][] wine = wine();
    for (int cell = 0; cell < 36; cell++) {
      assertThat(y[cell / 6][cell % 6])
          .isEqualByComparingTo(sumOfProducts(wine, cell / 6, 6 + cell % 6));
    }
  }

  @Test
  @Tag("shared")
  void theWineCorrelationsOfThreeOwnersMatchThePlainOnesFromDescribedInputs() throws Exception {
    StringBuilder text =
        new StringBuilder("name = 'r'\nstats = 'correlation'\nscheme = 'bgw'\nz = 1\n");
    for (int n = 0; n < 3; n++) {
      text.append(
          Invocation.cmpc(
                  "describe --input "
                      + "ABC".charAt(n)
                      + " --columns "
                      + (4 * n + 1)
                      + "-"
                      + (4 * n + 4),
                  WINE)
              .out());
    }
    Path job = Files.writeString(directory.resolve("r.toml"), text);
    for (String source : List.of("c", "a", "b")) {
      assertThat(cluster.call(source, "submit", job, WINE).exit()).isZero();
    }
    BigDecimal[][] r =
        cluster.finish("master", cluster.spawn("master", "collect", job, "--no-labels")).cells();
    BigDecimal[][] wine = wine();
    MathContext digits = new MathContext(50);
    for (int column = 0; column < 12; column++) {
      int at = column;
      BigDecimal mean =
          Stream.of(wine)
              .map(row -> row[at])
              .reduce(BigDecimal.ZERO, BigDecimal::add)
              .divide(new BigDecimal(wine.length), digits);
      Stream.of(wine).forEach(row -> row[at] = row[at].subtract(mean));
    }
    for (int cell = 0; cell < 144; cell++) {
      int i = cell / 12;
      int j = cell % 12;
      BigDecimal spread =
          sumOfProducts(wine, i, i).multiply(sumOfProducts(wine, j, j)).sqrt(digits);
      assertThat(r[i][j].subtract(sumOfProducts(wine, i, j).divide(spread, digits)).abs())
          .isLessThan(new BigDecimal("1e-19"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "reshare, BEFORE_SUBMIT", "reshare, DURING_UPLOAD", "reshare, BEFORE_COLLECT",
        "reshare, DURING_ROUND",
    "aligned, BEFORE_SUBMIT", "aligned, DURING_UPLOAD", "aligned, BEFORE_COLLECT",
        "aligned, DURING_ROUND"
  })
  void twoSparesCoverOneKilledAndOneFrozenWorker(String exchange, Phase phase) throws Exception {
    // Answers this large cannot all be on their way when the first is decoded.
    int columns = phase == Phase.DURING_ROUND ? 1200 : 8;
    Sample sample =
        Sample.write(
            directory,
            exchange + phase,
            BGW + "; spares = 2; exchange = '" + exchange + "'",
            4,
            columns);
    Set<Phase> struck = new HashSet<>();
    Consumer<Phase> reach =
        now -> {
          if (now == phase && struck.add(now)) {
            cluster.signal(3, "STOP");
            cluster.kill(2);
          }
        };
    try {
      reach.accept(Phase.BEFORE_SUBMIT);
      for (int input = 0; input < 2; input++) {
        // On a busy machine a healthy worker can miss an upload, which would use up a spare.
        for (int holders = 0; holders < (struck.isEmpty() ? 5 : 3); ) {
          holders = submit(sample, input, () -> reach.accept(Phase.DURING_UPLOAD));
        }
      }
      try (Session session = open("master", sample, () -> reach.accept(Phase.DURING_ROUND))) {
        if (phase == Phase.DURING_ROUND) {
          session.settle();
        }
        reach.accept(Phase.BEFORE_COLLECT);
        Collector.Collected outcome = new Collector(session).collect();
        sample.assertIsResult(outcome.outcome().as(Matrix.class));
        if (phase == Phase.DURING_ROUND) {
          assertThat(outcome.rounds() > 1).as("a new round").isEqualTo(exchange.equals("reshare"));
        }
      }
      assertThat(struck).containsExactly(phase);
    } finally {
      cluster.signal(3, "CONT");
    }
  }

  private static Contract contract(Sample sample) {
    return Contract.of(JobFile.read(sample.job()), Membership.read(cluster.cluster));
  }

  private static Session open(String party, Sample sample, Runnable midway) {
    Events events =
        new Events() {
          @Override
          public void note(String line) {}

          @Override
          public void progress(String stage, double fraction) {
            midway.run();
          }
        };
    return new Session(
        cluster.identity(party), contract(sample), TimeLimit.of(Duration.ofMinutes(2)), events);
  }

  private static int submit(Sample sample, int input, Runnable midway) {
    Table table = new MatrixTable("input", Matrix.of(input == 0 ? sample.a() : sample.b()), false);
    try (StoredTable stored =
            StoredTable.read(table, contract(sample).job().declarations().get(input));
        Session session = open(input == 0 ? "a" : "b", sample, midway)) {
      return new Uploader(session, input).submit(stored).size();
    }
  }

  @Test
  void aChainDoesWithoutOneWorkerButWithoutTwoCollectNamesThemAndWritesNothing() throws Exception {
    Sample lost = Sample.write(directory, "lost", BGW + "; spares = 1", 5, 3);
    Sample chain =
        Sample.write(
            directory,
            "chain",
            "compute = \"(A'*B)'*(B'*A)/1000\"; z = 1; s = 2; t = 1; spares = 1",
            5,
            3);
    lost.submit(cluster);
    chain.submit(cluster);
    cluster.kill(2);
    BigDecimal[][] y =
        cluster.finish("master", cluster.spawn("master", "collect", chain.job())).cells();
    long[][] expected =
        Sample.product(Sample.product(chain.a(), chain.b()), Sample.product(chain.b(), chain.a()));
    for (int cell = 0; cell < 9; cell++) {
      assertThat(y[cell / 3][cell % 3])
          .isEqualByComparingTo(BigDecimal.valueOf(expected[cell / 3][cell % 3], 3));
    }
    cluster.signal(4, "STOP");
    Path output = directory.resolve("lost.csv");
    Invocation collect = cluster.call("master", "collect --timeout 3 -o", output, lost.job());
    cluster.signal(4, "CONT");
    assertThat(collect.exit()).isEqualTo(3);
    assertThat(collect.err())
        .contains("timed out after 3 s")
        .containsPattern("w2 at .*refused")
        .containsPattern("w4 at .*silent");
    assertThat(output).doesNotExist();
    cluster.revive();
    lost.assertCollects(cluster);
  }

  @Test
  void sharesOutliveAKillAndAStopAndATornFileIsNoticed() throws Exception {
    Sample kept = Sample.write(directory, "kept", BGW, 5, 3);
    Sample torn = Sample.write(directory, "torn", BGW, 5, 3);
    kept.submit(cluster);
    torn.submit(cluster);
    cluster.kill(2);
    assertThat(cluster.terminate(3)).isZero();
    assertThat(cluster.log("w3")).endsWith("stopped\n");
    assertThat(cluster.call("a", "cluster status").exit()).isEqualTo(3);
    try (FileChannel part =
        FileChannel.open(spooled(2, torn, ".part").get(0).toPath(), StandardOpenOption.WRITE)) {
      part.truncate(part.size() / 2);
    }
    cluster.revive();
    assertThat(cluster.call("a", "cluster status").exit()).isZero();
    kept.assertCollects(cluster);
    Invocation collect = cluster.call("master", "collect --timeout 2", torn.job());
    assertThat(collect.exit()).isEqualTo(3);
    assertThat(collect.err()).containsPattern("w2 at .*damaged on disk");
    torn.submit(cluster);
    torn.assertCollects(cluster);
  }

  private static List<File> spooled(int worker, Sample sample, String suffix) {
    File[] files =
        cluster
            .data(worker)
            .resolve(contract(sample).id())
            .toFile()
            .listFiles((in, name) -> name.endsWith(suffix));
    return files == null ? List.of() : List.of(files);
  }

  @Test
  void aKilledSourceSubmitsAgainAndAKilledMasterCollectsAgain() throws Exception {
    Sample sample = Sample.write(directory, "again", BGW + "; exchange = 'aligned'", 4, 900);
    Process source = cluster.spawn("a", "submit", sample.job(), sample.fileB());
    Processes.await(
        "an upload",
        () -> spooled(1, sample, ".part").stream().anyMatch(file -> file.length() > 0));
    assertThat(source.destroyForcibly().waitFor()).isEqualTo(137);
    assertThat(spooled(1, sample, ".commit")).isEmpty();
    sample.submit(cluster);
    Path output = directory.resolve("again.csv");
    Process master = cluster.spawn("master", "collect", sample.job(), "-o", output);
    Processes.await("a round", () -> !spooled(1, sample, "sealed").isEmpty());
    assertThat(master.destroyForcibly().waitFor()).isEqualTo(137);
    assertThat(output).doesNotExist();
    sample.assertCollects(cluster);
  }

  @Test
  void aResultThatCannotBeWrittenIsNotLost() throws IOException {
    Sample sample =
        Sample.write(directory, "unwritten", "compute = \"A'*B*1e30 + ones(2,2)\"; " + BGW, 3, 2);
    sample.submit(cluster);
    assertThat(
            cluster.call("master", "collect -o", directory.resolve("y.npy"), sample.job()).exit())
        .isEqualTo(2);
    assertThat(cluster.call("master", "collect --timeout 60", sample.job()).cells()[0][0])
        .isEqualByComparingTo(
            BigDecimal.valueOf(Sample.product(sample.a(), sample.b())[0][0], -30)
                .add(BigDecimal.ONE));
  }

  @Test
  void strangersWrongRolesAndALowerZAreRefused() throws Exception {
    Sample sample = Sample.write(directory, "guarded", "scheme = 'bgw'; z = 2", 5, 3);
    sample.submit(cluster);

    Path stranger = directory.resolve("stranger");
    assertThat(Invocation.cmpc("keygen --name a --dir", stranger.resolve("keys")).out())
        .matches("SHA-256 \\w{64}\\R");
    assertRefused(
        cluster.call(
            "a", "submit --key", stranger.resolve("keys/a.key"), sample.job(), sample.fileA()),
        "is unknown");
    String inline = "\"\"\"\n" + Files.readString(directory.resolve("keys/a.crt")) + "\"\"\"";
    Path ownCopy =
        Files.writeString(
            stranger.resolve("cluster.toml"),
            Files.readString(cluster.cluster).replace(inline, "'keys/a.crt'"));
    assertRefused(
        Invocation.cmpc("submit --name a --cluster", ownCopy, sample.job(), sample.fileB()),
        "your certificate is unknown");

    assertRefused(cluster.call("a", "collect", sample.job()), "only a master may collect");
    assertRefused(
        cluster.call("master", "submit", sample.job(), sample.fileA()), "only a source may submit");
    assertRefused(
        cluster.call("b", "submit --input A", sample.job(), sample.fileB()), "may not submit");
    Path lower =
        Files.writeString(
            directory.resolve("lower.toml"),
            Files.readString(sample.job()).replace("z = 2", "z = 1"));
    assertRefused(cluster.call("master", "collect", lower), "z is 1 in yours and 2 in theirs");

    // The same again past the commands' own checks, so that it is the worker that refuses.
    String id = contract(sample).id();
    JobRef job = JobRef.newBuilder().setId(id).setText(contract(sample).job().text()).build();
    UploadRequest upload =
        UploadRequest.newBuilder().setHeader(UploadHeader.newBuilder().setJob(job)).build();
    RoundRequest round = RoundRequest.newBuilder().setJob(id).build();
    assertThat(refusal("a", WorkerGrpc.getRunMethod(), round)).contains("only a master");
    assertThat(refusal("w2", WorkerGrpc.getRunMethod(), round)).contains("only a master");
    assertThat(refusal("master", WorkerGrpc.getUploadMethod(), upload)).contains("only a source");
    assertThat(refusal("b", WorkerGrpc.getUploadMethod(), upload)).contains("does not name b");
    assertThat(
            refusal(
                "b", WorkerGrpc.getCommitMethod(), CommitRequest.newBuilder().setJob(id).build()))
        .contains("does not name b");
    assertThat(
            refusal(
                "w2",
                WorkerGrpc.getFetchMethod(),
                FetchRequest.newBuilder().setReceiver(2).build()))
        .contains("its own pieces only");
    assertThat(refusal("a", WorkerGrpc.getFetchMethod(), FetchRequest.getDefaultInstance()))
        .contains("only a worker");
    assertThat(refusal("c", WorkerGrpc.getForgetMethod(), job))
        .contains("neither the master nor a source");
    assertThat(refusal("w2", WorkerGrpc.getWatchMethod(), job))
        .contains("neither the master nor a source");
    sample.assertCollects(cluster);
  }

  private static void assertRefused(Invocation command, String why) {
    assertThat(command.err()).contains(why);
    assertThat(command.exit()).isEqualTo(4);
  }

  private static <T> String refusal(String party, MethodDescriptor<T, Reply> method, T request) {
    Identity identity = cluster.identity(party);
    Signal signal = new Signal();
    try (Links links = new Links(identity)) {
      WorkerCall<T> feed = links.call(identity.cluster().named("w1"), method, request, signal);
      for (int n = 0; n < 1000 && !feed.hasEnded(); n++) {
        signal.await();
      }
      assertThat(feed.peek()).isNull();
      Failure failure = feed.failure(Duration.ofMinutes(1));
      assertThat(failure.kind()).isEqualTo(Failure.Kind.REFUSED);
      return failure.reason();
    }
  }

  @Test
  void fiftyJobsEightAtATimeAreExactAndLeaveNothingBehind() throws Exception {
    List<String> gauges =
        List.of(
            "cmpc_open_jobs",
            "cmpc_spool_bytes",
            "cmpc_reserved_memory_bytes",
            "cmpc_running_rounds");
    Map<String, Double> idle = new HashMap<>();
    for (String gauge : gauges) {
      idle.put(gauge, cluster.metric(gauge));
    }
    String[] files = cluster.data(1).toFile().list();
    long heap = cluster.liveHeap(1);
    Cluster parties = Cluster.read(cluster.cluster);
    List<Callable<Void>> jobs = new ArrayList<>();
    for (int n = 0; n < 50; n++) {
      Sample sample =
          Sample.write(
              directory,
              "many" + n,
              BGW + "; exchange = '" + (n % 2 == 0 ? "reshare'" : "aligned'"),
              10 + n,
              200);
      jobs.add(
          () -> {
            Job job = Job.read(sample.job());
            parties.party("b").submit(job, "B", Matrix.of(sample.b()));
            parties.party("a").submit(job, "A", Matrix.of(sample.a()));
            sample.assertIsResult(parties.party("master").collect(job));
            return null;
          });
    }
    ExecutorService eight = Executors.newFixedThreadPool(8);
    try {
      for (Future<Void> job : eight.invokeAll(jobs)) {
        job.get();
      }
    } finally {
      eight.shutdown();
    }
    for (String gauge : gauges) {
      Processes.await(gauge, () -> cluster.metric(gauge) <= idle.get(gauge));
    }
    assertThat(cluster.data(1).toFile().list()).containsExactlyInAnyOrder(files);
    // The jobs' products alone come to 16 MB.
    assertThat(cluster.liveHeap(1)).isLessThan(heap + (6 << 20));
  }
}
