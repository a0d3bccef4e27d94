package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.agecmpc.IncompleteException;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.InputReading;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.config.TrialCluster;
import org.agecmpc.internal.net.spool.VoteFile;
import org.agecmpc.internal.net.wire.StoredPlan;
import org.agecmpc.internal.net.wire.Vote;
import org.agecmpc.internal.table.plain.MatrixTable;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs of version 3, whose workers keep the plan that the first party proposed. */
@Tag("slow")
class StoredPlansTest {
  private static final long[][] A = Testbed.random(1, 7, 3);
  private static final long[][] B = Testbed.random(2, 7, 2);
  private static final List<String> KEYS = List.of("p", "q", "r", "s", "t", "u", "v");
  private static final String PRODUCT = job("z = 1");
  private static final String SPARE = job("z = 1; spares = 1");
  private static final String SMALL = "s = 1; t = 1; scheme = 'bgw'";
  private static final String WIDE = "s = 2; t = 1; exchange = 'aligned'";

  @TempDir Path directory;

  private static String job(String settings) {
    return Testbed.job("j", "version = 3; compute = \"A'*B\"; " + settings, A, B);
  }

  private static Session session(Testbed bed, String party, Contract contract) {
    return new Session(
        bed.identity(party), contract, TimeLimit.of(Duration.ofSeconds(60)), bed.notes::add);
  }

  private static Matrix table(String job, int input) {
    Matrix cells = Matrix.of(input == 0 ? A : B);
    return job.contains("join") ? cells.withRowNames(KEYS) : cells;
  }

  /** Submits as a party whose planner chooses some plan, and returns the plan that it followed. */
  private static StoredPlan submit(Testbed bed, String job, int input, StoredPlan own) {
    return submit(bed, job, input, Plans.choosing(bed.contract(job), own));
  }

  private static StoredPlan submit(Testbed bed, String job, int input, Contract contract) {
    InputReading reading = contract.job().inputs().get(input).reading();
    MatrixTable table =
        new MatrixTable(
            "table", table(job, input), !reading.keys().isEmpty(), reading.rules(), List.of());
    try (StoredTable stored = contract.job().store(input, table);
        Session session = session(bed, input == 0 ? "a" : "b", contract)) {
      new Uploader(session, input).submit(stored);
      return Objects.requireNonNull(session.agree().agreed()).getPlan();
    }
  }

  private static void assertFinished(Testbed bed, String job) {
    assertThat(Testbed.longs(bed.party("master").collect(Job.parse(job))))
        .isDeepEqualTo(Testbed.product(A, B));
  }

  private static void finish(Testbed bed, String job) {
    bed.party("b").submit(Job.parse(job), "B", table(job, 1));
    assertFinished(bed, job);
  }

  /** Leaves a vote at a worker, as a proposer that got no further would. */
  private static void plant(Testbed bed, String job, String worker, long ballot, StoredPlan plan)
      throws IOException {
    VoteFile.write(
        bed.data(worker).resolve(bed.contract(job).id() + ".vote"),
        Vote.newBuilder().setPromised(ballot).setAccepted(Plans.proposal(ballot, plan)).build());
  }

  private String lastRecord(String source) throws IOException {
    List<String> lines = Files.readAllLines(directory.resolve("keys/" + source + ".submits.jsonl"));
    return lines.get(lines.size() - 1);
  }

  private static void assertEmpty(Testbed bed) throws IOException {
    for (int n = 1; n <= bed.nodes().size(); n++) {
      for (String suffix : List.of(".vote", "plan", ".part")) {
        assertThat(bed.files("w" + n, suffix)).isEmpty();
      }
    }
  }

