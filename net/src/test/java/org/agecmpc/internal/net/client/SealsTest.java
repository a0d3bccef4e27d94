package org.agecmpc.internal.net.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.agecmpc.Exchange;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.net.Testbed;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Seals;
import org.agecmpc.internal.party.PartyId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever plan a proposer chooses, the master gets answers for one version of the inputs. */
class SealsTest {

  private static final long[][] A = Testbed.random(1, 6, 3);
  private static final long[][] OTHER = Testbed.random(3, 6, 3);
  private static final long[][] B = Testbed.random(2, 6, 2);

  @TempDir Path directory;

  private static String job(String settings) {
    return Testbed.job("j", "version = 3; compute = \"A'*B\"; " + settings, A, B);
  }

  @Test
  void aJobThatResharesIsSealedToo() throws IOException {
    String job = job("z = 1");
    try (Testbed bed = new Testbed(directory, 3).startAll()) {
      bed.submit(job, A, B);
      try (Session master = bed.session("master", job, 60)) {
        new Collector(master).collect();
        assertThat(master.contract.plan().code().exchange()).isEqualTo(Exchange.RESHARE);
      }
      assertThatThrownBy(() -> bed.submit(job, OTHER)).hasMessageContaining("cmpc discard");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aSpareThatHoldsAReplacedInputDoesNotAnswer(int z) throws IOException {
    String job = job("spares = 1; z = " + z);
    int workers = 2 * z + 2;
    try (Testbed bed = new Testbed(directory, workers).startAll()) {
      bed.submit(job, A, B);
      bed.stop("w" + workers);
      bed.submit(job, OTHER);
      bed.start("w" + workers);
      try (Session master = bed.session("master", job, 60)) {
        Contract contract = master.agree();
        assertThat(contract.plan().hasExchange()).isFalse();
        while (master.roster.live().size() < workers) {
          master.await();
        }
        Member first = contract.workers().get(0);
        Member spare = contract.workers().get(workers - 1);
        List<String> latest = commits(master, first);
        List<String> replaced = commits(master, spare);
        assertThat(replaced).isNotEqualTo(latest);

        Map<Integer, ByteString> honest = new HashMap<>();
        Map<Integer, ByteString> stale = new HashMap<>();
        for (Member worker : contract.workers()) {
          // The spare signs what it holds, and z workers sign anything.
          boolean obliges = worker.index() < z || worker.equals(spare);
          PrivateKey key = bed.identity(worker.name()).key();
          honest.put(worker.index(), Seals.sign(key, contract, latest));
          stale.put(worker.index(), Seals.sign(key, contract, obliges ? replaced : latest));
        }
        assertThat(refusal(master, first, latest, honest)).isEmpty();
        assertThat(refusal(master, spare, replaced, Map.of()))
            .contains("only 0 workers have signed");
        assertThat(refusal(master, spare, replaced, stale))
            .contains("only " + (z + 1) + " workers have signed");
      }
      assertThat(Testbed.longs(bed.collect(job, 60).outcome().as(Matrix.class)))
          .isDeepEqualTo(Testbed.product(OTHER, B));
    }
  }

  private static List<String> commits(Session session, Member worker) {
    return Objects.requireNonNull(session.roster.live().get(worker)).getCommitsList();
  }

  /** Asks one worker for its first answer, and returns why it gave none, if so. */
  private static String refusal(
      Session master, Member worker, List<String> commits, Map<Integer, ByteString> seals) {
    RoundFailures failures = new RoundFailures();
    Plan plan = master.contract.plan();
    try (MasterContext round =
        new MasterContext(
            master, failures, commits, seals, List.of(worker), Duration.ofSeconds(30))) {
      round.receive(PartyId.worker(worker.index()), plan.prime(0).field(), new Block(3, 2));
      return "";
    } catch (MasterContext.BrokenException broken) {
      return failures.failures().toString();
    }
  }

  @Test
  void withoutSparesEveryWorkerMustHaveSigned() throws IOException {
    String job = job("z = 1; exchange = 'aligned'");
    try (Testbed bed = new Testbed(directory, 3).startAll()) {
      bed.submit(job, A, B);
      try (Session master = bed.session("master", job, 60)) {
        Contract contract = master.agree();
        master.settle();
        Member first = contract.workers().get(0);
        List<String> commits = commits(master, first);
        Map<Integer, ByteString> seals = new HashMap<>();
        for (Member worker : contract.workers()) {
          assertThat(refusal(master, first, commits, seals))
              .contains("only " + seals.size() + " workers have signed");
          seals.put(
              worker.index(), Seals.sign(bed.identity(worker.name()).key(), contract, commits));
        }
        assertThat(refusal(master, first, commits, seals)).isEmpty();
      }
    }
  }
}
