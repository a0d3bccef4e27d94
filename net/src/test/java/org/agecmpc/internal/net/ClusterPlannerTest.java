package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.Exchange;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.wire.Proposal;
import org.agecmpc.internal.net.wire.StoredPlan;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a party proposes for a job of version 3 before it has heard of any worker. */
@Tag("slow")
class ClusterPlannerTest {

  private static String cluster = "";
  private static Path keyOfA = Path.of("");

  @BeforeAll
  static void writeCluster(@TempDir Path directory) throws IOException {
    Path file = new Testbed(directory, 12).file;
    cluster = Membership.read(file).text();
    keyOfA = Identity.defaultKeyFile(file, "a");
  }

  /** The first workers, with operators given as PARTY=NAME. */
  private static Membership cluster(int workers, String... operators) {
    String text = cluster;
    for (int n = workers + 1; n <= 12; n++) {
      text = text.replaceAll("\\[workers.w" + n + "]\n[^\\[]*", "");
    }
    for (String one : operators) {
      String[] words = one.split("=", -1);
      text =
          text.replace(
              "." + words[0] + "]\n", "." + words[0] + "]\noperator = '" + words[1] + "'\n");
    }
    return Membership.parse(text);
  }

  private static String job(String settings, String expression, int inputs, int rows, int columns) {
    StringBuilder text =
        new StringBuilder(
            "version = 3\nname = 'j'\n"
                + settings.replace("; ", "\n")
                + "\ncompute = \""
                + expression
                + "\"\n");
    for (int n = 0; n < inputs; n++) {
      text.append(
          "[inputs.A%d]\nsource = '%s'\nrows = %d\ncolumns = %d\nbound = 32768\n"
              .formatted(n, n % 2 == 0 ? "a" : "b", rows, columns));
    }
    return text.toString();
  }

  private static String tall(String settings) {
    return job(settings, "A0'*A1", 2, 1_000_000, 8);
  }

  /** Returns the plan as another party follows it. */
  private static Plan proposed(String job, Membership members) {
    JobFile file = new JobFile("job", job);
    StoredPlan stored = PlanFormat.write(Contract.of(file, members).plan());
    return Contract.following(file, members, Plans.proposal(1, stored)).plan();
  }

  private static double upload(Plan plan) {
    return (double) Footprint.of(plan).sourceToWorker();
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "1, 5", "1, 9", "1, 12", "2, 7", "2, 9", "3, 12"})
  void aTallProductUploadsWhatSeedsAndFiftyOneBitsAllow(int z, int workers) {
    double least = 16e6 * 51 / 8 * (workers - z) / (workers - 2 * z);
    assertThat(upload(proposed(tall("z = " + z), cluster(workers))))
        .isBetween(least, least * 1.001);
  }

  @Test
  void versionTwoKeepsItsPlan() {
    Plan plan =
        Contract.of(
                new JobFile("job", tall("z = 1").replace("version = 3", "version = 2")), cluster(9))
            .plan();
    assertThat(plan.code().table().s()).isEqualTo(4);
    assertThat(plan.points().get(0).field().bits()).isEqualTo(22);
  }

  @Test
  void aSmallJobTakesTheFewestWorkersButNeverASmallerZ() {
    assertThat(proposed(job("z = 1", "A0'*A1", 2, 50, 4), cluster(12)).code().workers())
        .isEqualTo(3);
    assertThat(proposed(tall(""), cluster(12)).code().table().z()).isEqualTo(5);
  }

  @Test
  void anOwnersOwnWorkerGetsSharesAndAnothersTheSeed() {
    Membership three = cluster(3, "w1=Clinic", "w2=gym", "a=clinic", "b=gym");
    assertThat(three.digest()).isEqualTo(cluster(3, "w1=Clinic", "w2=gym").digest());
    String joined = tall("z = 1; join = 'id'");
    for (String job : List.of(tall("z = 1"), tall("z = 1; exchange = 'aligned'"), joined)) {
      Plan plan = proposed(job, three);
      for (int input : List.of(0, 1)) {
        assertThat(plan.seeds().holders(input)).isNotEmpty().doesNotContain(input);
      }
    }
    assertThat(proposed(tall("z = 1"), cluster(3)).seeds().holders(0)).containsExactly(0);
  }

  @Test
  void workersOfOneOperatorAreLeftOutRatherThanRefused() {
    assertThat(proposed(tall("z = 1"), cluster(9, "w5=gym", "w6=gym")).code().workers())
        .isEqualTo(5);
    assertThatThrownBy(() -> proposed(tall("z = 1"), cluster(9, "w2=gym", "w3=gym")))
        .hasMessageContaining("runs 2 of this job's workers");
  }

  @Test
  void aSpareCanStandInForASlowWorkerUnlessManySourcesWouldPayForIt() {
    assertThat(
            proposed(job("z = 1; spares = 1", "A0'*A1", 2, 2048, 2048), cluster(4)).hasExchange())
        .isFalse();
    assertThat(proposed(job("z = 1", "A0'*A1", 2, 2048, 2048), cluster(3)).hasExchange()).isTrue();
    List<String> products =
        IntStream.range(0, 100).mapToObj(n -> "A" + 2 * n + "'*A" + (2 * n + 1)).toList();
    for (String all : List.of(String.join("+", products), "[" + String.join(";", products) + "]")) {
      assertThat(upload(proposed(job("z = 1; spares = 1", all, 200, 16, 16), cluster(4))))
          .isLessThan(1e6);
    }
  }

  @Test
  void everyProposalPassesTheCheckOfAnotherParty() {
    for (String more :
        List.of(
            "verify = false",
            "verify = true",
            "scheme = 'ssmm'",
            "scheme = 'age'; verify = true")) {
      for (int spares = 1; spares <= (more.contains("true") ? 4 : 2); spares++) {
        // Checksums do not cover a square, so spares verify it.
        String job = job("z = 1; spares = " + spares + "; " + more, "(A0+A1)'*(A0+A1)", 2, 600, 40);
        assertThat(proposed(job, cluster(3 + spares)).code().spares()).isEqualTo(spares);
      }
    }
  }

  @Test
  void noiseBesideSparesThatSealsCannotBindTakesTheFilesWord() {
    String open = job("z = 1; spares = 2", "A0'*A1", 2, 512, 512);
    String asked = "exchange = 'aligned'\n" + open;
    assertThat(proposed(open, cluster(5)).code().exchange()).isEqualTo(Exchange.RESHARE);
    assertThat(proposed(open, cluster(12)).code().exchange()).isEqualTo(Exchange.ALIGNED);
    Proposal aligned = Plans.proposal(1, PlanFormat.write(proposed(asked, cluster(5))));
    assertThatThrownBy(() -> Contract.following(new JobFile("job", open), cluster(5), aligned))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("second version of an input");
  }

  @Test
  void aPublicationSendsItsOwnersWorkerTheSharesAndAnothersTheSeed() {
    for (String top : List.of("z = 1", "z = 1; s = 2")) {
      for (String own : List.of("w1", "w2")) {
        Membership members = cluster(4, own + "=clinic", "a=clinic");
        DatasetFile file =
            Study.file("one", "a", top, "[columns]; x = { type = 'number', bound = 9 }", "");
        Identity owner = Identity.read(members, "a", keyOfA);
        Plan plan = Contract.of(Publication.of(file, owner, 100, false, 1).job(), members).plan();
        assertThat(plan.seeds().holders(0)).hasSize(1).doesNotContain(members.named(own).index());
      }
    }
  }
}
