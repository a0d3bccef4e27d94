package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.agecmpc.Matrix;
import org.agecmpc.internal.net.client.ClusterStatus;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.Party;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No job here has a spare, so each needs the worker whose connection goes silent. */
@Tag("slow")
class SilentConnectionsTest {
  private static final String RESHARED =
      "compute = \"A'*B\"; scheme = 'bgw'; z = 1; exchange = 'reshare'";

  /** Well below the minute after which gRPC's keep-alive would drop the connection. */
  private static final Duration LIMIT = Duration.ofSeconds(40);

  private Testbed bed;
  private Relay relay;

  /** A cluster file that reaches w1 through the relay. */
  private String relayed;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 3).startAll();
    relay = new Relay(bed.basePort);
    relayed =
        Files.readString(bed.file).replace(":" + bed.basePort + '"', ":" + relay.port() + '"');
  }

  @AfterEach
  void stop() throws IOException {
    relay.close();
    bed.close();
  }

  private Party behindTheRelay(String name) throws IOException {
    Path file = Files.writeString(bed.file.resolveSibling("relayed.toml"), relayed);
    return Cluster.read(file).party(name).withTimeout(LIMIT);
  }

  private static long[][] collect(Party master, String job) {
    return Testbed.longs(master.collect(Job.parse(job)));
  }

  @Test
  void aMasterThatWaitsForInputsDialsAgain() throws Exception {
    long[][] a = Testbed.random(1, 20, 3);
    String job = Testbed.job("waiting", RESHARED, a, a);
    Party master = behindTheRelay("master");
    CompletableFuture<long[][]> result = CompletableFuture.supplyAsync(() -> collect(master, job));
    while (relay.carried.get() < 2000 && !result.isDone()) {
      Thread.sleep(10);
    }
    relay.forget();
    bed.submit(job, a, a);
    assertThat(result.get()).isDeepEqualTo(Testbed.product(a, a));
    assertThat(relay.accepted).hasValueGreaterThan(1);
  }

  @Test
  void aMasterDialsAgainInTheMiddleOfAnAnswer() throws IOException {
    long[][] a = Testbed.random(2, 2, 900);
    String job = Testbed.job("answering", RESHARED, a, a);
    bed.submit(job, a, a);
    relay.forgetAt = 100_000;
    assertThat(collect(behindTheRelay("master"), job)).isDeepEqualTo(Testbed.product(a, a));
    assertThat(relay.accepted).hasValueGreaterThan(1);
  }

  @Test
  void aSourceDialsAgainInTheMiddleOfAnUpload() throws IOException {
    long[][] a = Testbed.random(3, 20_000, 3);
    String job = Testbed.job("uploading", RESHARED, a, a);
    relay.forgetAt = 50_000;
    behindTheRelay("a").submit(Job.parse(job), "A", Matrix.of(a));
    bed.party("b").submit(Job.parse(job), "B", Matrix.of(a));
    assertThat(collect(bed.party("master"), job)).isDeepEqualTo(Testbed.product(a, a));
    assertThat(relay.accepted).hasValueGreaterThan(1);
  }

  @Test
  void aWorkerDialsItsPeerAgain() {
    bed.start(bed.identity("w2", relayed), WorkerSettings.defaults(bed.data("w2"), line -> {}));
    long[][] a = Testbed.random(4, 20, 3);
    for (String name : new String[] {"before", "after"}) {
      String job = Testbed.job(name, RESHARED, a, a);
      bed.submit(job, a, a);
      assertThat(collect(bed.party("master").withTimeout(LIMIT), job))
          .isDeepEqualTo(Testbed.product(a, a));
      relay.forget();
    }
    assertThat(relay.accepted).hasValueGreaterThan(1);
  }

  @Test
  void patienceLengthensTheHandshakeAtBothEnds() throws IOException {
    String patient = relayed.replace("patience = 2", "patience = 60");
    String own = Files.readString(bed.file).replace("patience = 2", "patience = 60");
    bed.start(bed.identity("w1", own), WorkerSettings.defaults(bed.data("w1"), line -> {}));
    relay.delay = Duration.ofMillis(10_500);
    assertThat(ClusterStatus.take(bed.identity("a", patient), Duration.ofSeconds(60)).failures())
        .isEmpty();
    assertThat(relay.accepted).hasValue(1);
  }
}
