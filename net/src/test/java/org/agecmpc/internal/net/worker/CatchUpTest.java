package org.agecmpc.internal.net.worker;

import static org.agecmpc.internal.net.worker.Peers.NEW;
import static org.agecmpc.internal.net.worker.Peers.OLD;
import static org.agecmpc.internal.net.worker.Peers.SUM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.internal.net.Study;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.wire.Charged;
import org.agecmpc.internal.net.wire.Decided;
import org.agecmpc.internal.net.wire.Expired;
import org.agecmpc.internal.net.wire.Iterated;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Withdrawn;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A worker learns what it missed from its peers, and z of them can teach it nothing false. */
class CatchUpTest {
  @TempDir Path directory;

  @Test
  void aWorkerThatWasDownDeletesWithdrawnSharesAndJoinsBeforeItServes() throws IOException {
    try (Peers peers = new Peers(directory, 3)) {
      Study study = peers.study();
      study.publish("a", "one", "", Study.OPEN, OLD);
      study.publish("b", "two", "", Study.OPEN, NEW);
      study.ask(Study.covariance(Study.input("one", true, "y"), Study.input("two", true, "y")));
      assertThat(study.bed.files("w3", ".label")).isNotEmpty();
      study.bed.stop("w3");
      study.as("a", clerk -> new Publisher(clerk).withdraw("one"));
      assertThat(study.bed.files("w3", ".commit")).hasSize(2);

      study.bed.start("w3");
      assertThat(study.bed.files("w3", ".commit")).hasSize(1);
      assertThat(peers.entries("w3")).isEqualTo(peers.entries("w1"));
      for (Path label : study.bed.files("w3", ".label")) {
        assertThat(Files.readString(label, StandardCharsets.ISO_8859_1)).doesNotContain("joined");
      }
    }
  }

  @Test
  @Tag("slow")
  void anApprovalThatOneWorkerMissedReachesItWhenTheAnalystAsks() throws IOException {
    try (Peers peers = new Peers(directory, 3)) {
      Study study = peers.study();
      study.publish("a", "one", "", "", OLD);
      assertThatThrownBy(() -> study.ask(SUM)).hasMessageContaining("awaits the approval");
      peers.forge(approval(study.plan("master", SUM).id()), "w1", "w2");
      peers.assertAnswers(OLD);
    }
  }

  private static LedgerEntry.Builder approval(String id) {
    return LedgerEntry.newBuilder()
        .setDecided(
            Decided.newBuilder().setQuery(id).setSource("a").setApproved(true).setSerial(1));
  }

  @Test
  void aPublicationThatOneWorkerRecordedIsTakenByAllThatHoldItsUpload() throws IOException {
    try (Peers peers = new Peers(directory, 3)) {
      peers.study().publish("a", "one", "", Study.OPEN, OLD);
      LedgerEntry.Builder cutOff = peers.stage("a", NEW, false);
      peers.catchUp("w2");
      peers.assertAnswers(OLD);
      peers.forge(cutOff, "w1");
      assertThat(
              peers
                  .study()
                  .<Long>as(
                      "a", clerk -> clerk.require(clerk.read(List.of(), false), "one").rows()))
          .as("the rows that its owner sees")
          .isEqualTo(NEW.length);
      peers.assertAnswers(NEW);
      assertThat(peers.study().bed.files("w3", ".commit")).hasSize(1);
    }
  }

