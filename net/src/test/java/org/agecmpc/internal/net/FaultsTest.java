package org.agecmpc.internal.net;

import static org.agecmpc.internal.net.Testbed.job;
import static org.agecmpc.internal.net.Testbed.longs;
import static org.agecmpc.internal.net.Testbed.product;
import static org.agecmpc.internal.net.Testbed.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import org.agecmpc.IncompleteException;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.config.Address;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.spool.JobDirectory;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.spool.PartWriter;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Workers that lie, lose their shares or cannot reach each other. */
@Tag("slow")
class FaultsTest {
  private static final long[][] A = random(1, 9, 4);
  private static final long[][] B = random(2, 9, 3);
  private static final String BGW = "compute = \"A'*B\"; scheme = 'bgw'; z = 1; ";
  private Testbed bed;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 5).startAll();
  }

  @AfterEach
  void stop() {
    bed.close();
  }

  /** Replaces a worker's share of A with other residues, under valid checksums. */
  private void corrupt(String job, int worker) throws IOException {
    String name = "w" + (worker + 1);
    bed.stop(name);
    Contract contract = bed.contract(job);
    JobDirectory directory = new JobDirectory(bed.data(name).resolve(contract.id()), worker);
    Part part = directory.load(contract, 0).parts().get(0);
    directory.delete(part);
    byte[] ones = new byte[(int) part.bytes()];
    Arrays.fill(ones, (byte) 1);
    try (PartWriter writer = directory.write(part)) {
      writer.write(ByteString.copyFrom(ones));
      writer.finish();
    }
    bed.start(name);
  }

  @ParameterizedTest
  @CsvSource({"aligned, 0", "aligned, 4", "reshare, 0", "reshare, 2", "reshare, 4"})
  void twoSparesNameAWrongWorkerAndLeaveItOut(String exchange, int liar) throws IOException {
    String job = job("lie", BGW + "spares = 2; verify = true; exchange = '" + exchange + "'", A, B);
    bed.submit(job, A, B);
    corrupt(job, liar);
    Collector.Collected outcome = bed.collect(job, 60);
    assertThat(outcome.liars()).extracting(Member::index).containsExactly(liar);
    assertThat(longs(outcome.outcome().as(Matrix.class))).isDeepEqualTo(product(A, B));
    assertThat(bed.notes)
        .anyMatch(note -> note.contains("w" + (liar + 1) + " returned wrong numbers"));
  }

  @ParameterizedTest
  @CsvSource({"aligned, 1", "reshare, 0", "reshare, 3"})
  void oneSpareDetectsAWrongWorker(String exchange, int liar) throws IOException {
    String job = job("lie", BGW + "spares = 1; verify = true; exchange = '" + exchange + "'", A, B);
    bed.submit(job, A, B);
    corrupt(job, liar);
    assertThatThrownBy(() -> bed.collect(job, 60))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("wrong result was detected");
  }

  @Test
  void nothingIsReleasedUnverified() {
    String job = job("alone", BGW + "spares = 1; verify = true", A, B);
    bed.submit(job, A, B);
    bed.stop("w4");
    assertThatThrownBy(() -> bed.collect(job, 3))
        .isInstanceOf(IncompleteException.class)
        .hasMessageContainingAll("no live spare is left to verify with", "w4 at");
  }

  @Test
  void aCutBetweenTwoWorkersOnlyIsWorkedAround() throws IOException {
    String job = job("cut", BGW + "spares = 1; exchange = 'reshare'", A, B);
    try (ServerSocket neverAnswers = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      String detour =
          Texts.read(bed.file).replace(":" + (bed.basePort + 1), ":" + neverAnswers.getLocalPort());
      bed.start(bed.identity("w1", detour), WorkerSettings.defaults(bed.data("w1"), line -> {}));
      bed.submit(job, A, B);
      // Waiting for all four makes w1 and w2 the first round's members.
      try (Session session = bed.session("master", job, 60)) {
        session.settle();
        Collector.Collected outcome = new Collector(session).collect();
        assertThat(longs(outcome.outcome().as(Matrix.class))).isDeepEqualTo(product(A, B));
        assertThat(outcome.rounds()).isGreaterThan(1);
      }
    }
    assertThat(bed.notes).anyMatch(note -> note.matches("(?s).*w2 at .*w1 lost it: silent.*"));
  }

  @ParameterizedTest
  @ValueSource(strings = {".part", ".commit"})
  void aFlippedBitOnDiskIsNoticedAndMendedBySubmittingAgain(String kind) throws IOException {
    String job = job("flip", BGW + "exchange = 'aligned'", A, B);
    bed.submit(job, A, B);
    bed.stop("w2");
    Path file = bed.files("w2", kind).get(0);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);
    bed.start("w2");
    assertThatThrownBy(() -> bed.collect(job, 2))
        .isInstanceOf(IncompleteException.class)
        .hasMessageFindingMatch("w2 at .*damaged on disk");
    bed.submit(job, A, B);
    assertThat(longs(bed.collect(job, 60).outcome().as(Matrix.class))).isDeepEqualTo(product(A, B));
  }

  @Test
  void damageWhileAWorkerRunsAndAnotherWorkersSpoolAreBothLeftOut() throws IOException {
    String job = job("swap", BGW + "spares = 2; exchange = 'reshare'", A, B);
    bed.submit(job, A);
    Path torn = bed.files("w1", ".part").get(0);
    Files.write(torn, Arrays.copyOf(Files.readAllBytes(torn), 10));
    Files.write(
        bed.files("w2", ".part").get(0), Files.readAllBytes(bed.files("w3", ".part").get(0)));
    bed.party("b").submit(Job.parse(job), "B", Matrix.of(B));
    assertThat(longs(bed.collect(job, 60).outcome().as(Matrix.class))).isDeepEqualTo(product(A, B));
    assertThat(bed.notes).filteredOn(note -> note.contains("damaged shares of A")).hasSize(2);
  }

  @Test
  void aWorkerThatMissedTheEndOfAJobDoesNotBlockItsNextRun() {
    String job = job("again", BGW + "spares = 1; verify = true", A, B);
    bed.submit(job, A, B);
    try (Session session = bed.session("master", job, 60)) {
      new Collector(session).collect();
      bed.stop("w4");
      assertThat(session.forget())
          .extracting(failure -> failure.worker().name())
          .containsExactly("w4");
    }
    bed.start("w4");
    long[][] next = random(3, 9, 4);
    bed.submit(job, next, B);
    assertThat(longs(bed.collect(job, 60).outcome().as(Matrix.class)))
        .isDeepEqualTo(product(next, B));
  }

  @Test
  void noWorkerAnswersUntilAQuorumIsSealed() throws IOException {
    String job = job("seal", BGW + "spares = 1; exchange = 'aligned'", A, B);
    int port = Testbed.freePorts(1);
    bed.start(
        bed.identity("w4"),
        new WorkerSettings(
            bed.data("w4"),
            null,
            new Address("127.0.0.1", port),
            9,
            1 << 20,
            Duration.ofDays(1),
            line -> {}));
    bed.submit(job, A, B);
    // A directory in the seal's place keeps a worker from sealing.
    String id = bed.contract(job).id();
    Path obstacle = Files.createDirectory(bed.data("w1").resolve(id).resolve("sealed"));
    Files.createDirectory(bed.data("w2").resolve(id).resolve("sealed"));
    assertThatThrownBy(() -> bed.collect(job, 4))
        .isInstanceOf(IncompleteException.class)
        .hasMessageContaining("its disk failed");
    try (InputStream metrics = URI.create("http://127.0.0.1:" + port).toURL().openStream()) {
      assertThat(metrics).asString(StandardCharsets.UTF_8).contains("cmpc_rounds_total 0");
    }
    Files.delete(obstacle);
    assertThat(longs(bed.collect(job, 60).outcome().as(Matrix.class))).isDeepEqualTo(product(A, B));
  }
}
