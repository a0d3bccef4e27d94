package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.wire.PrimePoints;
import org.agecmpc.internal.net.wire.StoredPlan;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a party accepts as a job's plan. No worker runs here. */
class PlanCheckTest {
  private static final long[][] TABLE = Testbed.random(1, 6, 4);
  private static final String PRODUCT = job("compute = \"A'*B\"");

  private static Testbed five;
  private static Testbed forty;

  @BeforeAll
  static void writeClusters(@TempDir Path directory) throws IOException {
    five = new Testbed(directory.resolve("five"), 5);
    forty = new Testbed(directory.resolve("forty"), 40);
  }

  private static String job(String settings) {
    return Testbed.job("j", "version = 3; " + settings, TABLE, TABLE);
  }

  private static Contract follow(Testbed bed, String job, StoredPlan plan) {
    Contract own = bed.contract(job);
    return Contract.following(own.job(), own.cluster(), Plans.proposal(1, plan));
  }

  private static void assertRefused(Testbed bed, String job, StoredPlan plan, String reason) {
    assertThatThrownBy(() -> follow(bed, job, plan))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining(reason)
        .hasMessageContaining("discard the job");
  }

  private static void assertRefused(String reason, UnaryOperator<StoredPlan.Builder> change) {
    StoredPlan own = Plans.with(five, "", PRODUCT);
    assertRefused(five, PRODUCT, change.apply(own.toBuilder()).build(), reason);
  }

  @Test
  void everySchemesPlanIsFollowedAsItWasWritten() {
    String job = "z = 2\n" + PRODUCT;
    for (String scheme : Schemes.names()) {
      for (String more : List.of("exchange = 'aligned'", "exchange = 'reshare'; spares = 1")) {
        if (scheme.equals("cyclic") && more.contains("spares")) {
          continue;
        }
        String split = scheme.equals("bgw") ? "" : "; s = 2; t = 2";
        StoredPlan plan = Plans.with(forty, "scheme = '" + scheme + "'" + split + "; " + more, job);
        String stated = more.replace("; ", "\n") + "\n" + job;
        Contract followed = follow(forty, stated, plan);
        assertThat(PlanFormat.write(followed.plan())).isEqualTo(plan);
        assertThat(followed.id()).isEqualTo(forty.contract(stated).id());
      }
    }
  }

  @Test
  void zIsAtLeastWhatTheFileStatesOrTheClusterAllows() {
    StoredPlan one = Plans.with(five, "z = 1", PRODUCT);
    assertRefused(five, PRODUCT, one, "z = 1, less than this cluster allows");
    assertRefused(five, "z = 2\n" + PRODUCT, one, "z = 1, less than the job file states");
    assertThat(follow(five, "z = 1\n" + PRODUCT, Plans.with(five, "z = 2", PRODUCT)).workers())
        .hasSize(5);
    // Beside s = 2, five workers allow no more than z = 1.
    String split = "s = 2\n" + PRODUCT;
    assertThat(follow(five, split, Plans.with(five, "z = 1", split)).workers()).hasSize(4);
    assertRefused(five, split, Plans.with(five, "z = 0", split), "less than this cluster allows");
  }

  @Test
  void whatTheFileStatesHolds() {
    String job = "z = 1\n" + PRODUCT;
    StoredPlan plan = Plans.with(forty, "s = 2; t = 2; scheme = 'age'; exchange = 'aligned'", job);
    for (String setting :
        List.of("s = 1", "t = 3", "spares = 1", "scheme = 'polydot'", "exchange = 'reshare'")) {
      assertRefused(forty, setting + "\n" + job, plan, "job file in " + setting.split(" ", -1)[0]);
    }
    assertRefused(five, job, plan, "more workers than the cluster has");
  }

  @Test
  void pointsThatLeakOrDoNotDecodeAreRefused() {
    int p = 4194301;
    assertRefused("point is 0", plan -> plan.setPrimes(0, Plans.points(p, 1, 2, 0, 4, 5)));
    assertRefused("the same point", plan -> plan.setPrimes(0, Plans.points(p, 1, 2, 2, 4, 5)));
    assertRefused("one point for each", plan -> plan.setPrimes(0, Plans.points(p, 1, 2, 3, 4)));
    // Masks at x² and x⁴ are alike at opposite points, which leaves two workers one mask.
    assertRefused(
        "fail the privacy proof",
        plan ->
            plan.clearMaskA()
                .addAllMaskA(List.of(2, 4))
                .clearMaskB()
                .addAllMaskB(List.of(2, 4))
                .setDense(false)
                .setPrimes(0, geometric(p)));
  }

  /** The powers of a number of order 6: distinct, but the first and the fourth are opposite. */
  private static PrimePoints geometric(int prime) {
    Field field = new Field(prime);
    for (int base = 2; ; base++) {
      int root = field.power(base, (prime - 1) / 6);
      if (field.power(root, 3) == -1 && root != -1) {
        return Plans.points(
            prime, 1, root, field.power(root, 2), field.power(root, 3), field.power(root, 4));
      }
    }
  }

  @Test
  void primesMustHoldTheResult() {
    assertRefused("primes are too few", plan -> plan.removePrimes(plan.getPrimesCount() - 1));
    assertRefused("no primes", StoredPlan.Builder::clearPrimes);
    assertRefused("do not descend", plan -> plan.setPrimes(1, plan.getPrimes(0)));
    assertRefused("below 2^16", plan -> plan.addPrimes(Plans.points(65521, 1, 2, 3, 4, 5)));
    assertRefused("no odd prime", plan -> plan.addPrimes(Plans.points(100_001, 1, 2, 3, 4, 5)));
  }

