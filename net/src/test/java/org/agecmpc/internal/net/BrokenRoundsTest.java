package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.IncompleteException;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Events;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.worker.Roles;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A round on whole shares that breaks costs only what it released, and says why it broke. */
@Tag("slow")
class BrokenRoundsTest {
  private static final List<String> WORKERS = List.of("w1", "w2", "w3");
  private static final int ITERATIONS = 6;

  /** The odds are 10 : 10 where x is 0, and 15 : 5 where it is 1. */
  private static final long[][] X = column(IntStream.range(0, 40).map(row -> row / 20));

  private static final long[][] Y =
      column(IntStream.range(0, 40).map(row -> row >= 10 && row < 35 ? 1 : 0));

  @TempDir static Path directory;
  private static Testbed bed;

  @BeforeAll
  static void start() throws IOException {
    bed = new Testbed(directory, 3).startAll();
  }

  @AfterEach
  void mend() {
    for (String worker : WORKERS) {
      Roles.watch(bed.node(worker), (context, stage) -> {});
      Roles.speak(bed.node(worker), WholeShareProtocol.REVISION);
    }
    bed.notes.clear();
  }

  @AfterAll
  static void stop() {
    bed.close();
  }

  private static long[][] column(IntStream cells) {
    return cells.mapToObj(cell -> new long[] {cell}).toArray(long[][]::new);
  }

  private static String submitFit(String name) {
    String settings = "version = 2; stats = 'logistic'; target = '2'; iterations = " + ITERATIONS;
    String job = Testbed.job(name, settings, X, Y).replace("1e6", "1");
    bed.submit(job, X, Y);
    return job;
  }

  private static void assertFits(String job) {
    LogisticRegression fit = bed.collect(job, 60).outcome().as(LogisticRegression.class);
    assertThat(List.copyOf(fit.coefficients().values()).get(1).doubleValue())
        .isCloseTo(Math.log(3), within(1e-6));
  }

  /** Collects as a master that leaves when it comes to an iteration, as on Ctrl-C. */
  private static void abandon(String job, int iteration, AtomicInteger answered) {
    Events leaver =
        new Events() {
          private boolean first = true;

          @Override
          public void note(String line) {}

          @Override
          public void stage(String stage) {
            if (stage.startsWith("iteration ")) {
              answered.addAndGet(first ? 0 : 1);
              first = false;
            }
            if (stage.equals("iteration " + iteration)) {
              throw new IllegalStateException("left");
            }
          }
        };
    try (Session session =
        new Session(
            bed.identity("master"),
            bed.contract(job),
            TimeLimit.of(Duration.ofSeconds(60)),
            leaver)) {
      new Collector(session).collect();
    }
  }

  @Test
  void aMasterThatSteersAFitIsRefusedAtOnceAndTheJobIsKept() {
    String settings = "version = 3; stats = 'logistic'; target = '2'";
    String job = Testbed.job("steered", settings, X, Y).replace("1e6", "1");
    bed.submit(job, X, Y);
    WORKERS.forEach(worker -> Roles.steer(bed.node(worker)));
    assertThatThrownBy(() -> bed.collect(job, 60))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("Newton's method does not lead to");
    assertThat(bed.notes).noneMatch(note -> note.contains("new round"));
    mend();
    assertFits(job);
  }

  @Test
  void onlyAJobFileOfVersion2LeavesAFitsStepsUncheckedAndItSaysSo() {
    String old = Testbed.job("fit", "version = 2; stats = 'logistic'; target = '2'", X, Y);
    assertThat(new JobFile("job.toml", old).warnings())
        .anyMatch(warning -> warning.contains("the master chooses"));
    assertThat(new JobFile("job.toml", old.replace("version = 2", "version = 3")).warnings())
        .isEmpty();
  }

  @Test
  void roundsThatWaitForMemoryCostNothing() {
    String job = submitFit("busy");
    AtomicInteger refusals = new AtomicInteger();
    Roles.watch(
        bed.node("w2"),
        (context, stage) -> {
          if (refusals.incrementAndGet() <= 4) {
            throw new IncompleteException("its memory is busy");
          }
        });
    assertFits(job);
    assertThat(bed.notes).anyMatch(note -> note.contains("its memory is busy"));
    assertThat(bed.notes).noneMatch(note -> note.contains("lost it"));
  }

  @Test
  void aFitSurvivesMoreInterruptionsThanItHasWholeRounds() {
    String job = submitFit("interrupted");
    for (int time = 0; time < 4; time++) {
      assertThatThrownBy(() -> abandon(job, 2, new AtomicInteger())).hasMessage("left");
    }
    assertFits(job);
  }

