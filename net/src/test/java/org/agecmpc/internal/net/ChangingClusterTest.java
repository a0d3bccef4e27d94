package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Address;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Keys;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.Party;
import org.agecmpc.net.WorkerServer;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Running workers whose cluster file changes. */
@Tag("slow")
class ChangingClusterTest {
  private static final long[][] A = Testbed.random(1, 4, 3);
  private static final long[][] B = Testbed.random(2, 4, 2);
  private static final String GONE = "no longer in its cluster file";

  private Testbed bed;

  @BeforeEach
  void writeCluster(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 3);
    edit("version = 1", "version = 2");
  }

  @AfterEach
  void stop() {
    bed.close();
  }

  private static String job(String name, String settings) {
    return Testbed.job(name, "compute = \"A'*B\"; " + settings, A, B);
  }

  private void edit(String from, String to) throws IOException {
    String text = Files.readString(bed.file);
    assertThat(text).contains(from);
    Path draft = Files.writeString(bed.directory.resolve("draft"), text.replace(from, to));
    Files.move(draft, bed.file, StandardCopyOption.ATOMIC_MOVE);
  }

  private String section(String name) {
    return Membership.section(Membership.read(bed.file).named(name));
  }

  private X509Certificate newKey(String name) throws IOException {
    Files.deleteIfExists(Identity.defaultKeyFile(bed.file, name));
    return Keys.generate(bed.directory.resolve("keys"), name, Instant.now().plusSeconds(3600));
  }

  private String newParty(String name, Role role) throws IOException {
    return Membership.section(new Member(name, role, 0, newKey(name), null));
  }

  private void append(String name, Role role) throws IOException {
    edit(section("c"), section("c") + newParty(name, role));
  }

  private void renew(String name) throws IOException {
    Member was = Membership.read(bed.file).named(name);
    edit(
        section(name),
        Membership.section(new Member(name, was.role(), 0, newKey(name), was.address())));
  }

  /** A copy of the cluster file as it is now, which will lag. */
  private Cluster copy() throws IOException {
    return Cluster.read(Files.copy(bed.file, bed.directory.resolve("copy.toml")));
  }

  private void awaitNotes(String text, int count) throws InterruptedException {
    Instant limit = Instant.now().plusSeconds(60);
    while (notes(text) < count && Instant.now().isBefore(limit)) {
      Thread.sleep(20);
    }
    assertThat(notes(text)).as("%s in %s", text, bed.notes).isEqualTo(count);
  }

  private long notes(String text) {
    return bed.notes.stream().filter(line -> line.contains(text)).count();
  }

  private static void assertProduct(Party master, String job) {
    assertThat(Testbed.longs(master.collect(Job.parse(job)))).isDeepEqualTo(Testbed.product(A, B));
  }

  @Test
  void aHalfSubmittedJobSurvivesNewPartiesAndRenewedKeys() throws Exception {
    bed.followAll();
    // The workers of a join talk to each other, so they have connections under their first keys.
    String earlier = job("earlier", "version = 3; join = 'id'; min-count = 1");
    String half = job("half", "version = 3; join = 'id'; min-count = 1");
    submitWithKeys(earlier, "a", "A", A);
    submitWithKeys(earlier, "b", "B", B);
    assertProduct(bed.party("master"), earlier);
    submitWithKeys(half, "a", "A", A);

    append("d", Role.SOURCE);
    append("eve", Role.MASTER);
    for (String name : List.of("b", "master", "w2")) {
      renew(name);
    }
    awaitNotes("w2 has a new key", 3);
    submitWithKeys(half, "b", "B", B);
    assertProduct(bed.party("master"), half);

    String theirs = job("theirs", "version = 3; master = 'eve'").replace("'b'", "'d'");
    bed.submit(theirs, A);
    bed.party("d").submit(Job.parse(theirs), "B", Matrix.of(B));
    assertProduct(bed.party("eve"), theirs);
    assertThat(notes("added the source d")).isEqualTo(3);
    assertThat(notes("warning: job")).isZero();
  }

  private void submitWithKeys(String job, String source, String input, long[][] cells) {
    Matrix table = Matrix.of(cells).withRowNames(List.of("p", "q", "r", "s"));
    bed.party(source).submit(Job.parse(job), input, table);
  }

  @Test
  void aNewFirstMasterInheritsNoJobEvenAfterARestart() throws Exception {
    bed.followAll();
    String job = job("j", "version = 3");
    bed.submit(job, A);
    edit(section("master"), newParty("eve", Role.MASTER) + section("master"));
    for (boolean restart : List.of(false, true)) {
      if (restart) {
        bed.followAll();
      }
      assertThatThrownBy(() -> bed.party("eve").collect(Job.parse(job)))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("is taken by another job");
    }
    assertThatThrownBy(() -> bed.party("b").submit(Job.parse(job), "B", Matrix.of(B)))
        .hasMessageContaining("master is \"eve\" in yours and \"master\" in theirs");
    String named = job("j", "version = 3; master = 'master'");
    bed.party("b").submit(Job.parse(named), "B", Matrix.of(B));
    assertProduct(bed.party("master"), named);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRemovedPartyOrAReplacedKeyLosesItsOpenCalls(boolean removed) throws Exception {
    bed.follow("w1");
    Contract contract = bed.contract(job("j", "version = 2"));
    JobRef ref = RawCalls.ref(contract);
    try (RawCalls a = new RawCalls(bed.identity("a"));
        RawCalls b = new RawCalls(bed.identity("b"))) {
      WorkerCall<JobRef> unsent = a.open(WorkerGrpc.getForgetMethod());
      WorkerCall<JobRef> watch = a.call(WorkerGrpc.getWatchMethod(), ref);
      assertThat(a.refusal(watch)).isEmpty();
      List<WorkerCall<UploadRequest>> uploads =
          List.of(a.open(WorkerGrpc.getUploadMethod()), a.links.openDirect(watch, true, a.signal));
      for (WorkerCall<UploadRequest> upload : uploads) {
        upload.send(RawCalls.header(contract, A.length));
        assertThat(a.refusal(upload)).isEmpty();
      }
      assertThat(b.statusRefusal()).isEmpty();

      if (removed) {
        edit(section("a"), "");
      } else {
        renew("a");
      }
      assertThat(a.statusRefusal()).contains("unknown to it");
      assertThat(a.refusal(watch)).contains(GONE);
      uploads.forEach(upload -> assertThat(a.refusal(upload)).contains(GONE));
      unsent.send(ref);
      unsent.finishSending();
      assertThat(a.refusal(unsent)).contains(GONE);
      assertThat(b.statusRefusal()).isEmpty();
      awaitNotes("closed, having no shares", 1);
      assertThat(notes("deleted for a")).isZero();
    }
  }

  @Test
  void aFileThatIsInvalidOrChangesTheWorkersIsNotTaken() throws Exception {
    bed.follow("w1");
    String c = section("c");
    String good = Files.readString(bed.file);
    String w1 = section("w1");
    Member stranger =
        new Member("w1", Role.WORKER, 0, newKey("other"), new Address("127.0.0.1", 1));
    String moved = "changes the workers, their order or their operators";
    try (RawCalls calls = new RawCalls(bed.identity("c"))) {
      for (List<String> fault :
          List.of(
              List.of(w1, w1 + "[", "is not valid TOML"),
              List.of(section("w3"), "", moved),
              List.of(w1 + section("w2"), section("w2") + w1, moved),
              List.of("[workers.w2]\n", "[workers.w2]\noperator = 'gym'\n", moved),
              List.of(w1, Membership.section(stranger), "not the one whose certificate"))) {
        bed.notes.clear();
        Path draft = bed.directory.resolve("draft");
        Files.writeString(draft, good.replace(c, "").replace(fault.get(0), fault.get(1)));
        Files.move(draft, bed.file, StandardCopyOption.ATOMIC_MOVE);
        assertThat(calls.statusRefusal()).isEmpty();
        assertThat(calls.statusRefusal()).isEmpty();
        assertThat(bed.notes)
            .singleElement(InstanceOfAssertFactories.STRING)
            .contains("warning: keeping", fault.get(2));
      }
      Files.writeString(bed.file, good.replace(c, ""));
      assertThat(calls.statusRefusal()).contains("unknown to it");
    }
  }

  @Test
  void anEmbeddedWorkerFollowsACertificateFile() throws Exception {
    edit(section("c"), "\n[sources.c]\ncertificate = 'keys/c.crt'\n");
    WorkerServer server = bed.party("w1").serve(bed.data("w1"));
    try (server;
        RawCalls former = new RawCalls(fromFiles("c"))) {
      assertThat(former.statusRefusal()).isEmpty();
      newKey("c");
      try (RawCalls renewed = new RawCalls(fromFiles("c"))) {
        assertThat(renewed.statusRefusal()).isEmpty();
      }
      assertThat(former.statusRefusal()).contains("unknown to it");
    }
  }

  private Identity fromFiles(String name) {
    return Identity.read(Membership.read(bed.file), name, Identity.defaultKeyFile(bed.file, name));
  }

  @Test
  void aCopyMayLagInOtherSourcesAndMasters() throws Exception {
    bed.followAll();
    Cluster lagging = copy();
    Identity a = bed.identity("a");
    append("eve", Role.MASTER);
    edit(section("c"), newParty("d", Role.SOURCE));
    String job = job("j", "version = 3");
    lagging.party("a").submit(Job.parse(job), "A", Matrix.of(A));
    bed.party("b").submit(Job.parse(job), "B", Matrix.of(B));
    assertProduct(lagging.party("master"), job);

    Contract contract = bed.contract(job("direct", "version = 2"));
    try (RawCalls calls = new RawCalls(a)) {
      WorkerCall<JobRef> watch = calls.call(WorkerGrpc.getWatchMethod(), RawCalls.ref(contract));
      assertThat(calls.refusal(watch)).isEmpty();
      assertThat(calls.state(RawCalls.ref(contract)).getKnowsWorkersDigest()).isTrue();
      WorkerCall<UploadRequest> upload = calls.links.openDirect(watch, true, calls.signal);
      upload.send(RawCalls.header(contract, A.length));
      assertThat(calls.refusal(upload)).isEmpty();
      // An earlier release sends the whole file's digest alone.
      assertThat(calls.refusal(calls.links.openDirect(watch, false, calls.signal)))
          .contains("differs from yours in the parties");
    }
  }

  @Test
  void anOlderJobStaysWithTheFileThatItBeganUnderAndSaysSo() throws Exception {
    bed.followAll();
    String finished = job("finished", "version = 2");
    String again = job("again", "version = 2");
    bed.submit(finished, A);
    bed.submit(again, A);
    bed.submit(job("left", "version = 2"), A);
    Cluster earlier = copy();
    append("d", Role.SOURCE);
    awaitNotes("was begun under another cluster file", 9);

    earlier.party("b").submit(Job.parse(finished), "B", Matrix.of(B));
    assertProduct(earlier.party("master"), finished);
    assertThatThrownBy(() -> earlier.party("a").submit(Job.parse(finished), "A", Matrix.of(A)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("or a job file of version 3");

    assertThatThrownBy(() -> bed.party("b").submit(Job.parse(again), "B", Matrix.of(B)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContainingAll("a submitted this job under another cluster file", "submit again");
    bed.submit(again, A, B);
    assertProduct(bed.party("master"), again);

    bed.follow("w1");
    assertThat(notes("warning: ignoring")).isEqualTo(1);
    assertThat(bed.files("w1", ".part")).hasSize(1);
  }
}