  @Test
  @Tag("slow")
  void oneLiarPublishesNoUploadBehindALaterOneOrUnderAnothersName() throws IOException {
    try (Peers peers = new Peers(directory, 3)) {
      Study study = peers.study();
      study.publish("a", "one", "", Study.OPEN, OLD);
      LedgerEntry.Builder givenUp = peers.stage("a", NEW, true);
      String version =
          study
              .publish("a", Study.file("one", "a", "", Study.COLUMNS, Study.OPEN), NEW, true)
              .version();
      peers.forge(givenUp, "w1");
      peers.forge(peers.stage("b", NEW, false), "w1");
      peers.catchUp("w2");
      assertThat(peers.version("w2", "one")).isEqualTo(version);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  @Tag("slow")
  void zLiarsTeachNothingAndOneMorePeerIsBelieved(int z) throws IOException {
    try (Peers peers = new Peers(directory, 2 * z + 1)) {
      Study study = peers.study();
      Dataset one = study.publish("a", "one", "", "queries = 1", OLD);
      assertThatThrownBy(() -> study.ask(SUM)).hasMessageContaining("awaits the approval");
      Query query = study.plan("master", SUM);
      List<LedgerEntry.Builder> entries =
          List.of(
              approval(query.id()),
              LedgerEntry.newBuilder()
                  .setDecided(
                      approval(query.id()).getDecided().toBuilder()
                          .setApproved(false)
                          .setSerial(2)),
              LedgerEntry.newBuilder()
                  .setCharged(
                      Charged.newBuilder()
                          .setQuery(query.file().text())
                          .addPayers("one/a")
                          .setCost(1)),
              LedgerEntry.newBuilder()
                  .setIterated(Iterated.newBuilder().setQuery(query.id()).setNumber(9)),
              LedgerEntry.newBuilder()
                  .setExpired(
                      Expired.newBuilder()
                          .setDataset("one")
                          .setPublication(one.uploads().get(0).id())),
              LedgerEntry.newBuilder()
                  .setWithdrawn(
                      Withdrawn.newBuilder().setDataset("one").setSource("a").setSerial(1)),
              forged(study, "one", z),
              forged(study, "new", z));
      String last = "w" + (2 * z + 1);
      Set<LedgerEntry> before = peers.entries(last);
      for (int witnesses = 1; witnesses <= z + 1; witnesses++) {
        peers.catchUp(last);
        assertThat(peers.entries(last)).isEqualTo(before);
        for (LedgerEntry.Builder entry : entries) {
          peers.forge(entry, "w" + witnesses);
        }
      }
      peers.catchUp(last);
      assertThat(peers.entries(last))
          .isEqualTo(peers.entries("w1"))
          .hasSize(before.size() + entries.size());
    }
  }

  private static LedgerEntry.Builder forged(Study study, String name, int z) {
    DatasetFile file = Study.file(name, "a", "z = " + z, Study.COLUMNS, Study.OPEN);
    return Peers.published(
        Publication.of(file, study.bed.identity("a"), 9, false, Long.MAX_VALUE / 4), "forged");
  }

  @Test
  @Tag("slow")
  void liarsCannotLowerZAndOtherWorkersThanTheHoldersHaveNoSay() throws IOException {
    try (Peers peers = new Peers(directory, 5)) {
      Study study = peers.study();
      String version = study.publish("a", "one", "", Study.OPEN, OLD).version();
      String narrow = study.publish("b", "two", "z = 1", Study.OPEN, NEW).version();
      peers.forge(forged(study, "one", 1), "w1", "w2");
      peers.forge(
          LedgerEntry.newBuilder()
              .setWithdrawn(
                  Withdrawn.newBuilder()
                      .setDataset("two")
                      .setSource("b")
                      .setSerial(Long.MAX_VALUE)),
          "w4",
          "w5");
      peers.catchUp("w3");
      assertThat(peers.version("w3", "one")).isEqualTo(version);
      assertThat(peers.version("w3", "two")).isEqualTo(narrow);

      // A worker without a ledger does not know the z of "one", and the liars hide it.
      peers.wipe("w3");
      LedgerEntry.Builder lower = forged(study, "one", 1);
      study.bed.stop("w4");
      study.bed.stop("w5");
      for (String liar : List.of("w1", "w2")) {
        peers.wipe(liar);
        study.bed.start(liar);
        peers.forge(lower, liar);
      }
      study.bed.start("w3");
      peers.catchUp("w3");
      assertThat(peers.entries("w3")).as("while the honest peers are silent").isEmpty();
      study.bed.start("w4");
      peers.catchUp("w3");
      assertThat(peers.entries("w3")).as("while one of them speaks").isEmpty();
    }
  }

  @Test
  @Tag("slow")
  void liarsInventNoDataSetWithALowZAndChargeNoOtherThroughOne() throws IOException {
    try (Peers peers = new Peers(directory, 5)) {
      Study study = peers.study();
      study.publish("a", "one", "", Study.OPEN + "\nqueries = 1", OLD);
      study.publish("b", "two", "z = 1", Study.OPEN, NEW);
      Query narrow = study.plan("master", Study.covariance(Study.input("two", false, "y")));
      peers.catchUp("w3");
      Set<LedgerEntry> before = peers.entries("w3");
      peers.forge(forged(study, "new", 1), "w1", "w2");
      peers.forge(
          LedgerEntry.newBuilder()
              .setCharged(
                  Charged.newBuilder()
                      .setQuery(narrow.file().text())
                      .addPayers("one/a")
                      .setCost(1)),
          "w1",
          "w2");
      peers.catchUp("w3");
      assertThat(peers.entries("w3")).isEqualTo(before);
    }
  }

  @Test
  void aPeerThatFloodsHasOnlyItsOwnAllowance() {
    Claims claims = new Claims(10_000);
    long taken =
        IntStream.range(0, 1000).filter(n -> claims.add("w1", approval("q" + n).build())).count();
    assertThat(taken).isBetween(1L, 40L);
    assertThat(claims.add("w2", approval("q").build())).isTrue();
    claims.forget("w1");
    assertThat(claims.missingFrom(new Ledger())).hasSize(1);
  }
}
