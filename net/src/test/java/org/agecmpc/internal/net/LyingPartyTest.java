package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.dataset.OwnRows;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.net.client.Asker;
import org.agecmpc.internal.net.client.OwnTable;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.wire.Decided;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Withdrawn;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.net.worker.Shelves;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a source or a worker on the analyst's side can do to an honest party's commands. */
class LyingPartyTest {
  private static final Object[][] ROWS = Study.rows(1, 0, 60);

  @TempDir Path directory;

  private static LedgerEntry withdrawal(String source, long serial) {
    return LedgerEntry.newBuilder()
        .setWithdrawn(Withdrawn.newBuilder().setDataset("one").setSource(source).setSerial(serial))
        .build();
  }

  private static LedgerEntry decision(Decided.Builder decided) {
    return LedgerEntry.newBuilder().setDecided(decided.setSource("a")).build();
  }

  private static String record(Study study, String party, LedgerEntry entry) {
    try (RawCalls raw = new RawCalls(study.bed.identity(party))) {
      return raw.refusal(WorkerGrpc.getRecordMethod(), entry);
    }
  }

  private static boolean hasRows(Study study, String worker) {
    return Shelves.look(
        study.bed.node(worker),
        ledger -> !ledger.catalog().find("one").orElseThrow().uploads().isEmpty());
  }

  private static String filed(Study study, Question question) {
    assertThatThrownBy(() -> study.ask(question)).hasMessageContaining("awaits the approval of a");
    return study.plan("master", question).id();
  }

  private static Outcome askWith(Study study, Question question, String columns, Object[][] cells) {
    DatasetFile mine = Study.file("mine", "master", "", columns, "");
    try (OwnRows rows = Study.read(mine, cells)) {
      Map<String, OwnTable> own = Map.of("mine", new OwnTable(mine.schema(), rows, "1"));
      return study
          .as("master", clerk -> new Asker(clerk, question, own).ask(false))
          .collected()
          .outcome();
    }
  }

  @Test
  void noSerialNumberOfAnothersKeepsAnOwnerFromWithdrawingOrDenying() throws IOException {
    try (Study study = new Study(directory, 3)) {
      assertThat(record(study, "b", withdrawal("b", Long.MAX_VALUE / 2 - 1))).isEmpty();
      assertThat(record(study, "c", withdrawal("c", 2 * System.currentTimeMillis() - 1))).isEmpty();
      study.publish("a", "one", "", "", ROWS);
      Question question = Study.covariance(Study.input("one", false, "y"));
      String id = filed(study, question);
      Shelves.forge(
          study.bed.node("w3"),
          decision(
              Decided.newBuilder()
                  .setQuery(id)
                  .setApproved(true)
                  .setSerial(Long.MAX_VALUE / 2 - 1)));
      study.decide("a", id, true);
      assertThat(record(study, "a", decision(Decided.newBuilder().setQuery(id).setSerial(1))))
          .contains("deny it again");
      study.decide("a", id, false);
      assertThatThrownBy(() -> study.ask(question)).hasMessageContaining("a has denied");

      assertThat(record(study, "a", withdrawal("a", 1))).contains("those rows would stay");
      study.as("a", clerk -> new Publisher(clerk).withdraw("one"));
      assertThat(List.of("w1", "w2", "w3")).noneMatch(worker -> hasRows(study, worker));
    }
  }

  @Test
  void aWorkerThatClaimsToHoldADataSetAloneGetsNoTableAndHidesNoWithdrawal() throws IOException {
    try (Study study = new Study(directory, 3)) {
      Publication real = study.publish("a", "one", "", Study.OPEN, ROWS).latest();
      Publication alone =
          new Publication(
              real.file(), "a", 60, false, real.serial() + 1, real.nonce(), 0, List.of("w1"));
      Shelves.forge(
          study.bed.node("w1"), LedgerEntry.newBuilder().setPublished(alone.entry("")).build());
      study.bed.node("w3").close();

      Question question =
          Study.covariance(Study.input("one", false, "y"), Study.input("mine", false, "y"));
      assertThatThrownBy(() -> askWith(study, question, Study.COLUMNS, ROWS))
          .hasMessageContaining("could read your table, which was not sent");
      study.as("a", clerk -> new Publisher(clerk).withdraw("one"));
      assertThat(hasRows(study, "w2")).isFalse();
    }
  }

  @Test
  @Tag("slow")
  void anApprovalHoldsForNoOtherTextWithItsId() throws IOException {
    try (Study study = new Study(directory, 3)) {
      study.publish("a", "one", "", "", ROWS);
      Question question = Study.covariance(Study.input("one", false, "y"));
      String id = filed(study, question);
      study.decide("a", id, true);
      Decided approval =
          Shelves.look(study.bed.node("w1"), ledger -> ledger.decision(id, "a").orElseThrow());
      assertThat(approval.getDigest()).hasSize(64).startsWith(id);
      record(
          study,
          "a",
          decision(
              approval.toBuilder()
                  .setDigest(id + "0".repeat(32))
                  .setSerial(approval.getSerial() + 1)));
      assertThatThrownBy(() -> study.ask(question)).hasMessageContaining("approved another query");
    }
  }

  @Test
  @Tag("slow")
  void aListedExpressionTakesNoRowThatPacksManyIntoItsDigits() throws IOException {
    try (Study study = new Study(directory, 3)) {
      String column = "[columns]\nv = { type = 'number', decimals = 0, bound = %s }";
      Object[][] secret = {{123}};
      study.publish(
          "a",
          Study.file("one", "a", "", column.formatted(1000), "expressions = ['mine*one']"),
          secret,
          false);
      Question question =
          Study.compute("mine*one", Study.input("mine", false), Study.input("one", false));
      Object[][] own = {{2}};
      assertThat(askWith(study, question, column.formatted("1e18"), own).as(Matrix.class).get(0, 0))
          .isEqualByComparingTo("246");
      assertThatThrownBy(() -> askWith(study, question, column.formatted("1e60"), own))
          .hasMessageContaining("awaits the approval of a");
    }
  }

  @Test
  @Tag("slow")
  void aJoinOnAKeyOfVisitsCountsPeople() throws IOException {
    try (Study study = new Study(directory, 3)) {
      String columns =
          "[[keys]]; columns = ['person']; rows-per-value = 6; [[keys]]; columns = ['id']; [columns]; person = { type = 'key' }; id = { type = 'key' }; y = { type = 'number', decimals = 0, bound = 100 }";
      Object[][] visits =
          IntStream.range(0, 60)
              .mapToObj(at -> new Object[] {"q" + at / 6, "p" + at, at})
              .toArray(Object[][]::new);
      study.publish("a", Study.file("one", "a", "", columns, ""), visits, false);
      study.publish("b", "two", "", Study.OPEN, Study.rows(1, 0, 6));
      Question question =
          Study.compute("one'*two", Study.input("one", true, "y"), Study.input("two", true, "y"));
      String id = filed(study, question);
      study.decide("a", id, true);
      study.decide("b", id, true);
      assertThatThrownBy(() -> study.ask(question))
          .as("six visits of one person")
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("25");
    }
  }
}
