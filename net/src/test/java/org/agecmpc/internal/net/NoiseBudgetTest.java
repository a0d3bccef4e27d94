package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.client.ClusterStatus;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Request;
import org.agecmpc.internal.net.wire.Load;
import org.agecmpc.internal.net.worker.Shelves;
import org.agecmpc.net.Datasets;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A policy's epsilon on real workers. The noise of a sum is so wide that no two draws are equal.
 */
class NoiseBudgetTest {
  private static final Object[][] ROWS = Study.rows(1, 0, 40);
  private static final String POLICY = Study.OPEN + "; min-count = 1; epsilon = 1";
  private static final String SUMS = "SELECT g, sum(y) FROM one GROUP BY g";
  private static final Options ANY = Options.defaults().withMinCount(1);

  private static final String TWO_KEYS =
      "[[keys]]; columns = ['id']; [[keys]]; columns = ['site']; rows-per-value = 2; [columns]; id = { type = 'key' }; site = { type = 'key' }";

  @TempDir Path directory;

  private static Datasets as(Study study, String party) {
    return study.bed.party(party).datasets();
  }

  private static List<List<Object>> ask(Study study, String sql, double epsilon) {
    return as(study, "master").query(sql, epsilon, ANY).rows();
  }

  /** As an analyst sees it who may read none of the queries. */
  private static BigDecimal left(Study study) {
    return as(study, "other").list().get(0).epsilonLeft().orElseThrow();
  }

  private Study published(int z, int spares) throws IOException {
    Study study = new Study(directory, 2 * z + 1 + spares);
    study.publish("a", "one", "z = " + z + "; spares = " + spares, POLICY, ROWS);
    return study;
  }

  private static BigDecimal difference(IntFunction<List<List<Object>>> query) {
    return ((BigDecimal) query.apply(0).get(0).get(0))
        .subtract((BigDecimal) query.apply(1).get(0).get(0));
  }

  @Test
  void twoQueriesReadAPersonsValueUnderAllowAndNotUnderEpsilon() throws IOException {
    Object[] target = Arrays.stream(ROWS).filter(row -> row[1] != null).findFirst().orElseThrow();
    List<String> attack =
        List.of(
            "SELECT sum(y) FROM one",
            "SELECT sum(y) FROM one WHERE x IS NULL OR x <> " + target[1]);
    try (Study study = new Study(directory, 3)) {
      study.publish("a", "one", "", Study.OPEN, ROWS);
      Datasets analyst = as(study, "master");
      assertThat(difference(at -> analyst.query(attack.get(at), Options.defaults()).rows()))
          .isEqualByComparingTo((BigDecimal) target[2]);

      study.publish("a", "one", "", POLICY, ROWS);
      assertThatThrownBy(() -> analyst.query(attack.get(0), ANY))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("awaits the approval of a");
      assertThatThrownBy(() -> study.ask(Study.covariance(Study.input("one", false, "x", "y"))))
          .hasMessageContaining("awaits the approval of a");
      assertThat(difference(at -> ask(study, attack.get(at), 0.002)))
          .isNotEqualByComparingTo((BigDecimal) target[2]);
      assertThatThrownBy(() -> ask(study, attack.get(0), 0.997))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("epsilon = 1, of which 0.996 is left");
      assertThat(left(study)).isEqualTo("0.996");
      ask(study, attack.get(0), 0.996);
      assertThat(left(study)).isEqualTo("0");
    }
  }

