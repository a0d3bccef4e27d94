package org.agecmpc.internal.net.worker;

import static org.agecmpc.internal.net.worker.Peers.NEW;
import static org.agecmpc.internal.net.worker.Peers.OLD;
import static org.agecmpc.internal.net.worker.Peers.SUM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.grpc.MethodDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.Study;
import org.agecmpc.internal.net.Testbed;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.spool.JobDirectory;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.spool.PartWriter;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.wire.CompareRequest;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RestoreRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.net.Party;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shares, approvals and counts outlive a worker's disk. */
class RestoreTest {
  @TempDir Path directory;

  @Test
  void everyWorkerInTurnLosesItsDiskAndGetsItsVeryOwnSharesBack() throws IOException {
    loseEachDisk(1);
  }

  @Test
  @Tag("slow")
  void theSameAtZOfTwo() throws IOException {
    loseEachDisk(2);
  }

  private void loseEachDisk(int z) throws IOException {
    try (Peers peers = new Peers(directory, 2 * z + 1)) {
      Study study = peers.study();
      study.publish("a", "one", "", Study.OPEN, OLD);
      study.publish("a", Study.file("one", "a", "", Study.COLUMNS, Study.OPEN), NEW_PEOPLE, true);
      for (int n = 1; n <= 2 * z + 1; n++) {
        List<String> before = peers.shares("w" + n, "one");
        peers.wipe("w" + n);
        peers.restore("w" + n);
        assertThat(peers.shares("w" + n, "one").equals(before)).isTrue();
      }
      study.bed.start("w1");
      peers.assertAnswers(OLD, NEW_PEOPLE);
    }
  }

  private static final Object[][] NEW_PEOPLE = Study.rows(3, 500, 30);

  @Test
  @Tag("slow")
  void approvalsCountsAndWithdrawalsComeBack() throws IOException {
    try (Peers peers = new Peers(directory, 3)) {
      Study study = peers.study();
      study.publish("b", "two", "", Study.OPEN, OLD);
      study.as("b", clerk -> new Publisher(clerk).withdraw("two"));
      study.publish("a", "one", "", Study.OPEN, NEW);
      peers.assertAnswers(NEW);
      study.publish("a", "one", "", "queries = 2", OLD);
      assertThatThrownBy(() -> study.ask(SUM)).hasMessageContaining("awaits the approval");
      study.decide("a", study.plan("master", SUM).id(), true);
      Set<LedgerEntry> before = peers.entries("w1");
      for (String worker : List.of("w1", "w2", "w3")) {
        peers.wipe(worker);
        peers.restore(worker);
        assertThat(peers.entries(worker)).isEqualTo(before);
        assertThat(study.bed.files(worker, ".commit")).hasSize(1);
      }
      peers.assertAnswers(OLD);
      assertThatThrownBy(() -> study.ask(Study.covariance(Study.input("one", false, "x"))))
          .hasMessageContaining("queries = 2");
    }
  }

  @Test
  @Tag("slow")
  void damagedPagesAndAMissedPublicationAreRestoredAndChecked() throws IOException {
    try (Peers peers = new Peers(directory, 4)) {
      Study study = peers.study();
      study.bed.stop("w4");
      study.publish("a", "one", "spares = 1", Study.OPEN, OLD);
      peers.restore("w4");
      assertThat(study.bed.notes)
          .anyMatch(line -> line.endsWith("from w1, w2, w3, and checked them"));

      List<String> before = peers.shares("w2", "one");
      study.bed.stop("w2");
      Path part = study.bed.files("w2", ".part").get(0);
      byte[] bytes = Files.readAllBytes(part);
      bytes[bytes.length - 9] ^= 1;
      Files.write(part, bytes);
      peers.restore("w2");
      assertThat(peers.shares("w2", "one").equals(before)).isTrue();
      study.bed.stop("w1");
      peers.assertAnswers(OLD);
    }
  }