  @Test
  void aJobBegunUnderAnotherPlannersChoiceIsFinished() throws IOException {
    try (Testbed bed = new Testbed(directory, 5).startAll()) {
      StoredPlan usual = Plans.with(bed, "", PRODUCT);
      StoredPlan small = Plans.with(bed, SMALL, PRODUCT);
      StoredPlan.Builder packed = small.toBuilder().setTight(true).clearPrimes();
      for (int prime : List.of(131071, 131041, 131011, 65537)) {
        packed.addPrimes(Plans.points(prime, 5, -9, 2));
      }
      for (StoredPlan other :
          List.of(
              Plans.withOtherSeeds(Plans.with(bed, WIDE, PRODUCT)),
              Plans.with(bed, "", job("z = 2")),
              packed.build())) {
        assertThat(other).isNotEqualTo(usual);
        assertThat(submit(bed, PRODUCT, 0, other)).isEqualTo(other);
        finish(bed, PRODUCT);
        assertEmpty(bed);
        assertThat(lastRecord("b"))
            .contains(
                "\"plan\":\"" + PlanFormat.digest(other),
                "\"name\":\"w" + other.getPrimes(0).getPointsCount());
      }
    }
  }

  @Test
  void aJoinFollowsOtherPointsSeedsAndOneMorePrime() throws IOException {
    String job = job("join = 'id'");
    try (Testbed bed = new Testbed(directory, 3).startAll()) {
      StoredPlan.Builder other = Plans.withOtherSeeds(Plans.with(bed, "", job)).toBuilder();
      int count = other.getPrimesCount() + 1;
      other.clearPrimes();
      for (int prime : List.of(4194301, 4194287, 4194277, 4194271).subList(0, count)) {
        other.addPrimes(Plans.points(prime, 7, -2, 3));
      }
      submit(bed, job, 0, other.build());
      finish(bed, job);
    }
  }

  @Test
  void aPlanOutlivesRestartsARenewedKeyAndANewSource() throws IOException {
    try (Testbed bed = new Testbed(directory, 5).startAll()) {
      submit(bed, PRODUCT, 0, Plans.with(bed, WIDE, PRODUCT));
      bed.close();
      // Only the shares' own copy of the plan is left.
      Files.delete(bed.files("w1", ".vote").get(0));
      Path renewed =
          TrialCluster.create(directory.resolve("new"), 5, List.of("a", "b", "d"), bed.basePort);
      String before = Membership.read(bed.file).digest();
      Files.writeString(bed.file, Files.readString(renewed));
      Files.move(directory.resolve("keys"), directory.resolve("old-keys"));
      Files.move(renewed.resolveSibling("keys"), directory.resolve("keys"));
      assertThat(Membership.read(bed.file).digest()).isNotEqualTo(before);
      finish(bed.startAll(), PRODUCT);
    }
  }

  @Test
  void ofTwoProposalsThatRaceBothPartiesFollowOne() throws IOException {
    try (Testbed bed = new Testbed(directory, 6).startAll()) {
      List<StoredPlan> plans = List.of(Plans.with(bed, SMALL, SPARE), Plans.with(bed, WIDE, SPARE));
      for (String down : List.of("", "", "w1", "w3")) {
        bed.stop(down);
        List<CompletableFuture<StoredPlan>> followed = new ArrayList<>();
        for (int input : List.of(0, 1)) {
          followed.add(
              CompletableFuture.supplyAsync(
                  () -> submit(bed, SPARE, input, plans.get(input)),
                  task -> new Thread(task).start()));
        }
        assertThat(followed.get(0).join()).isEqualTo(followed.get(1).join()).isIn(plans);
        assertFinished(bed, SPARE);
        if (!down.isEmpty()) {
          bed.start(down);
        }
      }
    }
  }

  @Test
  void aSplitVoteIsSettledWhileAVoterIsDownAndStaysSoWhenItReturns() throws IOException {
    try (Testbed bed = new Testbed(directory, 6).startAll()) {
      StoredPlan small = Plans.with(bed, SMALL, SPARE);
      StoredPlan wide = Plans.with(bed, WIDE, SPARE);
      plant(bed, SPARE, "w1", 10, small);
      plant(bed, SPARE, "w2", 20, wide);
      plant(bed, SPARE, "w3", 30, Plans.withOtherSeeds(small));
      bed.stop("w3");
      assertThat(submit(bed, SPARE, 0, small)).isEqualTo(wide);
      bed.start("w3");
      bed.stop("w2");
      try (Session session = session(bed, "b", Plans.choosing(bed.contract(SPARE), small))) {
        assertThat(PlanFormat.write(session.agree().plan())).isEqualTo(wide);
      }
    }
  }

