package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.worker.Roles;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.agecmpc.internal.table.plain.MatrixTable;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plans of version 3 on running workers: fitted to them, and finished by any planner. */
@Tag("slow")
class FittedPlansTest {

  private static final long[][] A = Testbed.random(1, 12_000, 4);
  private static final long[][] B = Testbed.random(2, 12_000, 3);
  private static final String TALL =
      Testbed.job("j", "version = 3; z = 1; compute = \"A'*B\"", A, B);

  @TempDir Path directory;

  private static Contract agreed(Testbed bed, String job) {
    try (Session session = bed.session("a", job, 60)) {
      return session.agree();
    }
  }

  /** The planner of version 2 stands for another release's. */
  private static Contract byTheFrozenPlanner(Testbed bed) {
    Plan frozen = bed.contract(TALL.replace("version = 3", "version = 2")).plan();
    return Plans.choosing(bed.contract(TALL), PlanFormat.write(frozen));
  }

  private static Session session(Testbed bed, String party, Contract own) {
    return new Session(
        bed.identity(party), own, TimeLimit.of(Duration.ofSeconds(60)), bed.notes::add);
  }

  @Test
  void aJobThatThisPlannerBeganIsFinishedByPartiesWhosePlannerChoosesOtherwise()
      throws IOException {
    try (Testbed bed = new Testbed(directory, 8)) {
      Files.writeString(
          bed.file,
          Files.readString(bed.file)
              .replaceAll("(\\[(workers.w1|sources.a)]\n)", "$1operator = 'gym'\n"));
      bed.startAll();
      Contract other = byTheFrozenPlanner(bed);
      Plan own = bed.contract(TALL).plan();
      assertThat(own.code().table().cycle()).isPositive();
      assertThat(List.of(own.isTight(), other.plan().isTight())).containsExactly(true, false);
      assertThat(own.code().workers()).isNotEqualTo(other.plan().code().workers());

      bed.submit(TALL, A);
      MatrixTable table =
          new MatrixTable(
              "B", Matrix.of(B), false, other.job().inputs().get(1).reading().rules(), List.of());
      try (StoredTable stored = other.job().store(1, table);
          Session session = session(bed, "b", other)) {
        new Uploader(session, 1).submit(stored);
        assertThat(PlanFormat.write(session.agree().plan())).isEqualTo(PlanFormat.write(own));
      }
      try (Session session = session(bed, "master", other)) {
        assertThat(Testbed.longs(new Collector(session).collect().outcome().as(Matrix.class)))
            .isDeepEqualTo(Testbed.product(A, B));
      }
    }
  }

  @Test
  void workersThatAreDownAreLeftOutAndLaterPartiesDoNotMissThem() throws IOException {
    try (Testbed bed = new Testbed(directory, 6).startAll()) {
      assertThat(bed.contract(TALL).workers()).hasSizeGreaterThan(4);
      bed.stop("w5");
      assertThat(agreed(bed, TALL).workers()).hasSize(4);
      assertThat(bed.notes)
          .anyMatch(line -> line.contains("does without these workers") && line.contains("w5"));
      // With another cluster file, it now refuses every call for good.
      String foreign =
          Membership.read(bed.file)
              .text()
              .replace("[workers.w6]\n", "[workers.w6]\noperator = 'gym'\n");
      bed.start(bed.identity("w5", foreign), WorkerSettings.defaults(bed.data("w5"), line -> {}));
      bed.submit(TALL, A, B);
      assertThat(Testbed.longs(bed.party("master").collect(Job.parse(TALL))))
          .isDeepEqualTo(Testbed.product(A, B));
    }
  }

  @Test
  void smallWorkersGetALargerTOrARefusalWhoseAdviceWorks() throws IOException {
    long[][] wide = new long[256][3000];
    String job = Testbed.job("j", "version = 3; z = 1; compute = \"A'*B\"", wide, wide);
    try (Testbed bed = new Testbed(directory, 8).startAll()) {
      assertThat(bed.contract(job).plan().code().table().t()).isEqualTo(1);
      Roles.claimHeap(bed.node("w2"), 20 << 20);
      Throwable refusal = catchThrowable(() -> agreed(bed, job));
      assertThat(refusal)
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("w2")
          .hasMessageNotContaining("w1");
      assertThat(bed.files("w1", ".vote")).isEmpty();

      long advised =
          Long.parseLong(
              String.valueOf(refusal.getMessage()).replaceAll("(?s).*-Xmx(\\d+)m.*", "$1"));
      assertThat(advised).isLessThan(48);
      Roles.claimHeap(bed.node("w2"), (advised << 20) * 14 / 15);
      DegreeTable table = agreed(bed, job).plan().code().table();
      assertThat(List.of(table.t(), table.z())).containsExactly(2, 1);
    }
  }
}
