package org.agecmpc.internal.net.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.net.Testbed;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.spool.JobDirectory;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.SealRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.net.worker.Roles;
import org.agecmpc.internal.net.worker.WorkerNode;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What real workers store and send, with the randomness that users get. All inputs are zeros. */
@Tag("slow")
class WhatWorkersHoldTest {
  private static final long[][] ZEROS = new long[40][8];
  private static final String BGW = "compute = \"A'*B\"; scheme = 'bgw'; z = 1; ";

  private Testbed bed;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 3).startAll();
  }

  @AfterEach
  void stop() {
    bed.close();
  }

  private static String job(int version, String settings) {
    return Testbed.job("zeros", "version = " + version + "; " + BGW + settings, ZEROS, ZEROS);
  }

  /** Three residues in a row repeat by chance once in 2⁵⁷ or more. */
  private static Stream<List<Integer>> triples(Block block) {
    int[] cells = block.cells();
    return IntStream.range(0, block.size() / 3)
        .mapToObj(k -> List.of(cells[3 * k], cells[3 * k + 1], cells[3 * k + 2]));
  }

  @ParameterizedTest
  @CsvSource({
    "1, reshare, 40",
    "1, aligned, 40",
    "2, reshare, 40",
    "2, aligned, 40",
    "2, aligned, 4000",
    "2, reshare, 30000"
  })
  void noStoredShareRepeatsAcrossRowsWorkersPrimesInputsOrUploads(
      int version, String exchange, int rows) throws IOException {
    // A row is whole triples, so masks that repeat after any number of rows show.
    long[][] zeros = new long[rows][9];
    String settings = "version = " + version + "; " + BGW + "exchange = '" + exchange + "'";
    String job = Testbed.job("zeros", settings, zeros, zeros);
    Contract contract = bed.contract(job);
    Plan plan = contract.plan();
    List<List<Integer>> stored = new ArrayList<>();
    for (int upload = 0; upload < 2; upload++) {
      bed.submit(job, zeros, zeros);
      for (int worker = 0; worker < 3; worker++) {
        JobDirectory directory =
            new JobDirectory(bed.data("w" + (worker + 1)).resolve(contract.id()), worker);
        for (int input = 0; input < 2; input++) {
          for (Sharing sharing : plan.sharingsOf(input)) {
            for (int prime = 0; prime < plan.points().size(); prime++) {
              Block share =
                  new Block(sharing.coding().shareRows(), sharing.coding().shareColumns());
              directory
                  .load(contract, input)
                  .read(plan.prime(prime), sharing, 0, share, new byte[3 * share.size()]);
              triples(share).forEach(stored::add);
            }
          }
        }
      }
    }
    assertThat(new HashSet<>(stored).size()).isGreaterThan(50 * rows).isEqualTo(stored.size());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void noAnswerRepeatsInASecondRound(int version) {
    String job = job(version, "exchange = 'reshare'");
    bed.submit(job, ZEROS, ZEROS);
    List<List<Integer>> answers = new ArrayList<>();
    try (Session session = bed.session("master", job, 60)) {
      session.settle();
      Plan plan = session.contract.plan();
      for (int round = 0; round < 2; round++) {
        try (MasterContext context =
            new MasterContext(
                session,
                new RoundFailures(),
                commits(session),
                session.contract.workers(),
                Duration.ofSeconds(30))) {
          for (int prime = 0; prime < plan.points().size(); prime++) {
            for (int worker : plan.receivers(plan.outputs().get(0), context.members())) {
              Block answer = new Block(8, 8);
              context.receive(PartyId.worker(worker), plan.prime(prime).field(), answer);
              triples(answer).forEach(answers::add);
            }
          }
        }
      }
    }
    assertThat(answers).hasSizeGreaterThan(200).doesNotHaveDuplicates();
  }

  /** The uploads stay the same, so only fresh masks can make a second round's pieces differ. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void noPieceBetweenWorkersRepeatsInASecondRound(int version) {
    String job = job(version, "exchange = 'reshare'").replace("A'*B", "A'*B*A'");
    bed.submit(job, ZEROS, ZEROS);
    List<List<Integer>> pieces = new CopyOnWriteArrayList<>();
    WorkerNode third =
        bed.nodes().stream()
            .filter(node -> node.address().port() == bed.basePort + 2)
            .findAny()
            .orElseThrow();
    Plan plan = bed.contract(job).plan();
    Roles.replace(
        third,
        context -> {
          // The first worker's seed stands for the second's pieces, so the third's are sent.
          Block piece = new Block(8, 8);
          context.receive(PartyId.worker(0), plan.prime(0).field(), piece);
          triples(piece).forEach(pieces::add);
          context.send(PartyId.MASTER, new byte[1], 1);
          context.receive(PartyId.MASTER, new byte[1], 1);
        });
    try (Session session = bed.session("master", job, 60)) {
      session.settle();
      for (int round = 0; round < 2; round++) {
        try (MasterContext context =
            new MasterContext(
                session,
                new RoundFailures(),
                commits(session),
                session.contract.workers(),
                Duration.ofSeconds(30))) {
          context.receive(PartyId.worker(2), new byte[1], 1);
        }
      }
    }
    assertThat(pieces).hasSize(2 * 21).doesNotHaveDuplicates();
  }

  private static List<String> commits(Session session) {
    return session.roster.live().values().iterator().next().getCommitsList();
  }

  @Test
  void onlyTheMasterMaySeal() throws IOException {
    String job = job(1, "exchange = 'aligned'");
    bed.submit(job, ZEROS, ZEROS);
    try (Session source = bed.session("a", job, 60)) {
      source.settle();
      SealRequest request =
          SealRequest.newBuilder()
              .setJob(source.contract.id())
              .addAllCommits(commits(source))
              .build();
      WorkerCall<SealRequest> call =
          source.links.call(
              source.contract.workers().get(0), WorkerGrpc.getSealMethod(), request, source.signal);
      while (!call.hasEnded()) {
        source.await();
      }
      assertThat(call.failure(Duration.ofSeconds(60)))
          .isNotNull()
          .extracting(Failure::kind)
          .isEqualTo(Failure.Kind.REFUSED);
    }
    assertThat(bed.files("w1", "sealed")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1, key", "2, key", "2, join"})
  void aJobWithKeysIsSealedThoughItReshares(int version, String setting) {
    String job = job(version, "exchange = 'reshare'; " + setting + " = 'id'");
    Matrix keyed =
        Matrix.of(ZEROS).withRowNames(IntStream.range(0, 40).mapToObj(n -> "k" + n).toList());
    bed.party("a").submit(Job.parse(job), "A", keyed);
    bed.party("b").submit(Job.parse(job), "B", keyed);
    try (Session master = bed.session("master", job, 60)) {
      new Collector(master).collect();
    }
    assertThatThrownBy(() -> bed.party("a").submit(Job.parse(job), "A", keyed))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("cmpc discard");
  }
}
