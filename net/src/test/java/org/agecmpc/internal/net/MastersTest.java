package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.MasterMessage;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.SealRequest;
import org.agecmpc.internal.net.wire.VoteRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.net.Job;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A cluster with several masters, of whom each job has one. */
class MastersTest {
  private static final Path STORED = Path.of("src/test/resources/cluster-version-2/cluster.toml");
  private static final long[][] A = Testbed.random(1, 4, 3);
  private static final long[][] B = Testbed.random(2, 4, 2);

  @TempDir static Path directory;
  private static Testbed bed;

  @BeforeAll
  static void start() throws IOException {
    bed = new Testbed(directory, 3, List.of("zoe", "amy")).startAll();
  }

  @AfterAll
  static void stop() {
    bed.close();
  }

  private static String job(String name, String settings) {
    return Testbed.job(name, "compute = \"A'*B\"; " + settings, A, B);
  }

  @Test
  void theStoredFileKeepsItsDigestsAndTheOrderOfItsMasters() {
    Membership stored = Membership.read(STORED);
    for (Membership cluster : List.of(stored, Membership.parse(stored.text()))) {
      assertThat(cluster.masters()).extracting(Member::name).containsExactly("zoe", "amy");
      assertThat(cluster.digest())
          .isEqualTo("92a2e058e0254ca63007a7e97d4e5cccafb403590a27264f91a978533a05f470");
      assertThat(cluster.workersDigest())
          .isEqualTo("f834c055ae828fa3a894002117394f53c87ccfdd6520a26ef985983dd519527d");
    }
    String amy = Membership.section(stored.named("amy"));
    String zoe = Membership.section(stored.named("zoe"));
    Membership swapped = Membership.parse(stored.text().replace(zoe + amy, amy + zoe));
    assertThat(swapped.master().name()).isEqualTo("amy");
    assertThat(swapped.digest()).isNotEqualTo(stored.digest());
    assertThat(swapped.workersDigest()).isEqualTo(stored.workersDigest());
  }

  @ParameterizedTest
  @CsvSource({"1, needs version = 2", "3, upgrade cmpc"})
  void severalMastersNeedVersion2(int version, String advice) {
    String text = Texts.read(STORED).replace("version = 2", "version = " + version);
    assertThatThrownBy(() -> Membership.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "version = 2; master = 'amy'|needs a job file of version 3",
        "version = 3; master = 'a'|lists only zoe, amy as masters"
      })
  void aJobNamesOneOfTheMastersFromVersion3On(String settings, String advice) {
    assertThatThrownBy(() -> bed.contract(job("j", settings)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"version = 3; master = 'amy'|amy|zoe", "version = 3|zoe|amy", "version = 2|zoe|amy"})
  void workersServeAJobToItsMasterAlone(String settings, String master, String other)
      throws IOException {
    String job = job("j", settings);
    Contract contract = bed.contract(job);
    JobRef ref = RawCalls.ref(contract);
    String noParty = other + " is neither the master nor a source";
    String notMaster = other + " is not this job's master";
    try (RawCalls calls = new RawCalls(bed.identity(other));
        RawCalls own = new RawCalls(bed.identity(master))) {
      VoteRequest vote = VoteRequest.newBuilder().setJob(ref).build();
      assertThat(calls.refusal(WorkerGrpc.getAgreeMethod(), vote)).contains(noParty);
      bed.submit(job, A, B);
      assertThat(calls.refusal(WorkerGrpc.getWatchMethod(), ref)).contains(noParty);
      assertThat(calls.refusal(WorkerGrpc.getAgreeMethod(), vote)).contains(noParty);
      assertThat(calls.refusal(WorkerGrpc.getForgetMethod(), ref)).contains(noParty);

      // Knowing the commits does not help.
      List<String> commits = own.state(ref).getCommitsList();
      SealRequest seal =
          SealRequest.newBuilder().setJob(ref.getId()).addAllCommits(commits).build();
      assertThat(calls.refusal(WorkerGrpc.getSealMethod(), seal)).contains(notMaster);
      RoundRequest round =
          RoundRequest.newBuilder().setJob(ref.getId()).addAllCommits(commits).build();
      assertThat(calls.refusal(WorkerGrpc.getRunMethod(), round)).contains(notMaster);
      MasterMessage first = MasterMessage.newBuilder().setRound(round).build();
      assertThat(calls.refusal(WorkerGrpc.getConverseMethod(), first)).contains(notMaster);

      String rival = job("j", "version = 3; s = 1; master = '" + other + "'");
      assertThat(calls.state(RawCalls.ref(bed.contract(rival))).getConflict())
          .isEqualTo("the name \"j\" is taken by another job; give yours a new name in every copy");
    }
    assertThatThrownBy(() -> bed.party(other).collect(Job.parse(job)))
        .isInstanceOf(RefusedException.class)
        .hasMessageStartingWith(notMaster);
    assertThat(Testbed.longs(bed.party(master).collect(Job.parse(job))))
        .isDeepEqualTo(Testbed.product(A, B));
    assertThat(Files.readAllLines(directory.resolve("keys/a.submits.jsonl")))
        .last(InstanceOfAssertFactories.STRING)
        .contains("\"master\":\"" + master + "\"");
    assertThat(Files.readAllLines(bed.data("w1").resolve("record.jsonl")))
        .filteredOn(line -> line.contains(contract.id()) && line.contains("collected"))
        .isNotEmpty()
        .allMatch(line -> line.contains("\"party\":\"" + master + "\""));
  }
}
