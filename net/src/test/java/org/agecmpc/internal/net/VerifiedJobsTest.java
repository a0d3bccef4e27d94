package org.agecmpc.internal.net;

import static org.agecmpc.internal.net.Testbed.job;
import static org.agecmpc.internal.net.Testbed.longs;
import static org.agecmpc.internal.net.Testbed.product;
import static org.agecmpc.internal.net.Testbed.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Master;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.SentPart;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.net.worker.Roles;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.table.plain.Secret;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs that verify by checksums, between real sockets. */
class VerifiedJobsTest {

  private static final long[][] A = random(1, 9, 4);
  private static final long[][] B = random(2, 9, 3);
  private static final String VERIFY = "version = 3; compute = \"A'*B\"; verify = true; ";
  private static final List<String> WORKERS = List.of("w1", "w2", "w3", "w4", "w5");

  private Testbed bed;

  @BeforeEach
  void create(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, WORKERS.size());
  }

  @AfterEach
  void stop() {
    bed.close();
  }

  private long[][] collect(String job) {
    return longs(bed.party("master").collect(Job.parse(job)));
  }

  /** Towards 0, so that it stays a residue. */
  private static void alter(Block answer, int cell) {
    answer.cells()[cell] += answer.cells()[cell] > 0 ? -1 : 1;
  }

  private static int answersInARound(Plan plan) {
    return plan.points().size() * plan.outputs().size();
  }

  @ParameterizedTest
  @ValueSource(strings = {"reshare", "aligned"})
  void twoCheatsGetOneRoundAndNoSecondCollect(String exchange) throws IOException {
    String job = job("cheat", VERIFY + "z = 2; exchange = '" + exchange + "'", A, B);
    bed.startAll().submit(job, A, B);
    Map<Path, byte[]> before = new HashMap<>();
    for (String worker : WORKERS) {
      for (Path file : bed.files(worker, "")) {
        if (Files.isRegularFile(file) && file.toString().contains(bed.contract(job).id())) {
          before.put(file, Files.readAllBytes(file));
        }
      }
    }
    AtomicInteger answers = new AtomicInteger();
    Roles.beforeAnswers(bed.node("w1"), answer -> answers.incrementAndGet());
    for (String cheat : List.of("w2", "w4")) {
      AtomicBoolean first = new AtomicBoolean(true);
      Roles.beforeAnswers(
          bed.node(cheat),
          answer -> {
            if (first.getAndSet(false)) {
              alter(answer, WORKERS.indexOf(cheat));
            }
          });
    }
    assertThatThrownBy(() -> collect(job))
        .isInstanceOf(RefusedException.class)
        .hasMessage(Master.WRONG_RESULT);
    assertThat(answers).hasValue(answersInARound(bed.contract(job).plan()));
    assertThatThrownBy(() -> bed.party("master").kept().collect(Job.parse(job)))
        .hasMessage(Master.WRONG_RESULT);
    assertThat(bed.files("w1", ".commit")).isEmpty();

    // As if the request to delete the job had reached nobody.
    WORKERS.forEach(bed::stop);
    for (Map.Entry<Path, byte[]> file : before.entrySet()) {
      Files.createDirectories(file.getKey().getParent());
      Files.write(file.getKey(), file.getValue());
    }
    bed.startAll();
    answers.set(0);
    Roles.beforeAnswers(bed.node("w1"), answer -> answers.incrementAndGet());
    assertThatThrownBy(() -> collect(job))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("serve only once");
    assertThat(answers).hasValue(0);

    bed.submit(job, A, B);
    assertThat(collect(job)).isDeepEqualTo(product(A, B));
  }

  /** A master that looked at the first primes early would end the job, and so answer the guess. */
  @Test
  void aRoundThatIsBrokenOnPurposeTestsNoGuess() {
    String job = job("broken", VERIFY + "z = 2", A, B);
    bed.startAll().submit(job, A, B);
    Plan plan = bed.contract(job).plan();
    assertThat(plan.points().size()).isGreaterThan(1);
    AtomicInteger answers = new AtomicInteger();
    Roles.beforeAnswers(
        bed.node("w3"),
        answer -> {
          int number = answers.incrementAndGet();
          if (number < answersInARound(plan)) {
            alter(answer, 0);
          } else if (number == answersInARound(plan)) {
            answer.resize(1, 1);
          }
        });
    Collector.Collected found = bed.collect(job, 60);
    assertThat(found.rounds()).isEqualTo(2);
    assertThat(longs(found.outcome().as(Matrix.class))).isDeepEqualTo(product(A, B));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"reshare", "aligned"})
  void partsShareOneSeedAndASpareMayBeDown(String exchange) {
    String job =
        job(
            "parts",
            VERIFY + "scheme = 'bgw'; z = 1; spares = 1; exchange = '" + exchange + "'",
            A,
            B);
    bed.startAll().stop("w2");
    bed.party("b").submit(Job.parse(job), "B", Matrix.of(B));
    Secret table =
        (field, firstRow, rows, into) -> {
          for (int cell = 0; cell < rows * 4; cell++) {
            into[cell] = field.reduce(A[firstRow + cell / 4][cell % 4]);
          }
        };
    try (Session session = bed.session("a", job, 60)) {
      Uploader uploader = new Uploader(session, 0);
      Set<Integer> workers = uploader.prepare();
      String attempt = Texts.freshId();
      byte[] seed = Entropy.SECURE.freshSeed();
      List<SentPart> parts = new ArrayList<>();
      for (Sharing sharing : session.agree().plan().sharingsOf(0)) {
        for (int row = 0, all = sharing.coding().shareRows(); row < all; row += 5) {
          List<ShareRange> range = List.of(Uploader.range(sharing, row, Math.min(5, all - row)));
          assertThatThrownBy(() -> uploader.send(attempt, range, table, workers))
              .hasMessageContaining("one seed");
          parts.add(uploader.send(attempt, range, table, workers, seed));
        }
      }
      uploader.commit(attempt, parts);
    }
    assertThat(collect(job)).isDeepEqualTo(product(A, B));
  }

  @Test
  void otherJobsNeedSparesAsBefore() {
    String chain = "version = 3; compute = \"A'*B*B'*A\"; verify = true; z = 1";
    assertThatThrownBy(() -> bed.contract(job("chain", chain, A, B)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("multiplies a product again", "add spares");
    String older = VERIFY.replace("version = 3", "version = 2") + "z = 1";
    assertThatThrownBy(() -> bed.contract(job("older", older, A, B)))
        .hasMessageContainingAll("verify needs spares", "version = 3");
    for (String settings : List.of(chain, older)) {
      Contract contract = bed.contract(job("spare", settings + "; spares = 1", A, B));
      assertThat(contract.plan().checksums()).isEmpty();
      assertThat(contract.quorum()).isEqualTo(contract.workers().size());
    }
  }

  /** Two that missed a second submit and one that lies would be enough for the first. */
  @Test
  void sparesAndCheatsTogetherCannotAnswerForAReplacedInput() {
    assertThatThrownBy(() -> bed.contract(job("many", VERIFY + "z = 1; spares = 2", A, B)))
        .hasMessageContaining("lower spares to 1");
  }
}