  @Test
  void seedsAndLayoutMustSuitTheJob() {
    assertRefused("seeds", plan -> plan.setUploads(0, plan.getUploads(0).toBuilder().addSeeded(4)));
    assertRefused(
        "seeds", plan -> plan.setUploads(0, plan.getUploads(0).toBuilder().setSeeded(1, 5)));
    assertRefused(
        "lays out", plan -> plan.setUploads(0, plan.getUploads(0).toBuilder().setRows(5)));
    assertRefused("lays out", plan -> plan.removeUploads(0));
  }

  @Test
  void sizesAndFormatsAreBounded() throws IOException {
    assertRefused("format", plan -> plan.setFormat(2));
    assertRefused("scheme is not known", plan -> plan.setScheme("other"));
    assertRefused("exponent", plan -> plan.setMaskA(1, Integer.MAX_VALUE));
    assertRefused("shape", plan -> plan.setS(1 << 16).setT(1 << 16));
    assertRefused("not valid", plan -> plan.setMaskA(0, 0));
    assertRefused("more workers", plan -> plan.setSpares(Integer.MAX_VALUE));
    assertRefused("size", plan -> plan.addAllPrimes(Collections.nCopies(5000, plan.getPrimes(0))));
    // Field 17, with the value 1.
    ByteString later =
        Plans.with(five, "", PRODUCT)
            .toByteString()
            .concat(ByteString.copyFrom(new byte[] {(byte) 0x88, 1, 1}));
    assertRefused(five, PRODUCT, StoredPlan.parseFrom(later), "lays out");
  }

  @Test
  void aDamagedPlanIsRefusedOrSoundButNeverCrashes() {
    Contract own = five.contract(PRODUCT);
    byte[] whole = PlanFormat.write(own.plan()).toByteArray();
    Random random = new Random(3);
    int refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
      byte[] bytes = whole.clone();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(trial % 2 == 0 ? 8 : 256);
      try {
        Contract other =
            Contract.following(
                own.job(), own.cluster(), Plans.proposal(1, StoredPlan.parseFrom(bytes)));
        assertThat(other.plan().code().table().z()).isEqualTo(2);
      } catch (RefusedException | IOException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(1000);
  }

  /** A source that shares another input in each prime gets the master one result for each. */
  @Test
  void aProposerAddsOnePrimeAtMost() {
    for (String job : List.of(PRODUCT, job("z = 2; stats = 'covariance'; join = 'id'"))) {
      StoredPlan oneMore = withNextPrime(Plans.with(five, "", job));
      assertThat(PlanFormat.write(follow(five, job, oneMore).plan())).isEqualTo(oneMore);
      assertRefused(five, job, withNextPrime(oneMore), "more primes than the result needs");
    }
  }

  private static StoredPlan withNextPrime(StoredPlan plan) {
    int next = plan.getPrimes(plan.getPrimesCount() - 1).getPrime() - 2;
    while (!BigInteger.valueOf(next).isProbablePrime(40)) {
      next -= 2;
    }
    return plan.toBuilder().addPrimes(Plans.points(next, 1, 2, 3, 4, 5)).build();
  }

  @Test
  void wholeSharesTakeShamirsTableAndTheLargestPrimes() {
    String job = job("z = 1; stats = 'covariance'; join = 'id'");
    StoredPlan own = Plans.with(five, "", job);
    assertRefused(five, job, own.toBuilder().setAligned(true).build(), "whole Shamir shares");
    assertRefused(five, job, Plans.with(five, "z = 1; s = 2", PRODUCT), "whole Shamir shares");
    assertRefused(
        five,
        job,
        own.toBuilder().addPrimes(Plans.points(65537, 1, 2, 3)).build(),
        "the largest primes");
  }

  @Test
  void operatorsAndMajoritiesAreCheckedForThePlansOwnWorkers(@TempDir Path directory)
      throws IOException {
    Testbed bed = new Testbed(directory, 9);
    String job = "z = 1\ns = 1\nt = 1\n" + PRODUCT;
    StoredPlan wide = Plans.with(bed, "z = 1; s = 2; t = 1", PRODUCT);
    Files.writeString(
        bed.file,
        Files.readString(bed.file).replaceAll("(\\[workers.w[34]]\n)", "$1operator = 'gym'\n"));
    String open = "z = 1\nscheme = 'age'\n" + PRODUCT;
    Contract own = bed.contract(job);
    assertThat(own.workers()).hasSize(3);
    assertThatThrownBy(
            () ->
                Contract.following(
                    new JobFile("job", open),
                    own.cluster(),
                    Plans.proposal(1, wide.toBuilder().setScheme("age").build())))
        .hasMessageContaining("\"gym\" runs 2 of this job's workers");

    StoredPlan small = Plans.with(five, "z = 1; s = 1; t = 1", PRODUCT);
    StoredPlan.Builder halves = small.toBuilder().setSpares(3).clearPrimes();
    small
        .getPrimesList()
        .forEach(one -> halves.addPrimes(Plans.points(one.getPrime(), 1, 2, 3, 4, 5, 6)));
    assertRefused(forty, "z = 1\nspares = 3\n" + PRODUCT, halves.build(), "any 3 of its 6 workers");
  }
}