  @Test
  void aMasterThatStartsOverGetsNoMoreThanThreeRoundsOfIterationsEvenAcrossRestarts() {
    String job = submitFit("greedy");
    AtomicInteger answered = new AtomicInteger();
    assertThatThrownBy(
            () -> {
              for (int round = 1; round <= 3 * ITERATIONS; round++) {
                try {
                  abandon(job, 4, answered);
                } catch (IllegalStateException left) {
                  if (round == 2) {
                    WORKERS.forEach(bed::start);
                  }
                }
              }
            })
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("18 iterations", "discard");
    // An iteration that the master asked for, and did not wait for, may have been counted too.
    assertThat(answered.get()).isBetween(12, 3 * ITERATIONS);

    bed.party("master").discard(Job.parse(job));
    assertFits(submitFit("greedy"));
  }

  @Test
  void aRoundThatAnOlderWorkerCountedStandsForAllItsIterations() throws IOException {
    String job = submitFit("older");
    Path spool = bed.data("w3").resolve(bed.contract(job).id());
    for (int round = 1; round <= 3; round++) {
      Files.createFile(spool.resolve("round-" + round));
    }
    assertThatThrownBy(() -> bed.collect(job, 60)).hasMessageContaining("18 iterations");
    Files.delete(spool.resolve("round-3"));
    assertFits(job);
  }

  @ParameterizedTest
  @CsvSource({"w1, true", "w3, true", "w2, false"})
  void aFullDiskEndsTheCollectWithItsCauseAndKeepsTheJob(String worker, boolean scratch) {
    String job = submitFit("full");
    AtomicInteger rounds = new AtomicInteger();
    Roles.watch(
        bed.node(worker),
        (context, stage) -> {
          rounds.incrementAndGet();
          throw scratch
              ? new BadInputException("No space left on device")
              : new UncheckedIOException(new IOException("No space left on device"));
        });
    assertThatThrownBy(() -> bed.collect(job, 60))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(worker, "No space left")
        .hasMessageNotContaining("lost it");
    assertThat(rounds).hasValue(1);
    mend();
    assertFits(job);
  }

  @Test
  void sharesThatCannotBeSplitAreNotToldToRaiseSOrT() {
    bed.start(
        bed.identity("w1"),
        new WorkerSettings(bed.data("w1"), null, null, 9, 1, Duration.ofDays(1), bed.notes::add));
    try {
      assertThatThrownBy(() -> submitFit("large"))
          .hasMessageContaining("--max-disk")
          .hasMessageNotContaining("s or t");
    } finally {
      bed.start("w1");
    }
    assertFits(submitFit("large"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"w2|-1|w2", "w1 w3|-1|w1, w3", "w2|1|w1, w3"})
  void aRoundOfMixedRevisionsNamesTheOlderWorkersAndKeepsTheJob(
      String others, int ahead, String older) {
    String job = submitFit("mixed");
    AtomicInteger stages = new AtomicInteger();
    WORKERS.forEach(
        worker -> Roles.watch(bed.node(worker), (context, stage) -> stages.incrementAndGet()));
    String advice = "upgrade cmpc at " + older + " first";
    // This master has heard of one revision, so the workers must find the mix themselves.
    try (Session session = bed.session("master", job, 60)) {
      session.settle();
      for (String worker : others.split(" ", -1)) {
        Roles.speak(bed.node(worker), WholeShareProtocol.REVISION + ahead);
      }
      assertThatThrownBy(() -> new Collector(session).collect())
          .isInstanceOf(RefusedException.class)
          .hasMessageContainingAll("cannot run", advice);
    }
    assertThatThrownBy(() -> bed.collect(job, 60))
        .isInstanceOf(RefusedException.class)
        .hasMessageStartingWith("workers of different releases")
        .hasMessageContaining(advice);
    assertThat(stages).hasValue(0);
    assertThat(bed.notes).noneMatch(note -> note.contains("new round"));

    long[][] a = Testbed.random(1, 6, 2);
    String coded =
        Testbed.job("coded", "version = 2; compute = \"A'*B\"; exchange = 'reshare'", a, a);
    bed.submit(coded, a, a);
    assertThat(Testbed.longs(bed.collect(coded, 60).outcome().as(Matrix.class)))
        .isDeepEqualTo(Testbed.product(a, a));
    mend();
    assertFits(job);
  }

  @Test
  void aSpareStandsInForAWorkerOfAnotherRevision(@TempDir Path other) throws IOException {
    String settings = "version = 2; stats = 'table'; spares = 1";
    String job = Testbed.job("spare", settings, X, Y);
    try (Testbed four = new Testbed(other, 4).startAll()) {
      Roles.speak(four.node("w1"), 0);
      four.submit(job, X, Y);
      Collector.Collected found = four.collect(job, 60);
      assertThat(found.rounds()).isEqualTo(1);
      assertThat(
              found.outcome().as(GroupTable.class).cells().get(0).summary().orElseThrow().count())
          .isEqualTo(40);
    }
  }
}
