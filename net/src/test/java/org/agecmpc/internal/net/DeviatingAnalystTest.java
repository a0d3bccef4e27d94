package org.agecmpc.internal.net;

import static org.agecmpc.internal.net.Study.input;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.Statistics;
import org.agecmpc.internal.dataset.OwnRows;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.client.Asker;
import org.agecmpc.internal.net.client.Ledgers;
import org.agecmpc.internal.net.client.OwnTable;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.ledger.Request;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.Decided;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.MasterMessage;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.Withdrawn;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.net.worker.Shelves;
import org.agecmpc.internal.sql.Answer;
import org.agecmpc.internal.stats.Analysis;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An analyst that skips its own checks, and calls for a round with any text. The first z workers
 * run whatever it asks.
 */
class DeviatingAnalystTest {
  private static final Object[][] ROWS = Study.rows(1, 0, 60);
  private static final Question CELLS = Study.compute("one", input("one", false, "y"));

  @TempDir Path directory;

  /** What came of a round: the bytes of all workers' answers, and their refusals. */
  record Got(int bytes, Set<String> refusals, int progressReports) {}

  private Study study(int z, int spares, String policy) throws IOException {
    Study study = new Study(directory, 2 * z + 1 + spares);
    study.publish("a", "one", "spares = " + spares, policy, ROWS);
    return study;
  }

  private static void corrupt(Study study, int z) {
    IntStream.rangeClosed(1, z).forEach(n -> Shelves.enforceNothing(study.bed.node("w" + n)));
  }

  static Got round(Study study, String caller, String id, String text, List<Integer> members) {
    return round(study, caller, id, worker -> text, members);
  }

  private static Got round(
      Study study, String caller, String id, IntFunction<String> text, List<Integer> members) {
    return round(study, caller, id, text, members, Texts.freshId());
  }

  static Got round(
      Study study,
      String caller,
      String id,
      IntFunction<String> text,
      List<Integer> members,
      String nonce) {
    Identity identity = study.bed.identity(caller);
    RoundRequest request =
        RoundRequest.newBuilder()
            .setJob(id)
            .setNonce(nonce)
            .addAllMembers(members)
            .setPatienceMillis(60_000)
            .setWholeShareRevision(WholeShareProtocol.REVISION)
            .build();
    try (RawCalls raw = new RawCalls(identity)) {
      List<WorkerCall<MasterMessage>> calls =
          members.stream()
              .map(
                  n ->
                      raw.links.open(
                          identity.cluster().workers().get(n),
                          WorkerGrpc.getConverseMethod(),
                          raw.signal))
              .toList();
      calls.forEach(
          call ->
              call.send(
                  MasterMessage.newBuilder()
                      .setRound(request.toBuilder().setQuery(text.apply(call.worker().index())))
                      .build()));
      int[] bytes = {0};
      int[] reports = {0};
      Set<String> refusals = new TreeSet<>();
      // Whoever goes on without the others has had some time for it by the end.
      Instant[] end = {Instant.MAX};
      Study.await(
          () -> {
            for (WorkerCall<MasterMessage> call : calls) {
              for (Reply reply = call.poll(); reply != null; reply = call.poll()) {
                bytes[0] += reply.getResidues().size();
                reports[0] += reply.hasProgress() ? 1 : 0;
              }
              Optional.ofNullable(call.failure(Duration.ofMinutes(1)))
                  .ifPresent(failure -> refusals.add(failure.reason()));
            }
            end[0] =
                refusals.isEmpty() || end[0].isBefore(Instant.MAX)
                    ? end[0]
                    : Instant.now().plusMillis(150);
            return Instant.now().isAfter(end[0]) || calls.stream().allMatch(WorkerCall::isDone);
          });
      return new Got(bytes[0], refusals, reports[0]);
    }
  }

  private static Got round(Study study, String caller, QueryFile query, int z) {
    return round(
        study, caller, query.id(), query.text(), IntStream.rangeClosed(0, 2 * z).boxed().toList());
  }

  private static void assertNothing(Got got, String why) {
    assertThat(got.bytes).isZero();
    assertThat(got.refusals).anyMatch(refusal -> refusal.contains(why));
  }