  @Test
  void aWorkerThatMissedTheEndOfAnEarlierRunGivesUpItsPlan() throws IOException {
    try (Testbed bed = new Testbed(directory, 6).startAll()) {
      StoredPlan small = Plans.with(bed, SMALL, SPARE);
      submit(bed, SPARE, 0, small);
      bed.stop("w3");
      finish(bed, SPARE);
      StoredPlan wide = Plans.with(bed, WIDE, SPARE);
      assertThat(submit(bed, SPARE, 1, wide)).isEqualTo(wide);
      // It holds A under the first plan, and the others hold B under the second.
      bed.start("w3");
      assertThat(submit(bed, SPARE, 0, small)).isEqualTo(wide);
      assertThat(bed.notes).anyMatch(line -> line.contains("replaced, having an earlier plan"));
      assertFinished(bed, SPARE);
    }
  }

  @Test
  void partiesThatStillFollowAnEarlierPlanAreTurnedAway() throws IOException {
    try (Testbed bed = new Testbed(directory, 5).startAll();
        Session master = session(bed, "master", bed.contract(PRODUCT))) {
      Contract earlier = master.agree();
      bed.party("a").discard(Job.parse(PRODUCT));
      submit(bed, PRODUCT, 0, Plans.withOtherSeeds(Plans.with(bed, WIDE, PRODUCT)));
      assertThatThrownBy(() -> submit(bed, PRODUCT, 1, earlier))
          .hasMessageContaining("under another plan");
      assertThatThrownBy(() -> new Collector(master).collect())
          .isInstanceOf(IncompleteException.class)
          .hasMessageContaining("under another plan");
      finish(bed, PRODUCT);
    }
  }

  @Test
  void aSourceRefusesABadPlanBeforeItSharesAnything() throws IOException {
    String job = job("");
    try (Testbed bed = new Testbed(directory, 5).startAll()) {
      StoredPlan own = Plans.with(bed, "", job);
      Map<String, StoredPlan> bad =
          Map.of(
              "z = 1, less than this cluster allows",
              Plans.with(bed, "z = 1", job),
              "its share would be the data itself",
              own.toBuilder().setPrimes(0, Plans.points(4194301, 1, 2, 0, 4, 5)).build(),
              "primes are too few",
              own.toBuilder().clearPrimes().addPrimes(own.getPrimes(0)).build());
      for (Map.Entry<String, StoredPlan> one : bad.entrySet()) {
        plant(bed, job, "w1", 5, one.getValue());
        assertThatThrownBy(() -> bed.submit(job, A))
            .isInstanceOf(RefusedException.class)
            .hasMessageContainingAll(one.getKey(), "discard the job");
        assertThat(lastRecord("a")).contains("\"plan\":null", "failed");
        bed.party("a").discard(Job.parse(job));
        assertEmpty(bed);
      }
      assertThat(bed.notes).noneMatch(line -> line.contains("job \"j\""));
      bed.submit(job, A);
      finish(bed, job);
    }
  }

  @Test
  void aWorkerRefusesABadPlanToo() throws IOException {
    try (Testbed bed = new Testbed(directory, 5).startAll()) {
      Contract own = bed.contract(job(""));
      Contract weak =
          new Contract(own.job(), own.cluster(), bed.contract(PRODUCT).protocol(), own.id(), null);
      Contract unasked = weak.agreedAs(Plans.proposal(1, PlanFormat.write(weak.plan())));
      for (Contract contract : List.of(weak, unasked)) {
        assertThatThrownBy(() -> submit(bed, job(""), 0, contract))
            .isInstanceOf(RefusedException.class)
            .hasMessageContainingAll("w1", "less than this cluster allows");
        assertThat(bed.files("w1", ".part")).isEmpty();
      }
    }
  }

  @Test
  void discardingReachesAllWorkersOfTheStoredPlan() throws IOException {
    try (Testbed bed = new Testbed(directory, 5).startAll()) {
      String job = job("z = 1; " + SMALL);
      assertThat(bed.contract(job).workers()).hasSize(3);
      submit(bed, job, 0, Plans.with(bed, "", job("z = 2; " + SMALL)));
      assertThat(bed.files("w5", ".part")).isNotEmpty();
      bed.party("b").discard(Job.parse(job));
      assertEmpty(bed);
    }
  }
}
