package org.agecmpc.internal.net.config;

import static org.agecmpc.internal.net.config.PlanFormat.require;

import java.util.Arrays;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Exponents;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.ProposedCode;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.agecmpc.internal.coded.code.search.PointSearch;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.net.wire.StoredPlan;

/**
 * What a party asks of a plan that another proposed, before it follows it. Stored plans must pass
 * in every later release, so nothing here may depend on what the newest planner would choose.
 */
final class PlanCheck {
  private PlanCheck() {}

  /**
   * Returns the job's protocol under a plan.
   *
   * @throws RefusedException with the reason, if the plan is unsafe or not the job's
   */
  static Protocol follow(JobFile job, Membership cluster, StoredPlan plan) {
    ProposedCode code = PlanFormat.read(plan, cluster.workers().size());
    int z = code.table().z();
    if (!PlanFit.isPrivateEnough(job, cluster, z)) {
      throw new RefusedException(
          "it has z = "
              + z
              + ", less than "
              + (job.planSettings().states("z") ? "the job file states" : "this cluster allows"));
    }
    requireStated(job.planSettings(), code);
    if (job.spec().needsWholeShares()) {
      PlanFit.requireWhole(job);
      requireShamir(code);
    }
    Options options = job.spec().options().withZ(z);
    Code proved = code.prove();
    require(
        maySpareNoise(job, proved),
        "it is aligned, with so many spares that they could answer for a second version of an input");
    Protocol protocol =
        job.spec().with(options.withS(plan.getS()).withT(plan.getT())).protocol(proved);
    // Primes are independent, so a source could ask another question of the others' data in each.
    require(protocol.plan().surplusPrimes() <= 1, "it has more primes than the result needs");
    require(
        PlanFormat.write(protocol.plan()).equals(plan),
        "it lays out the uploads otherwise than this release would");
    return protocol;
  }

  /**
   * Whether a plan may use the sources' noise beside its spares: if the file asks for that, or if
   * the {@link Seals} rule out answers for a second version of an input.
   */
  static boolean maySpareNoise(JobFile job, Code code) {
    Options stated = job.planSettings().options();
    boolean asked =
        stated.exchange().isPresent()
            || Schemes.ALL.stream()
                .anyMatch(
                    one ->
                        one.name().equals(stated.scheme()) && one.exchange() == Exchange.ALIGNED);
    return code.exchange() != Exchange.ALIGNED
        || asked
        || code.table().z() == 0
        || Seals.areConclusive(code, Contract.quorum(job, code));
  }

  private static void requireStated(PlanSettings settings, ProposedCode code) {
    Options stated = settings.options();
    requireSame("s", !settings.states("s") || stated.s() == code.table().s());
    requireSame("t", !settings.states("t") || stated.t() == code.table().t());
    requireSame("spares", stated.spares() == code.spares());
    requireSame(
        "scheme", stated.scheme().equals(Schemes.AUTO) || stated.scheme().equals(code.scheme()));
    requireSame("gap", stated.gap().isEmpty() || stated.gap().equals(code.gap()));
    requireSame("exchange", stated.exchange().orElse(code.exchange()) == code.exchange());
  }

  private static void requireSame(String setting, boolean same) {
    require(same, "it differs from the job file in " + setting);
  }

  /** The blocks on whole shares count on these exponents, on seeds, and on the largest primes. */
  static void requireShamir(ProposedCode code) {
    DegreeTable table = code.table();
    int[][] constant = {{0}};
    int[] masks = Exponents.progression(1, 1, table.z(), 0);
    require(
        Arrays.deepEquals(table.dataA(), constant)
            && Arrays.deepEquals(table.dataB(), constant)
            && Arrays.equals(table.maskA(), masks)
            && Arrays.equals(table.maskB(), masks)
            && table.cycle() == 0
            && code.exchange() == Exchange.RESHARE
            && code.pins().seeded().values().stream().allMatch(one -> one.size() == table.z()),
        "this job needs whole Shamir shares, and it has others");
    int above = Field.LIMIT;
    for (Points points : code.pins().points()) {
      Field next = PointSearch.fieldBelow(above, 0);
      above = points.field().prime();
      require(next != null && next.prime() == above, "this job needs the largest primes");
    }
  }
}