  @Test
  @Tag("slow")
  void aListedExpressionNeedsApprovalUnderEpsilon() throws IOException {
    String columns =
        "[[keys]]; columns = ['id']; [columns]; id = { type = 'key' }; v = { type = 'number', bound = 9 }";
    String listed = "expressions = [\"one'*two\"]; with = ['one', 'two']; min-count = 1";
    Object[][] rows = {{"p", 1}, {"q", 2}};
    try (Study study = new Study(directory, 3)) {
      study.publish(
          "a", Study.file("one", "a", "", columns, listed + "; epsilon = 1"), rows, false);
      study.publish("b", Study.file("two", "b", "", columns, listed), rows, false);
      assertThatThrownBy(
              () ->
                  study.ask(
                      Study.compute(
                          "one'*two", Study.input("one", true), Study.input("two", true))))
          .hasMessageContaining("awaits the approval of a;");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"epsilon = 0", "epsilon = 1e9", "epsilon = 'x'", "epsilon = 1; rows-per-key = 0"})
  void aBadBudgetIsRefused(String policy) {
    assertThatThrownBy(() -> Study.file("one", "a", "", Study.COLUMNS, policy))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching(".*(epsilon|rows-per-key) must.*");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aRepeatGetsTheSameAnswerForFreeWhicheverWorkersRun(int z) throws IOException {
    try (Study study = published(z, z)) {
      List<String> last =
          IntStream.rangeClosed(2 * z + 2, 3 * z + 1).mapToObj(n -> "w" + n).toList();
      last.forEach(study.bed::stop);
      List<List<Object>> first = ask(study, SUMS, 1);
      last.forEach(study.bed::start);
      IntStream.rangeClosed(1, z).forEach(n -> study.bed.stop("w" + n));
      study.bed.start("w" + (z + 1));
      assertThat(ask(study, SUMS, 1)).isEqualTo(first);
      assertThat(left(study)).isEqualTo("0");
      assertThatThrownBy(() -> ask(study, SUMS, 0.001)).hasMessageContaining("0 is left");
    }
  }

  @Test
  void anAnswerThatWasLostIsNotDrawnAgain() throws IOException {
    try (Study study = published(1, 0)) {
      List<List<Object>> first = ask(study, SUMS, 0.25);
      forget(study, "w1");
      assertThat(ask(study, SUMS, 0.25)).isEqualTo(first);
      forget(study, "w2");
      assertThatThrownBy(() -> ask(study, SUMS, 0.25))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("one charge buys no second noise");
      assertThat(ask(study, SUMS, 0.251)).isNotEqualTo(first);
      assertThat(left(study)).isEqualTo("0.499");
      assertThat(as(study, "a").ledger("one"))
          .extracting(query -> query.epsilon().toString())
          .containsExactlyInAnyOrder("0.25", "0.251");
    }
  }

  @Test
  @Tag("slow")
  void aRoundThatIsSentAgainDrawsNoSecondNoise() throws IOException {
    try (Study study = published(1, 0)) {
      QueryFile query = plan(study, "0.5");
      String nonce = Texts.freshId();
      Supplier<DeviatingAnalystTest.Got> round =
          () ->
              DeviatingAnalystTest.round(
                  study, "master", query.id(), any -> query.text(), List.of(0, 1, 2), nonce);
      assertThat(round.get().bytes()).isPositive();
      for (String worker : List.of("w1", "w2", "w3")) {
        forget(study, worker);
      }
      assertThatThrownBy(() -> ask(study, SUMS, 1)).hasMessageContaining("0.5 is left");
      DeviatingAnalystTest.Got again = round.get();
      assertThat(again.bytes()).isZero();
      assertThat(again.refusals()).anyMatch(why -> why.contains("no second noise"));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void zWorkersThatEnforceNothingGetNoAnswerPastTheBudget(int z) throws IOException {
    try (Study study = published(z, z)) {
      ask(study, SUMS, 0.6);
      // The spares missed the charge, so only one member of this round minds it.
      IntStream.rangeClosed(z + 2, 2 * z + 1)
          .forEach(n -> Shelves.enforceNothing(study.bed.node("w" + n)));
      QueryFile query = plan(study, "0.5");
      DeviatingAnalystTest.Got got =
          DeviatingAnalystTest.round(
              study,
              "master",
              query.id(),
              query.text(),
              IntStream.rangeClosed(z, 3 * z).boxed().toList());
      assertThat(got.bytes()).isZero();
      assertThat(got.refusals()).anyMatch(why -> why.contains("0.4 is left"));
    }
  }

  /** The last worker is called late, so the first would have had time to report. */
  @Test
  @Tag("slow")
  void theAnalystHearsNothingOfARoundsProgress() throws IOException {
    try (Study study = published(1, 0)) {
      QueryFile query = plan(study, "0.5");
      IntFunction<String> late =
          worker -> {
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(worker == 2 ? 800 : 0));
            return query.text();
          };
      DeviatingAnalystTest.Got got =
          DeviatingAnalystTest.round(
              study, "master", query.id(), late, List.of(0, 1, 2), Texts.freshId());
      assertThat(got.bytes()).isPositive();
      assertThat(got.progressReports()).isZero();
    }
  }

  private static QueryFile plan(Study study, String epsilon) {
    return study
        .plan(
            "master",
            Question.of(Task.Query.of(SUMS, Optional.of(epsilon)), Set.of(), OptionalInt.empty()))
        .file();
  }

  /** In the end no worker has the disk that it paid on. */
  @Test
  @Tag("slow")
  void restoringRefillsNoBudgetAndDrawsNoSecondNoise() throws IOException {
    try (Study study = published(1, 0)) {
      List<List<Object>> first = ask(study, SUMS, 0.6);
      restore(study, "w1");
      assertThat(ask(study, SUMS, 0.6)).isEqualTo(first);
      restore(study, "w2");
      restore(study, "w3");
      assertThat(left(study)).isEqualTo("0.4");
      assertThatThrownBy(() -> ask(study, SUMS, 0.6)).hasMessageContaining("no second noise");
      assertThatThrownBy(() -> ask(study, SUMS, 0.5)).hasMessageContaining("0.4 is left");
    }
  }

  private static void restore(Study study, String worker) throws IOException {
    study.awaitIdle();
    study.bed.stop(worker);
    MoreFiles.deleteRecursively(study.bed.data(worker), RecursiveDeleteOption.ALLOW_INSECURE);
    study.bed.restore(worker, Duration.ofSeconds(60));
  }

  /** Without a budget, nothing stops an analyst from asking with next to no noise. */
  @Test
  @Tag("slow")
  void noiseIsNoWayRoundTheMinimumOfAnOwnerWithoutABudget() throws IOException {
    String single = "SELECT sum(CASE WHEN y > 990 THEN y ELSE 0 END) FROM one";
    try (Study study = new Study(directory, 3)) {
      study.publish("a", "one", "", Study.OPEN, ROWS);
      study.publish(
          "b",
          Study.file("two", "b", "", TWO_KEYS, Study.OPEN + "; epsilon = 100"),
          new Object[][] {{"i", "p1"}},
          false);
      Datasets analyst = as(study, "master");
      for (String sql :
          List.of(single, "SELECT sum(one.y) FROM two LEFT JOIN one ON one.id = two.site")) {
        assertThatThrownBy(() -> analyst.query(sql, 100, Options.defaults()))
            .hasMessageContaining("awaits the approval of a;");
      }
      assertThat(
              analyst
                  .query("SELECT count(*) FROM one", 100, Options.defaults())
                  .rows()
                  .get(0)
                  .get(0))
          .isEqualTo(new BigDecimal(40));
    }
  }

  @Test
  void norIsACountOfAnotherKeyThanThePeoples() throws IOException {
    String visits =
        "[[keys]]; columns = ['id']; rows-per-value = 6; [[keys]]; columns = ['doctor']; [columns]; id = { type = 'key' }; doctor = { type = 'key' }";
    Object[][] ofOnePatient =
        IntStream.range(0, 6).mapToObj(n -> new Object[] {"p", "d" + n}).toArray(Object[][]::new);
    try (Study study = new Study(directory, 3)) {
      study.publish("a", Study.file("one", "a", "", visits, Study.OPEN), ofOnePatient, false);
      Datasets analyst = as(study, "master");
      assertThatThrownBy(
              () ->
                  analyst.query("SELECT count(DISTINCT doctor) FROM one", 100, Options.defaults()))
          .hasMessageContaining("awaits the approval of a;");
      assertThat(
              analyst.query("SELECT count(DISTINCT id) FROM one", 100, Options.defaults()).rows())
          .allMatch(row -> row.get(0) == null);
    }
  }

  /** A cap of one row for each doctor does not make six doctors six patients. */
  @Test
  @Tag("slow")
  void norIsAnotherTablesCapOnSuchAKey() throws IOException {
    String visits =
        "[[keys]]; columns = ['id']; rows-per-value = 6; [[keys]]; columns = ['doctor']; rows-per-value = 2; [columns]; id = { type = 'key' }; doctor = { type = 'key' }; cost = { type = 'number', bound = 9 }";
    String bills =
        "[[keys]]; columns = ['doctor']; rows-per-value = 4; [columns]; doctor = { type = 'key' }; cost = { type = 'number', bound = 9 }";
    Object[][] ofOnePatient =
        IntStream.range(0, 6)
            .mapToObj(n -> new Object[] {"p", "d" + n, 7})
            .toArray(Object[][]::new);
    try (Study study = new Study(directory, 3)) {
      study.publish("a", Study.file("one", "a", "", visits, Study.OPEN), ofOnePatient, false);
      study.publish(
          "b",
          Study.file("two", "b", "", bills, Study.OPEN + "; epsilon = 100; rows-per-key = 1"),
          new Object[][] {{"e", 0}},
          false);
      String sql =
          "SELECT avg(cost) FROM (SELECT doctor, max(cost) AS cost FROM one GROUP BY doctor UNION ALL SELECT doctor, cost FROM two) WHERE cost > 0";
      assertThatThrownBy(() -> as(study, "master").query(sql, 100, Options.defaults()))
          .hasMessageContaining("awaits the approval of a;");
    }
  }

  /** At z = 3, three spares would let a round go without any worker that knows of the charge. */
  @Test
  @Tag("slow")
  void publishingOnOtherWorkersRefillsNoBudget() throws IOException {
    try (Study study = new Study(directory, 10)) {
      study.publish("a", "one", "z = 1", POLICY, ROWS);
      ask(study, SUMS, 1);
      study.publish("a", "unspent", "z = 2", POLICY, ROWS);
      study.publish("a", "unspent", "z = 1", POLICY, ROWS);
      for (String top : List.of("z = 3; spares = 3", "z = 1; spares = 1")) {
        assertThatThrownBy(() -> study.publish("a", "one", top, POLICY, ROWS))
            .isInstanceOf(RefusedException.class)
            .hasMessageContaining("under z = 1 and spares = 0");
      }
      study.publish("a", "one", "z = 1", POLICY, ROWS);
      assertThatThrownBy(() -> ask(study, SUMS, 0.001)).hasMessageContaining("0 is left");
    }
  }

  private static void forget(Study study, String worker) throws IOException {
    study.awaitIdle();
    study.bed.stop(worker);
    for (Path label : study.bed.files(worker, ".label")) {
      Files.delete(label);
    }
    study.bed.start(worker);
  }

  /** The worker goes as soon as it has kept its shares, so before, in or just after the charge. */
  @Test
  @Tag("slow")
  void aWorkerThatIsKilledAroundTheChargeCostsNoSecondOne() throws IOException {
    try (Study study = published(1, 1)) {
      for (int round = 1; round <= 3; round++) {
        String worker = "w" + round;
        double epsilon = round / 10.0;
        long before = Shelves.keptBytes(study.bed.node(worker));
        CompletableFuture<List<List<Object>>> asked =
            CompletableFuture.supplyAsync(() -> ask(study, SUMS, epsilon));
        while (Shelves.keptBytes(study.bed.node(worker)) == before && !asked.isDone()) {
          LockSupport.parkNanos(50_000);
        }
        study.bed.stop(worker);
        List<List<Object>> answer = asked.join();
        study.bed.start(worker);
        assertThat(ask(study, SUMS, epsilon)).isEqualTo(answer);
      }
      assertThat(left(study)).isEqualTo("0.4");
      assertThat(study.bed.nodes())
          .flatMap(
              node ->
                  Shelves.look(
                      node, ledger -> ledger.requests().stream().map(Request::noises).toList()))
          .allMatch(stamps -> stamps.size() <= 1);
    }
  }

  private static List<List<List<Object>>> together(
      int count, IntFunction<List<List<Object>>> query) {
    List<CompletableFuture<Optional<List<List<Object>>>>> asked = new ArrayList<>();
    for (int at = 0; at < count; at++) {
      int number = at;
      asked.add(
          CompletableFuture.supplyAsync(
              () -> {
                try {
                  return Optional.of(query.apply(number));
                } catch (RefusedException refusal) {
                  assertThat(refusal).hasMessageContaining("is left");
                  return Optional.empty();
                }
              },
              task -> new Thread(task).start()));
    }
    return asked.stream().flatMap(one -> one.join().stream()).toList();
  }

  @Test
  @Tag("slow")
  void parallelQueriesShareOneAnswerOrOneBudget() throws IOException {
    try (Study study = published(1, 0)) {
      List<List<List<Object>>> same = together(3, at -> ask(study, SUMS, 0.2));
      assertThat(same).hasSize(3).containsOnly(same.get(0));
      assertThat(together(4, at -> ask(study, SUMS + " LIMIT " + (at + 1), 0.3))).hasSize(2);
      assertThat(left(study)).isEqualTo("0.2");
    }
  }

  /** Each worker misses a charge, and knows of it only from the others of its round. */
  @Test
  @Tag("slow")
  void neitherSparesNorPublishingAgainRefillABudget() throws IOException {
    try (Study study = published(1, 1)) {
      study.bed.stop("w1");
      ask(study, SUMS, 0.6);
      study.bed.start("w1");
      as(study, "a").withdraw("one");
      study.publish("a", "one", "spares = 1", POLICY, ROWS);
      study.bed.stop("w2");
      study.bed.start("w3");
      assertThatThrownBy(() -> ask(study, SUMS, 0.6)).hasMessageContaining("0.4 is left");
      study.publish("a", "one", "spares = 1", POLICY.replace("epsilon = 1", "epsilon = 1.2"), ROWS);
      ask(study, SUMS, 0.6);
      assertThat(left(study)).isEqualTo("0");
    }
  }

  /**
   * The appended rows repeat keys that the schema calls unique, which an exact query would tell.
   */
  @Test
  @Tag("slow")
  void aJoinChargesEachOwnerAndTellsTheAnalystNothingExact() throws IOException {
    String policy = Study.OPEN + "; min-count = 1; epsilon = 100; rows-per-key = 1";
    try (Study study = new Study(directory, 3)) {
      study.publish("a", "one", "", policy, ROWS);
      study.publish("a", Study.file("one", "a", "", Study.COLUMNS, policy), ROWS, true);
      study.publish("b", "two", "", policy, Study.rows(2, 15, 40));
      List<Long> disks = disks(study);
      assertThat(ask(study, "SELECT count(*) FROM one JOIN two USING (id)", 99).get(0).get(0))
          .isEqualTo(new BigDecimal(25));
      assertThat(as(study, "other").list())
          .extracting(one -> one.epsilonLeft().orElseThrow())
          .containsExactly(BigDecimal.ONE, BigDecimal.ONE);
      assertThat(disks(study)).isEqualTo(disks);
    }
  }

  /** Counting people after a join on another key opens a tag for each row that matched. */
  @Test
  @Tag("slow")
  void whatAWorkerKeepsOfAQueryWithNoiseDoesNotTellHowManyRowsMatch() throws IOException {
    String sql = "SELECT count(*) FROM one a JOIN two ON two.id = a.site JOIN one b ON b.id = a.id";
    List<Long> kept = new ArrayList<>();
    try (Study study = new Study(directory, 3)) {
      study.publish("b", "two", "", POLICY, ROWS);
      for (String site : List.of("p", "q")) {
        Object[][] rows =
            IntStream.range(0, 30)
                .mapToObj(at -> new Object[] {"i" + at, site + at})
                .toArray(Object[][]::new);
        study.publish("a", Study.file("one", "a", "", TWO_KEYS, POLICY), rows, false);
        ask(study, sql, 0.1);
        study.awaitIdle();
        kept.add(Shelves.keptBytes(study.bed.node("w1")));
      }
    }
    assertThat(kept.get(0)).isPositive().isEqualTo(kept.get(1));
  }

  private static List<Long> disks(Study study) {
    return ClusterStatus.take(study.bed.identity("master"), Duration.ofSeconds(60))
        .answering()
        .values()
        .stream()
        .map(Load::getSpooledBytes)
        .toList();
  }
}