  private static QueryFile filed(Study study, Question question) {
    assertThatThrownBy(() -> study.ask(question)).hasMessageContaining("awaits the approval of a");
    return study.plan("master", question).file();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anApprovalHoldsForOneQueryOfOneAnalystOnOneVersionOfTheData(int z) throws IOException {
    try (Study study = study(z, 0, "")) {
      QueryFile approved = filed(study, Study.compute("one'*one", input("one", false, "y")));
      corrupt(study, z);
      assertNothing(round(study, "master", approved, z), "lacks the approval of a");
      assertThatThrownBy(() -> study.decide("b", approved.id(), true))
          .hasMessageContaining("no request");
      study.decide("a", approved.id(), true);

      QueryFile changed = new QueryFile("master", CELLS, approved.versions());
      List<Integer> all = IntStream.rangeClosed(0, 2 * z).boxed().toList();
      assertNothing(round(study, "master", changed, z), "lacks the approval of a");
      assertNothing(
          round(study, "master", approved.id(), changed.text(), all),
          "not the one that its id stands for");
      assertNothing(round(study, "other", approved, z), "may not ask in the name of");
      assertNothing(
          round(
              study, "other", new QueryFile("other", approved.question(), approved.versions()), z),
          "lacks the approval of a");
      assertNothing(
          round(study, "b", new QueryFile("b", approved.question(), approved.versions()), z),
          "only a master may ask");
      assertThat(round(study, "master", approved, z).bytes)
          .as("the approved query itself")
          .isPositive();

      study.decide("a", approved.id(), false);
      assertNothing(round(study, "master", approved, z), "a has denied");
      study.decide("a", approved.id(), true);
      study.publish("a", "one", "", "", Study.rows(2, 0, 60));
      assertNothing(round(study, "master", approved, z), "other versions");
      assertNothing(
          round(study, "master", study.plan("master", approved.question()).file(), z),
          "lacks the approval of a");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  @Tag("slow")
  void sqlGetsPastNoRuleOfAPolicy(int z) throws IOException {
    try (Study study = study(z, 0, "allow = ['tables']; min-count = 10; with = ['two']")) {
      study.publish("b", "two", "", "allow = ['fits']; with = ['one']", ROWS);
      study.publish("c", "three", "", "allow = ['tables']; with = ['one']", ROWS);
      corrupt(study, z);
      BiFunction<String, OptionalInt, QueryFile> file =
          (sql, minCount) -> study.plan("master", SqlOnDatasetsTest.question(sql, minCount)).file();
      OptionalInt usual = OptionalInt.empty();
      assertNothing(
          round(study, "master", file.apply("SELECT sum(y) FROM one", OptionalInt.of(9)), z),
          "min-count = 10");
      assertNothing(
          round(study, "master", file.apply("SELECT sum(y) FROM two", usual), z),
          "lacks the approval of b");
      assertNothing(
          round(
              study,
              "master",
              file.apply("SELECT count(*) FROM one JOIN three USING (id)", usual),
              z),
          "lacks the approval of a");

      List<Integer> all = IntStream.rangeClosed(0, 2 * z).boxed().toList();
      QueryFile sum = file.apply("SELECT sum(y) FROM one", usual);
      QueryFile union =
          file.apply("SELECT sum(y) FROM (SELECT y FROM one UNION ALL SELECT y FROM three)", usual);
      Map.of(
              sum.text().replace("sum(y)", "max(y)"), "takes a minimum count of 1",
              sum.text().replace("sum(y)", "y"), "must aggregate",
              union
                      .text()
                      .replace("dataset = \"three\"", "dataset = \"one\"")
                      .replace(union.versions().get(1), union.versions().get(0)),
                  "the whole data sets that it names")
          .forEach(
              (text, why) ->
                  assertNothing(round(study, "master", QueryFile.idOf(text), text, all), why));

      // Its own minimum is 5, and a table below itself has no more people.
      long few =
          Stream.of(ROWS)
              .filter(
                  row ->
                      row[3].equals("low")
                          && row[4].equals("yes")
                          && ((BigDecimal) row[2]).intValue() < 800)
              .count();
      assertThat(few).isBetween(5L, 9L);
      String twice =
          "SELECT count(*) FROM (SELECT * FROM one UNION ALL SELECT * FROM one) WHERE g = 'low' AND f AND y < 800";
      assertThat(study.ask(SqlOnDatasetsTest.question(twice, usual)).as(Answer.class).rows())
          .containsExactly(List.of(Optional.empty()));
      assertThat(round(study, "master", sum, z).bytes).isPositive();
    }
  }

  @Test
  void nobodyRecordsInAnOwnersName() throws IOException {
    try (Study study = study(1, 0, "")) {
      QueryFile query = filed(study, CELLS);
      Publication publication = study.plan("master", CELLS).datasets().get(0).latest();
      Publication laxer =
          new Publication(
              Study.file("one", "a", "", Study.COLUMNS, "expressions = ['one']"),
              "a",
              60,
              false,
              Long.MAX_VALUE / 4,
              publication.nonce(),
              1,
              publication.workers());
      LedgerEntry approval =
          LedgerEntry.newBuilder()
              .setDecided(
                  Decided.newBuilder()
                      .setQuery(query.id())
                      .setSource("a")
                      .setApproved(true)
                      .setSerial(1))
              .build();
      LedgerEntry policy = LedgerEntry.newBuilder().setPublished(laxer.entry("")).build();
      LedgerEntry withdrawal =
          LedgerEntry.newBuilder()
              .setWithdrawn(
                  Withdrawn.newBuilder().setDataset("one").setSource("a").setSerial(Long.MAX_VALUE))
              .build();
      for (String party : List.of("master", "b", "w2")) {
        try (RawCalls raw = new RawCalls(study.bed.identity(party))) {
          List.of(approval, policy, withdrawal)
              .forEach(entry -> raw.refusal(WorkerGrpc.getRecordMethod(), entry));
          assertThat(
                  raw.refusal(
                      WorkerGrpc.getAskMethod(), JobRef.newBuilder().setText(query.text()).build()))
              .matches(party.equals("master") ? "" : ".*only a master.*");
        }
      }
      assertThat(
              Shelves.<Boolean>look(
                  study.bed.node("w1"),
                  ledger ->
                      ledger.decision(query.id(), "a").isEmpty()
                          && Query.datasetsOf(query, ledger.catalog()).isPresent()))
          .isTrue();
      assertThatThrownBy(() -> study.publish("b", "one", "", Study.OPEN, ROWS))
          .hasMessageContaining("belongs to the sources a");
    }
  }

  @Test
  void whatAPolicyAllowsIsNoMoreThanItSays() throws IOException {
    try (Study study =
        study(
            1,
            0,
            "analysts = ['master']; allow = ['tables']; min-count = 10; expressions = [\"one'*one\"]")) {
      study.publish("b", "two", "", "allow = ['tables']; with = ['one']", ROWS);
      Analysis groups = Analysis.of(Analysis.Kind.TABLE, Split.COLUMNS, 1).withGroups(List.of("g"));
      Question table = Study.stats(groups, input("one", false, "g", "y"));
      corrupt(study, 1);
      BiFunction<String, Question, Got> ask =
          (analyst, question) -> round(study, analyst, study.plan(analyst, question).file(), 1);

      assertNothing(ask.apply("other", table), "analysts = [\"master\"]");
      assertNothing(
          ask.apply("master", new Question(table.inputs(), table.task(), false, OptionalInt.of(9))),
          "min-count = 10");
      assertNothing(
          ask.apply("master", Study.covariance(input("one", false, "y"))),
          "lacks the approval of a");
      assertNothing(ask.apply("master", CELLS), "lacks the approval of a");
      assertNothing(
          ask.apply("master", Study.compute("one'*one", input("one", false, "y"))),
          "lacks the approval of a");
      assertNothing(
          ask.apply(
              "master", Study.stats(groups, input("one", true, "y"), input("two", true, "g"))),
          "lacks the approval of a");
      assertThat(ask.apply("master", table).bytes).isPositive();
      assertThat(study.plan("master", table).lowered().minimums().rows()).isEqualTo(10);
      assertThat(
              study.as("a", clerk -> new Requests(clerk).ledger("one")).stream()
                  .map(Request::refusal))
          .anyMatch(rule -> rule.contains("min-count = 10"));
    }
  }

  @Test
  void aTableOfItsOwnNeedsApprovalAndThatHoldsForNoOtherRows() throws IOException {
    DatasetFile mine = Study.file("mine", "master", "", Study.COLUMNS, "");
    Question question = Study.covariance(input("one", true, "y"), input("mine", true, "y"));
    try (Study study = study(1, 0, Study.OPEN);
        OwnRows rows = Study.read(mine, Study.rows(2, 0, 30));
        OwnRows others = Study.read(mine, Study.rows(3, 0, 30))) {
      Function<OwnRows, Query> ask =
          own ->
              study.as(
                  "master",
                  clerk ->
                      new Asker(
                              clerk,
                              question,
                              Map.of(
                                  "mine",
                                  new OwnTable(mine.schema(), own, own.equals(rows) ? "1" : "2")))
                          .ask(false)
                          .query());
      assertThatThrownBy(() -> ask.apply(rows)).hasMessageContaining("awaits the approval of a");
      Query first = study.as("a", clerk -> new Requests(clerk).open()).get(0).query();
      study.decide("a", first.id(), true);
      assertThatThrownBy(() -> ask.apply(others)).hasMessageContaining("awaits the approval of a");
      assertThat(ask.apply(rows).id()).isEqualTo(first.id());

      corrupt(study, 1);
      assertNothing(
          round(
              study,
              "other",
              new QueryFile("other", first.file().question(), first.file().versions()),
              1),
          "only its own queries");
      study.publish("master", first.datasets().get(1).latest().file(), Study.rows(3, 0, 30), false);
      assertNothing(round(study, "master", first.file(), 1), "other versions");
      List<Dataset> swapped =
          study.as(
              "master",
              clerk -> {
                Ledgers ledgers = clerk.read(List.of(), false);
                return first.file().datasets().stream()
                    .map(name -> clerk.require(ledgers, name))
                    .toList();
              });
      assertNothing(
          round(study, "master", Query.of("master", first.file().question(), swapped).file(), 1),
          "lacks the approval of a");
      assertThatThrownBy(() -> study.publish("master", mine, ROWS, false))
          .hasMessageContaining("only a source may publish");
    }
  }

  /** As many different queries as there are numbers. */
  private static Question numbered(int number) {
    Question question = Study.covariance(input("one", false, "y"));
    return new Question(question.inputs(), question.task(), false, OptionalInt.of(5 + number));
  }

  @Test
  void theCountOfQueriesHoldsForParallelRequestsAndAcrossRestarts() throws Exception {
    try (Study study = study(1, 0, Study.OPEN + "; queries = 3")) {
      List<CompletableFuture<Boolean>> asks =
          IntStream.range(0, 6)
              .mapToObj(
                  number ->
                      CompletableFuture.supplyAsync(
                              () -> study.ask(numbered(number)), task -> new Thread(task).start())
                          .handle(
                              (outcome, failure) -> {
                                assertThat(
                                        failure == null
                                            || failure.getMessage().contains("queries = 3"))
                                    .as(String.valueOf(failure))
                                    .isTrue();
                                return failure == null;
                              }))
              .toList();
      List<Integer> answered =
          IntStream.range(0, 6).filter(number -> asks.get(number).join()).boxed().toList();
      assertThat(answered).hasSize(3);

      study.bed.startAll();
      study.ask(numbered(answered.get(0)));
      corrupt(study, 1);
      assertNothing(
          round(study, "master", study.plan("master", numbered(9)).file(), 1), "queries = 3");
      study.publish("a", "one", "", Study.OPEN + "; queries = 3", ROWS);
      assertNothing(
          round(study, "master", study.plan("master", numbered(answered.get(0))).file(), 1),
          "queries = 3");
    }
  }

  @Test
  void leavingOutEachWorkerInTurnGainsNoQuery() throws IOException {
    try (Study study = study(1, 1, Study.OPEN + "; queries = 3")) {
      List<Got> got = new ArrayList<>();
      for (int absent = 0; absent < 4; absent++) {
        QueryFile query = study.plan("master", numbered(absent)).file();
        List<Integer> members = new ArrayList<>(List.of(0, 1, 2, 3));
        members.remove(absent);
        got.add(round(study, "master", query.id(), query.text(), members));
      }
      assertThat(got.subList(0, 3)).allMatch(one -> one.bytes > 0);
      assertNothing(got.get(3), "queries = 3");
    }
  }

  @Test
  void aRoundThatReleasedNothingCostsNothing() throws IOException {
    try (Study study = study(1, 0, Study.OPEN + "; queries = 1")) {
      QueryFile query = study.plan("master", numbered(0)).file();
      // The third member is never called, so the others wait until the master leaves.
      assertNothing(
          round(study, "master", query.id(), query.text(), List.of(0, 1)), "members do not suit");
      try (RawCalls raw = new RawCalls(study.bed.identity("master"))) {
        RoundRequest request =
            RoundRequest.newBuilder()
                .setJob(query.id())
                .setQuery(query.text())
                .addAllMembers(List.of(0, 1, 2))
                .setPatienceMillis(60_000)
                .build();
        raw.open(WorkerGrpc.getConverseMethod())
            .send(MasterMessage.newBuilder().setRound(request).build());
        Study.await(() -> Shelves.rounds(study.bed.node("w1")) == 1);
      }
      assertThat(study.ask(numbered(1)).as(Statistics.class).count()).isEqualTo(60);
    }
  }

  @Test
  void aJoinIsChargedBeforeAnyWorkerSeesWhichKeysMatch() throws IOException {
    try (Study study = study(1, 0, Study.OPEN + "; queries = 1")) {
      study.publish("b", "two", "", Study.OPEN, ROWS);
      QueryFile query =
          study
              .plan("master", Study.covariance(input("one", true, "y"), input("two", true, "y")))
              .file();
      // The round ends when a worker comes to its keys.
      for (String worker : List.of("w1", "w2", "w3")) {
        for (Path part : study.bed.files(worker, ".part")) {
          Files.write(part, new byte[0]);
        }
      }
      assertNothing(round(study, "master", query, 1), "damaged");
      Study.await(
          () -> Shelves.look(study.bed.node("w1"), ledger -> ledger.queriesOf("one", "a") == 1));
    }
  }

  @Test
  void nothingIsGivenAfterAWithdrawalOrPastTheLastDay() throws IOException {
    try (Study study = study(1, 0, Study.OPEN)) {
      study.publish("b", "two", "", Study.OPEN + "; expires = 2999-01-01", ROWS);
      Question both = Study.covariance(input("one", true, "y"), input("two", true, "y"));
      QueryFile joined = study.plan("master", both).file();
      QueryFile alone = study.plan("master", numbered(0)).file();
      study.bed.nodes().forEach(node -> Shelves.travel(node, LocalDate.of(2999, 1, 1)));
      study.ask(both);
      study.ask(numbered(0));
      study.awaitIdle();
      corrupt(study, 1);

      List.of("w2", "w3")
          .forEach(name -> Shelves.travel(study.bed.node(name), LocalDate.of(2999, 1, 2)));
      assertNothing(round(study, "master", joined, 1), "other versions");
      assertThatThrownBy(() -> study.ask(both))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("two was withdrawn or has expired");
      assertThat(study.bed.files("w2", ".part"))
          .as("one's shares, and the answer about them alone")
          .hasSize(2);

      assertThat(study.<Boolean>as("a", clerk -> new Publisher(clerk).withdraw("one"))).isTrue();
      assertNothing(round(study, "master", alone, 1), "other versions");
      assertThat(study.bed.files("w2", ".part")).isEmpty();
      assertThat(study.<List<Request>>as("a", clerk -> new Requests(clerk).ledger("one")))
          .hasSize(2)
          .allMatch(Request::isAnswered);
    }
  }

  @Test
  @Tag("slow")
  void aHelperCannotBeMadeToMultiplyByAnotherModelThanTheCommitteeAdmitted() throws IOException {
    try (Study study = new Study(directory, 4)) {
      String columns =
          "[columns]; p = { type = 'number', bound = 9 }; q = { type = 'number', bound = 9 }";
      String listed = "expressions = ['x*open']; with = ['x', 'open']";
      Object[][] cells = {{1, 2}, {3, 4}};
      study.publish("a", Study.file("x", "a", "", columns, listed), cells, false);
      study.publish("a", Study.file("open", "a", "s = 2", columns, listed), cells, false);
      study.publish("b", Study.file("closed", "b", "s = 2", columns, ""), cells, false);
      QueryFile open =
          study
              .plan("master", Study.compute("x*open", input("x", false), input("open", false)))
              .file();
      QueryFile closed =
          study
              .plan("master", Study.compute("x*closed", input("x", false), input("closed", false)))
              .file();
      List<Integer> all = List.of(0, 1, 2, 3);

      assertNothing(
          round(study, "master", closed.id(), closed.text(), all), "lacks the approval of");
      assertNothing(
          round(study, "master", open.id(), worker -> (worker < 3 ? open : closed).text(), all),
          "not the one that its id stands for");
      assertThat(round(study, "master", open.id(), open.text(), all).bytes).isPositive();
    }
  }
}