  @Test
  @Tag("slow")
  void sharesThatTheHoldersDisagreeOnAreNotKept() throws IOException {
    try (Peers peers = new Peers(directory, 4)) {
      Study study = peers.study();
      Upload upload = study.publish("a", "one", "spares = 1", Study.OPEN, OLD).uploads().get(0);
      Contract contract =
          Contract.of(upload.publication().job(), study.bed.identity("w2").cluster());
      Shelf shelf = peers.of("w2").shelf;
      shelf.dropDamaged(upload);
      Part zeros = Part.restored(contract);
      JobDirectory draft = shelf.draft(upload, 0);
      draft.create(contract);
      try (PartWriter writer = draft.write(zeros)) {
        writer.write(ByteString.copyFrom(new byte[(int) zeros.bytes()]));
        writer.finish();
      }
      draft.commitRestored(zeros, upload.commit());
      shelf.install(upload, draft);

      peers.wipe("w1");
      peers.restore("w1");
      assertThat(study.bed.notes)
          .anyMatch(line -> line.contains("one of w2, w3, w4 has wrong shares"));
      assertThat(study.bed.files("w1", ".part")).isEmpty();
    }
  }

  @Test
  void noHolderTakesPartInEveryRunOfTheCheck() {
    for (int z = 1; z <= 4; z++) {
      int needed = z + 1;
      for (int count = needed + 1; count <= 3 * z; count++) {
        List<Integer> holders = IntStream.range(0, count).boxed().toList();
        List<List<Integer>> sets = ShareFetcher.sets(holders, needed);
        assertThat(sets).allMatch(set -> Set.copyOf(set).size() == needed);
        assertThat(holders).noneMatch(one -> sets.stream().allMatch(set -> set.contains(one)));
      }
    }
  }

  @Test
  @Tag("slow")
  void withTooFewPeersItServesNoQueryAndSaysWhoIsMissing() throws Exception {
    try (Peers peers = new Peers(directory, 3)) {
      Study study = peers.study();
      study.publish("a", "one", "", Study.OPEN, OLD);
      JobRef query = JobRef.newBuilder().setText(study.plan("master", SUM).file().text()).build();
      study.bed.stop("w3");
      study.bed.stop("w1");
      Files.delete(study.bed.data("w1").resolve("ledger"));
      assertThatThrownBy(() -> peers.restore("w1", Duration.ofMillis(1)))
          .isInstanceOf(IncompleteException.class)
          .hasMessageContainingAll(
              "needs the ledgers of 2 other workers", "w3", "connection refused");

      Party w1 = study.bed.party("w1");
      CompletableFuture<WorkerServer> restoring =
          CompletableFuture.supplyAsync(() -> w1.restore(study.bed.data("w1")));
      String said;
      do {
        said = answer(study, "master", "w1", WorkerGrpc.getAskMethod(), query);
      } while (said.contains("connection"));
      assertThat(said).contains("catching up");
      study.bed.start("w3");
      try (WorkerServer restored = restoring.get()) {
        peers.assertAnswers(OLD);
      }
    }
  }

  @Test
  @Tag("slow")
  void aHolderServesOnlyTheWorkersOfAnUploadThatCounts() throws IOException {
    try (Peers peers = new Peers(directory, 4)) {
      Study study = peers.study();
      Upload upload = study.publish("a", "one", "", Study.OPEN, OLD).uploads().get(0);
      RestoreRequest request =
          RestoreRequest.newBuilder()
              .setDataset("one")
              .setPublication(upload.id())
              .setCommit(upload.commit())
              .addHolders(0)
              .addHolders(1)
              .build();
      MethodDescriptor<RestoreRequest, Reply> restore = WorkerGrpc.getRestoreMethod();
      assertThat(answer(study, "a", "w1", restore, request)).contains("have shares restored");
      assertThat(answer(study, "master", "w1", restore, request)).contains("have shares restored");
      assertThat(
              answer(
                  study,
                  "master",
                  "w1",
                  WorkerGrpc.getCompareMethod(),
                  CompareRequest.getDefaultInstance()))
          .contains("compare ledgers");
      assertThat(answer(study, "w4", "w1", restore, request)).contains("none of the workers");
      assertThat(answer(study, "w2", "w1", restore, request)).contains("z + 1 of the others");
      assertThat(
              answer(
                  study,
                  "w3",
                  "w1",
                  restore,
                  request.toBuilder().clearHolders().addHolders(0).build()))
          .contains("z + 1 of the others");
      study.as("a", clerk -> new Publisher(clerk).withdraw("one"));
      assertThat(answer(study, "w3", "w1", restore, request)).contains("no shares");
    }
  }

