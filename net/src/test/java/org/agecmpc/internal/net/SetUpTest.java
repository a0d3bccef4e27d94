package org.agecmpc.internal.net;

import static org.agecmpc.internal.net.Testbed.job;
import static org.agecmpc.internal.net.Testbed.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Random;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.client.ClusterStatus;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Keys;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.transport.CallRules;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every mistake of set-up and every limit names its party, its cause and the way out. */
@Tag("slow")
class SetUpTest {
  private static final long[][] A = random(1, 9, 4);
  private static final String BGW = "compute = \"A'*A\"; scheme = 'bgw'; z = 1";
  private Testbed bed;
  private String cluster;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 3).startAll();
    cluster = Texts.read(bed.file);
  }

  @AfterEach
  void stop() {
    bed.close();
  }

  private static CmpcException status(Identity identity) {
    return Failure.summarise("", ClusterStatus.take(identity, Duration.ofSeconds(20)).failures());
  }

  private WorkerSettings limits(int jobs, long disk, Duration expiry) {
    return new WorkerSettings(bed.data("w2"), null, null, jobs, disk, expiry, bed.notes::add);
  }

  /** Gives a party a new key, and returns the cluster file that pins it. */
  private String rekey(String name, Instant expiry) throws IOException {
    Path keys = bed.directory.resolve("keys");
    String old = Files.readString(keys.resolve(name + ".crt"));
    Files.delete(keys.resolve(name + ".key"));
    Keys.generate(keys, name, expiry);
    return cluster.replace(old, Files.readString(keys.resolve(name + ".crt")));
  }

  @Test
  void aClosedPortAndAnAddressOfTheWrongParty() {
    bed.stop("w3");
    assertThat(status(bed.identity("a")))
        .isInstanceOf(IncompleteException.class)
        .hasMessageContaining(
            "w3 at 127.0.0.1:" + (bed.basePort + 2) + ": connection refused; start it");
    assertThat(
            status(
                bed.identity("a", cluster.replace(":" + (bed.basePort + 2), ":" + bed.basePort))))
        .isInstanceOf(RefusedException.class)
        .hasMessageFindingMatch("w3 at .*: w1 answers at this address; correct it");
  }

  @Test
  void aBusyPortAndABusyDataDirectory() throws IOException {
    assertThatThrownBy(() -> bed.party("w1").serve(bed.data("w1")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("another worker is using");
    bed.stop("w1");
    try (ServerSocket squatter =
        new ServerSocket(bed.basePort, 1, InetAddress.getLoopbackAddress())) {
      assertThatThrownBy(() -> bed.party("w1").serve(bed.data("w1")))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(squatter.getLocalPort() + ": the port is already in use");
    }
    bed.party("w1").serve(bed.data("w1")).close();
  }

  @Test
  void aWorkerWithAnotherCertificate() throws IOException {
    String theirs = rekey("w2", Instant.now().plusSeconds(3600));
    assertThatThrownBy(() -> bed.identity("w2"))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("pins for w2");
    bed.start(bed.identity("w2", theirs), WorkerSettings.defaults(bed.data("w2"), line -> {}));
    assertThatThrownBy(() -> bed.submit(job("pin", BGW, A), A))
        .isInstanceOf(RefusedException.class)
        .hasMessageFindingMatch("w2 at .*: its certificate is not the one");
  }

  @Test
  void aPinnedCertificateWithoutItsKeyGetsNowhere() {
    Identity a = bed.identity("a");
    Identity impostor = new Identity(a.cluster(), a.self(), bed.identity("b").key());
    assertThatThrownBy(
            () -> {
              throw status(impostor);
            })
        .isInstanceOf(CmpcException.class)
        .hasMessageMatching("(?s).*(cmpc keygen|w1 at.*w3 at).*");
  }

  @Test
  void clusterFilesThatDiffer() throws IOException {
    assertThat(status(bed.identity("a", rekey("w3", Instant.now().plusSeconds(3600)))))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("w1 at", "its cluster file differs from yours in the workers");
  }

  @ParameterizedTest
  @CsvSource({"w2, a", "b, b"})
  void aCertificateThatExpiresIsRefusedByItsOwnerAndByItsPeers(String owner, String caller)
      throws Exception {
    Instant expiry = Instant.now().plusSeconds(3);
    String renewed = rekey(owner, expiry);
    Identity client = bed.identity(caller, renewed);
    bed.start(bed.identity("w2", renewed), WorkerSettings.defaults(bed.data("w2"), line -> {}));
    Thread.sleep(Math.max(0, Duration.between(Instant.now(), expiry).toMillis()) + 50);
    assertThat(status(client))
        .isInstanceOf(RefusedException.class)
        .hasMessageFindingMatch("w2 at .*: " + owner + "'s certificate expired at .*cmpc keygen");
    assertThatThrownBy(() -> bed.identity(owner, renewed))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("expired");
  }

  @Test
  void openJobsAndDiskHaveLimits() {
    bed.start(bed.identity("w2"), limits(1, 5000, Duration.ofDays(1)));
    long[][] large = random(2, 1000, 4);
    assertThatThrownBy(() -> bed.submit(job("large", BGW, large), large))
        .isInstanceOf(BadInputException.class)
        .hasMessageFindingMatch("w2 at .*--max-disk");
    bed.submit(job("first", BGW, A), A);
    assertThatThrownBy(() -> bed.submit(job("second", BGW, A), A))
        .isInstanceOf(BadInputException.class)
        .hasMessageFindingMatch("w2 at .*limit of 1 open jobs");
  }

  @Test
  void aJobThatCannotFitIsRefusedBeforeItStartsByWorkerMasterAndSource() {
    long[][] wide = new long[1][30_000];
    String job = job("wide", BGW, wide);
    assertThatThrownBy(() -> bed.submit(job, wide))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("w1 at", "-Xmx", "raise t to");
    assertThatThrownBy(() -> bed.collect(job, 60))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("master needs a heap of");
    String transposed =
        job("long", BGW.replace("A'*A", "A*ones(1000,1)"), new long[1][1000])
            .replace("rows = 1", "rows = 1000000");
    assertThatThrownBy(() -> bed.submit(transposed, A))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("a needs a heap of");
  }

  @Test
  void anOversizedMessageIsRefused() {
    byte[] noise = new byte[CallRules.MAX_MESSAGE_BYTES + 1];
    new Random(1).nextBytes(noise);
    assertThat(failureOf(Base64.getEncoder().encodeToString(noise)))
        .contains("exceeds maximum size");
  }

  /** A long text travels compressed, and gRPC stops unpacking it at the limit. */
  @Test
  void soIsOneThatIsOversizedOnlyOnceUnpacked() {
    assertThat(failureOf("#".repeat(CallRules.MAX_MESSAGE_BYTES + 1)))
        .contains("error processing RPC");
  }

  private String failureOf(String text) {
    Identity a = bed.identity("a");
    Signal signal = new Signal();
    var request = JobRef.newBuilder().setText(text).build();
    try (Links links = new Links(a)) {
      var feed = links.call(a.cluster().named("w1"), WorkerGrpc.getWatchMethod(), request, signal);
      while (feed.failure(Duration.ofSeconds(20)) == null) {
        signal.await();
      }
      return feed.failure(Duration.ofSeconds(20)).reason();
    }
  }

  @Test
  void aJobThatNobodyCollectsExpires() throws Exception {
    bed.start(bed.identity("w2"), limits(9, 1 << 20, Duration.ofSeconds(1)));
    bed.submit(job("forgotten", BGW, A), A);
    for (int n = 0;
        n < 400 && bed.notes.stream().noneMatch(note -> note.endsWith("expired"));
        n++) {
      Thread.sleep(50);
    }
    assertThat(bed.files("w2", ".part")).isEmpty();
    assertThat(bed.files("w1", ".part")).hasSize(1);
  }
}
