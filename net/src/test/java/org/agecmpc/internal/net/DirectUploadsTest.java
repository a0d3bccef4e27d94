package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.agecmpc.CmpcException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables large enough for a connection of their own. The source a reaches w3 through a relay. */
@Tag("slow")
class DirectUploadsTest {
  private static final long[][] A = Testbed.random(1, 180_001, 7);
  private static final long[][] B = Testbed.random(2, A.length, 1);
  private static final String BGW = "compute = \"A'*B\"; scheme = 'bgw'; z = 1";
  private static final String JOB = Testbed.job("tall", "version = 2; " + BGW, A, B);

  private Testbed bed;
  private Relay relay;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 4).startAll();
    relay = new Relay(bed.basePort + 2);
  }

  @AfterEach
  void stop() throws IOException {
    relay.close();
    bed.close();
  }

  private void submit(String job, long[][] table, int seconds) {
    Path file = bed.file.resolveSibling("relayed.toml");
    try {
      String port = ":" + (bed.basePort + 2) + '"';
      Files.writeString(file, Files.readString(bed.file).replace(port, ":" + relay.port() + '"'));
    } catch (IOException e) {
      throw new AssertionError(e);
    }
    Cluster.read(file)
        .party("a")
        .withTimeout(Duration.ofSeconds(seconds))
        .submit(Job.parse(job), "A", Matrix.of(table));
  }

  private void checkResult(String job) {
    bed.party("b").submit(Job.parse(job), "B", Matrix.of(B));
    assertThat(Testbed.longs(bed.party("master").collect(Job.parse(job))))
        .isDeepEqualTo(Testbed.product(A, B));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aLargePartGoesOnAConnectionOfItsOwn(int version) {
    String job = Testbed.job("tall", "version = " + version + "; " + BGW, A, B);
    submit(job, A, 60);
    checkResult(job);
    assertThat(relay.direct).hasValue(1);
  }

  @Test
  void aSmallPartDoesNot() {
    long[][] small = Testbed.random(3, 1000, 7);
    submit(Testbed.job("small", BGW, small, small), small, 60);
    assertThat(relay.accepted).hasValue(1);
    assertThat(relay.direct).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {Relay.NOWHERE, Relay.INTO_SILENCE})
  void grpcTakesOverIfThatConnectionIsBarredAndNoSpareIsLost(int barrier) {
    relay.directLeadsTo = barrier;
    String job = Testbed.job("tall", "version = 2; spares = 1; verify = true; " + BGW, A, B);
    submit(job, A, 60);
    checkResult(job);
    assertThat(relay.direct).hasValue(1);
  }

  @Test
  void anotherWorkerThatAnswersThereGetsNoShare() throws IOException {
    relay.directLeadsTo = bed.basePort;
    assertThatThrownBy(() -> submit(JOB, A, 60))
        .isInstanceOf(CmpcException.class)
        .hasMessageContainingAll("w3", "w1 answers at this address");
    assertThat(relay.carried.get()).isLessThan(100_000);
  }

  @Test
  void aConnectionThatGoesSilentIsDialledAgain() {
    relay.forgetAt = 1_000_000;
    submit(JOB, A, 40);
    checkResult(JOB);
    assertThat(relay.direct).hasValue(2);
  }

  @Test
  void soIsOneThatAloneGoesSilentAfterAStall() throws Exception {
    relay.keepsGrpc = true;
    CompletableFuture<Void> upload = submitTheFirstMegabyte();
    relay.stalledUntil = System.nanoTime() + 2_600_000_000L;
    upload.get();
    checkResult(JOB);
    assertThat(relay.direct).hasValue(2);
  }

  /** Returns once the relay has forgotten the upload. */
  private CompletableFuture<Void> submitTheFirstMegabyte() throws InterruptedException {
    relay.forgetAt = 1_000_000;
    CompletableFuture<Void> upload = CompletableFuture.runAsync(() -> submit(JOB, A, 40));
    while (relay.carried.get() <= 1_000_000 && !upload.isDone()) {
      Thread.sleep(5);
    }
    return upload;
  }

  @Test
  void aWorkerThatRestartsInTheMiddleGetsTheWholePartAgain() throws Exception {
    CompletableFuture<Void> upload = submitTheFirstMegabyte();
    bed.start("w3");
    upload.get();
    assertThat(bed.files("w3", ".part")).hasSize(1);
    checkResult(JOB);
  }

  @Test
  void aRefusalReachesTheSourceWithItsCause() {
    bed.start(
        bed.identity("w3"),
        new WorkerSettings(bed.data("w3"), null, null, 9, 1 << 20, Duration.ofDays(1), line -> {}));
    assertThatThrownBy(() -> submit(JOB, A, 3))
        .isInstanceOf(CmpcException.class)
        .hasMessageContainingAll("w3", "--max-disk");
    assertThat(relay.direct).hasPositiveValue();
  }
}