  /**
   * If the seeds of one sum served another, two lost workers could cancel the masks between them.
   */
  @Test
  void theSeedsOfOneRequestServeNoOther() throws IOException {
    try (Testbed bed = new Testbed(directory, 5)) {
      Membership cluster = bed.identity("w1").cluster();
      RestoreRequest request =
          RestoreRequest.newBuilder()
              .setPublication("p")
              .setCommit("c")
              .addHolders(0)
              .addHolders(1)
              .addHolders(2)
              .build();
      assertThat(
              List.of(
                  RestoreDesk.roundOf(cluster.named("w5"), request),
                  RestoreDesk.roundOf(cluster.named("w4"), request),
                  RestoreDesk.roundOf(
                      cluster.named("w5"), request.toBuilder().setPublication("q").build()),
                  RestoreDesk.roundOf(
                      cluster.named("w5"), request.toBuilder().setHolders(2, 3).build())))
          .doesNotHaveDuplicates();
    }
  }

  @Test
  @Tag("slow")
  void sharesOfManyMessagesAndPagesComeBack() throws IOException {
    try (Peers peers = new Peers(directory, 3)) {
      String text =
          Study.file("one", "a", "", Study.COLUMNS, Study.OPEN)
              .text()
              .replace("rows = 1000", "rows = 20000");
      peers
          .study()
          .publish("a", new DatasetFile("one.toml", text), Study.rows(4, 0, 20_000), false);
      List<String> before = peers.shares("w1", "one");
      peers.wipe("w1");
      peers.restore("w1");
      assertThat(peers.shares("w1", "one").equals(before)).isTrue();
    }
  }

  /** Its cells count from 1 in each prime, and so do the bytes of its keys. */
  @Test
  void sharesOfVersionOneStillOpen() throws IOException {
    try (Testbed bed = new Testbed(directory, 3)) {
      Path files = Path.of("src/test/resources/restored/version-1");
      Publication publication = Publication.parse(Files.readString(files.resolve("job.toml")));
      ShelvedUpload shelved =
          ShelvedUpload.open(
              new JobDirectory(files, 0),
              new Upload(publication.id(), publication, "published", Instant.EPOCH),
              bed.identity("w1").cluster());
      HeldDataset.Upload shares = shelved.read(() -> {});
      for (Field field : shelved.basis().fields()) {
        int[] cells = new int[2 * shares.cells().columns()];
        shares.cells().residues(field, 0, 2, cells);
        assertThat(cells).containsExactly(IntStream.rangeClosed(1, cells.length).toArray());
      }
      byte[] key = new byte[16];
      shares.keys().get(0).read(1, 1, key);
      assertThat(key).startsWith(17, 18).endsWith(32);
    }
  }

  /** Why a worker fails a call, which must have no reply. */
  private static <T> String answer(
      Study study, String caller, String worker, MethodDescriptor<T, Reply> method, T request) {
    Identity identity = study.bed.identity(caller);
    try (Links links = new Links(identity)) {
      return PeerCalls.make(
              links,
              List.of(identity.cluster().named(worker)),
              method,
              peer -> request,
              Duration.ofSeconds(60),
              (peer, reply) -> Optional.of("it replied"))
          .get(0)
          .reason();
    }
  }
}
