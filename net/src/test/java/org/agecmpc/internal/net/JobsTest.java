package org.agecmpc.internal.net;

import static org.agecmpc.internal.net.Testbed.job;
import static org.agecmpc.internal.net.Testbed.longs;
import static org.agecmpc.internal.net.Testbed.product;
import static org.agecmpc.internal.net.Testbed.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.IncompleteException;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.Statistics;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.SentPart;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.table.plain.MatrixTable;
import org.agecmpc.internal.table.plain.Secret;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a healthy cluster computes, and how uploads and jobs are kept apart. */
class JobsTest {
  private static final long[][] A = random(1, 11, 5);
  private static final long[][] B = random(2, 11, 3);
  private static final long[][] C = random(3, 5, 2);
  private static final String BGW = "compute = \"A'*B\"; scheme = 'bgw'; z = 1";
  private static Testbed bed;

  @BeforeAll
  static void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 12).startAll();
  }

  @AfterAll
  static void stop() {
    bed.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "z = 1; exchange = 'reshare'",
        "z = 1; exchange = 'aligned'",
        "z = 0",
        "z = 2; s = 3; t = 1; spares = 2; verify = true",
        "z = 1; s = 1; t = 2; scheme = 'age'; spares = 1; exchange = 'aligned'"
      })
  void aProductAndAChainAreExact(String plan) {
    String single = job("single " + plan.hashCode(), "compute = \"A'*B\"; " + plan, A, B);
    bed.submit(single, A, B);
    assertThat(longs(bed.party("master").collect(Job.parse(single)))).isDeepEqualTo(product(A, B));
    String chain = job("chain " + plan.hashCode(), "compute = \"(A'*B)'*C\"; " + plan, A, B, C);
    bed.submit(chain, A, B, C);
    assertThat(longs(bed.collect(chain, 60).outcome().as(Matrix.class)))
        .isDeepEqualTo(product(product(A, B), C));
  }

  @Test
  void sharesOfManyChunksAndPagesAreExactAndTheMasterMayComeFirst() throws Exception {
    long[][] a = random(4, 30_001, 13);
    long[][] b = random(5, 30_001, 7);
    String job = job("tall", BGW, a, b);
    var result = CompletableFuture.supplyAsync(() -> bed.collect(job, 60));
    bed.submit(job, a, b);
    assertThat(longs(result.get().outcome().as(Matrix.class))).isDeepEqualTo(product(a, b));
  }

  @Test
  void publicMatricesAreExactDecimalsAndOneSourceMayOwnTwoInputs() {
    long[][] x = {{1, 2}};
    long[][] y = {{3, 4}};
    Job job =
        Job.parse(
            job("public", "compute = '(A .* B) * W'; scheme = 'bgw'; z = 1", x, y)
                    .replace("'b'", "'a'")
                + "[public.W]\nvalues = [[0.1], [1.00000000000000000001]]");
    bed.party("a").submit(job, "A", Matrix.of(x));
    bed.party("a").submit(job, "B", Matrix.of(y));
    assertThat(bed.party("master").collect(job).get(0, 0))
        .isEqualByComparingTo("8.30000000000000000008");
  }

  @ParameterizedTest
  @ValueSource(strings = {"reshare", "aligned"})
  void swappedKeysReleaseNothingAndTheOwnersMayThenTryAgain(String exchange) {
    long[][] x = {{1}, {2}, {3}};
    long[][] y = {{3}, {5}, {7}};
    Job job =
        Job.parse(
            job(
                exchange,
                "stats = 'regress'; target = '2'; key = 'id'; scheme = 'bgw'; z = 1; exchange = '"
                    + exchange
                    + "'",
                x,
                y));
    Matrix keyed = Matrix.of(x).withRowNames(List.of("p", "q", "r"));
    bed.party("a").submit(job, "A", keyed);
    bed.party("b").submit(job, "B", Matrix.of(y).withRowNames(List.of("q", "p", "r")));
    assertThatThrownBy(() -> bed.party("master").collectStatistics(job))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("keys do not agree");
    bed.party("a").submit(job, "A", keyed);
    bed.party("b").submit(job, "B", Matrix.of(y).withRowNames(List.of("p", "q", "r")));
    Map<String, BigDecimal> fit =
        bed.party("master").collectStatistics(job).regress("2").coefficients();
    assertThat(fit.get("column1")).isEqualByComparingTo("2");
    assertThat(fit.get("intercept")).isEqualByComparingTo("1");
  }

  @Test
  void aSecondSubmitReplacesTheFirstUntilAlignedAnswersHaveLeft() {
    String job = job("sealed", BGW + "; exchange = 'aligned'", A, B);
    long[][] other = random(6, 11, 5);
    bed.submit(job, other, B);
    bed.submit(job, A);
    try (Session master = bed.session("master", job, 60)) {
      assertThat(longs(new Collector(master).collect().outcome().as(Matrix.class)))
          .isDeepEqualTo(product(A, B));
    }
    bed.start("w1");
    assertThatThrownBy(() -> bed.submit(job, other))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("cmpc discard");
    try (Session source = bed.session("a", job, 60)) {
      Uploader skippingTheCheck = new Uploader(source, 0);
      assertThatThrownBy(
              () ->
                  skippingTheCheck.send(
                      Texts.freshId(), rows(job, 0, 11), secret(job, other), Set.of(0, 1, 2)))
          .isInstanceOf(RefusedException.class)
          .hasMessageContainingAll("w1", "cmpc discard");
    }
    bed.party("a").discard(Job.parse(job));
    bed.submit(job, other, B);
    assertThat(longs(bed.collect(job, 60).outcome().as(Matrix.class)))
        .isDeepEqualTo(product(other, B));
  }

  @Test
  void partsFromSeveralSessionsCountOnceEachAndOnlyWhenCommitted() throws IOException {
    String job = job("parts", BGW + "; spares = 1; exchange = 'reshare'", A, B);
    String attempt = Texts.freshId();
    SentPart top = send(job, attempt, 0, 4, Set.of(0, 1, 2, 3));
    SentPart speculative = send(job, attempt, 0, 4, Set.of(0, 1, 2, 3));
    SentPart bottom = send(job, attempt, 4, 7, Set.of(1, 2, 3));
    SentPart foreign = send(job, Texts.freshId(), 4, 7, Set.of(0, 1, 2, 3));
    bed.party("b").submit(Job.parse(job), "B", Matrix.of(B));
    assertThatThrownBy(() -> bed.collect(job, 3))
        .isInstanceOf(IncompleteException.class)
        .hasMessageContaining("waiting for a to submit A");
    try (Session driver = bed.session("a", job, 60)) {
      for (List<SentPart> wrong :
          List.of(List.of(top), List.of(top, speculative, bottom), List.of(top, foreign))) {
        assertThatThrownBy(() -> new Uploader(driver, 0).commit(attempt, wrong))
            .isInstanceOf(BadInputException.class)
            .hasMessageContaining("exactly once");
      }
      assertThat(new Uploader(driver, 0).commit(attempt, List.of(bottom, top)))
          .containsExactly(1, 2, 3);
    }
    assertThat(bed.files("w2", ".part"))
        .filteredOn(path -> path.toString().contains(bed.contract(job).id()))
        .hasSize(3);
    assertThat(longs(bed.collect(job, 60).outcome().as(Matrix.class))).isDeepEqualTo(product(A, B));
  }

  private static SentPart send(
      String job, String attempt, int firstRow, int count, Set<Integer> workers) {
    try (Session executor = bed.session("a", job, 60)) {
      return new Uploader(executor, 0)
          .send(attempt, rows(job, firstRow, count), secret(job, A), workers);
    }
  }

  private static List<ShareRange> rows(String job, int firstRow, int count) {
    return List.of(Uploader.range(bed.contract(job).plan().sharingsOf(0).get(0), firstRow, count));
  }

  private static Secret secret(String job, long[][] cells) {
    return StoredTable.read(
        new MatrixTable("A", Matrix.of(cells), false),
        bed.contract(job).job().declarations().get(0));
  }

  @Test
  void jobFilesThatDifferAreRefusedByPartyAndSettingButASourceMayReviseItsOwn() {
    String lower = job("differs", BGW, A, B);
    String higher = lower.replace("z = 1", "z = 2");
    bed.submit(lower, A);
    assertThatThrownBy(() -> bed.party("b").submit(Job.parse(higher), "B", Matrix.of(B)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll(
            "a submitted", "z is 2 in yours and 1 in theirs", "use the same file");
    bed.submit(higher, A, B);
    assertThat(longs(bed.collect(higher, 60).outcome().as(Matrix.class)))
        .isDeepEqualTo(product(A, B));
    assertThat(bed.data("w1").resolve(bed.contract(lower).id())).doesNotExist();
  }

  @Test
  void aValueBeyondItsBoundIsRefusedBeforeAnythingIsSent() {
    String job = job("bound", BGW, A, B).replace("1e6", "5");
    assertThatThrownBy(() -> bed.submit(job, A))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("row 1, column 1");
    assertThat(bed.data("w1").resolve(bed.contract(job).id())).doesNotExist();
  }

  @Test
  void ownersOfRowsTabulateTheLevelsThatAnyOfThemListsAndNoOther() {
    Job job =
        Job.parse(
            """
            version = 2
            name = 'wards'
            stats = 'table'
            by = ['ward']
            split = 'rows'
            missing = 'drop'
            min-count = 2
            z = 1
            inputs.A = {source = 'a', rows = 9, columns = ['ward', 'pay'], bound = 9, levels.ward = ['e', 'n']}
            inputs.B = {source = 'b', rows = 9, columns = ['ward', 'pay'], bound = 9, levels.ward = ['n', 's']}
            """);
    assertThatThrownBy(
            () -> bed.party("a").submit(job, "A", Matrix.ofCells(new Object[][] {{"w", 1}})))
        .hasMessageContaining("none of the job's levels");
    bed.party("a").submit(job, "A", Matrix.ofCells(new Object[][] {{"e", 1}, {"n", 2}}));
    bed.party("b")
        .submit(job, "B", Matrix.ofCells(new Object[][] {{"n", 3}, {"s", 4}, {"s", Double.NaN}}));
    assertThat(bed.party("master").collectTable(job).cells())
        .map(cell -> cell.group() + " " + cell.summary().map(GroupTable.Summary::sum))
        .containsExactly(
            "{ward=e} Optional.empty", "{ward=n} Optional[{pay=5}]", "{ward=s} Optional.empty");
  }

  @Test
  void adviceOnCollectedStatisticsNamesNoFlag() {
    long[][] x = {{1, 7}, {2, 7}, {3, 7}, {5, 7}};
    String job = job("advice", "stats = 'correlation'; scheme = 'bgw'; z = 1", x);
    bed.submit(job, x);
    Statistics statistics = bed.party("master").collectStatistics(Job.parse(job));
    assertThatThrownBy(statistics::correlation)
        .hasMessageContaining("constant")
        .hasMessageNotContaining("--");
    assertThatThrownBy(() -> statistics.regress("1"))
        .hasMessageContaining("collinear")
        .hasMessageNotContaining("--");
  }

  @Test
  void aSourceOutsideAJobLearnsOnlyThatItsNameIsTaken() {
    String theirs = job("taken", BGW, A, B);
    bed.submit(theirs, A);
    Job own = Job.parse(theirs.replace("'a'", "'c'").replace("z = 1", "z = 2"));
    assertThatThrownBy(() -> bed.party("c").submit(own, "A", Matrix.of(A)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("is taken")
        .hasMessageNotContainingAny("theirs", "a submitted");
  }

  @Test
  void aWatchThatCameBeforeItsJobEndsIfTheJobDoesNotNameTheCaller() {
    String job = job("watched", BGW, A, B);
    JobRef ref =
        JobRef.newBuilder()
            .setId(bed.contract(job).id())
            .setText(job.replace("'b'", "'c'"))
            .build();
    Identity c = bed.identity("c");
    Signal signal = new Signal();
    Duration patience = Duration.ofSeconds(20);
    try (Links links = new Links(c)) {
      WorkerCall<JobRef> feed =
          links.call(c.cluster().named("w1"), WorkerGrpc.getWatchMethod(), ref, signal);
      Runnable awaitNews =
          () -> {
            while (feed.peek() == null && feed.failure(patience) == null) {
              signal.await();
            }
          };
      awaitNews.run();
      assertThat(feed.poll().getState().getCommitsList()).isEmpty();
      bed.submit(job, A, B);
      awaitNews.run();
      assertThat(feed.poll()).isNull();
      assertThat(feed.failure(patience).reason()).contains("neither the master nor a source");
    }
    assertThat(longs(bed.collect(job, 60).outcome().as(Matrix.class))).isDeepEqualTo(product(A, B));
  }
}
