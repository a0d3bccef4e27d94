package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Pairing;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.ReadRules;
import org.jspecify.annotations.Nullable;

/**
 * Fits a job to a cluster. Shares of versions 1 and 2 depend on what this chooses, and its z is the
 * least that a stored plan may have, so it must choose the same in every release. The planner of
 * version 3 is {@link ClusterPlanner}.
 */
final class PlanFit {
  /**
   * The planner tries s and t up to this. Larger ones save memory, not traffic, and must be asked
   * for.
   */
  private static final int LARGEST_SPLIT = 4;

  private final JobFile job;
  private final PlanSettings settings;
  private final Membership cluster;
  private final int available;

  /** The fewest workers of a plan that was too large. */
  private long fewest = Long.MAX_VALUE;

  private PlanFit(JobFile job, Membership cluster) {
    this.job = job;
    this.settings = job.planSettings();
    this.cluster = cluster;
    this.available = cluster.workers().size();
  }

  /**
   * Returns the protocol with the largest z that the file and the cluster allow, and among those
   * the one that moves the fewest bytes.
   */
  static Protocol choose(JobFile job, Membership cluster) {
    return new PlanFit(job, cluster).choose(false);
  }

  /** Returns the protocol with the same z as {@link #choose}, and the least t and s that fit. */
  static Protocol smallest(JobFile job, Membership cluster) {
    return new PlanFit(job, cluster).choose(true);
  }

  /**
   * Whether z is at least what the file states, or else what the cluster allows beside the rest.
   */
  static boolean isPrivateEnough(JobFile job, Membership cluster, int z) {
    PlanFit fit = new PlanFit(job, cluster);
    return z >= fit.mostZ()
        || (!fit.settings.states("z") && z >= fit.choose(true).plan().code().table().z());
  }

  private int mostZ() {
    Options options = job.spec().options();
    if (settings.states("z")) {
      return options.z();
    }
    int most = Math.max(1, cluster.largestZ(options.spares()));
    return job.spec().pairing() instanceof Pairing.Joined ? Math.min(most, Shuffle.MAX_Z) : most;
  }

  private Protocol choose(boolean first) {
    Options options = job.spec().options();
    if (job.spec().needsWholeShares()) {
      requireWhole(job);
    }
    int most = mostZ();
    int least = settings.states("z") ? most : Math.min(most, Math.max(1, options.gap().orElse(1)));
    for (int z = most; z >= least; z--) {
      Protocol best = null;
      for (int t : choices("t", options.t())) {
        for (int s : choices("s", options.s())) {
          Protocol next = fitting(options.withZ(z).withS(s).withT(t));
          if (first && next != null) {
            return next;
          }
          best = next != null && (best == null || bytes(next) < bytes(best)) ? next : best;
        }
      }
      if (best != null) {
        return best;
      }
    }
    throw tooFewWorkers(least);
  }

  static void requireWhole(JobFile job) {
    Options options = job.spec().options();
    boolean coded =
        options.s() * options.t() > 1
            || !List.of("auto", "bgw").contains(options.scheme())
            || options.gap().isPresent()
            || options.exchange().equals(Optional.of(Exchange.ALIGNED));
    if (coded || job.verifies()) {
      JobSpec spec = job.spec();
      Analysis analysis = job.analysis();
      boolean onlyForMinimum =
          analysis != null
              && analysis.split() == Split.ROWS
              && job.inputs().stream()
                  .noneMatch(one -> one.reading().rules().missing() == ReadRules.Missing.DROP)
              && !JobSpec.hasMinimum(analysis, spec.variables());
      throw new BadInputException(
          job.file()
              + (onlyForMinimum
                  ? ": the minimum count of a split by rows"
                  : ": " + spec.whatNeedsWholeShares())
              + " needs 2z + 1 workers with whole shares; leave out "
              + (coded ? "s, t, scheme, gap and exchange" : "verify, which cannot check such a job")
              + (onlyForMinimum ? ", or do without a minimum by min-count = 1" : ""));
    }
  }

  private int[] choices(String setting, int stated) {
    boolean fixed =
        settings.states(setting)
            || job.spec().needsWholeShares()
            || settings.options().scheme().equals("bgw");
    return fixed ? new int[] {stated} : IntStream.rangeClosed(1, LARGEST_SPLIT).toArray();
  }

  private @Nullable Protocol fitting(Options options) {
    // No code has fewer workers, and planning one far past the cluster's size could take long.
    long least =
        (long) options.s() * options.t() * options.t() + 2L * options.z() + options.spares();
    boolean only = settings.states("z") && settings.states("s") && settings.states("t");
    if (least > (only ? Math.max(64, available) : available)) {
      fewest = Math.min(fewest, least);
      return null;
    }
    JobSpec spec = job.spec().with(options);
    Code code;
    try {
      code = spec.code();
    } catch (RefusedException unproven) {
      if (only) {
        throw unproven;
      }
      return null;
    }
    if (code.workers() > available) {
      fewest = Math.min(fewest, code.workers());
      return null;
    }
    // Without an exchange, one round's surplus answers verify the result.
    if (job.verifiesBySpares() && options.exchange().isEmpty()) {
      Protocol aligned = spec.with(options.withExchange(Exchange.ALIGNED)).protocol();
      if (!aligned.plan().hasExchange()) {
        return aligned;
      }
    }
    return spec.protocol(code);
  }

  private static double bytes(Protocol protocol) {
    Footprint moved = Footprint.of(protocol.plan());
    return (double) moved.sourceToWorker()
        + (double) moved.workerToWorker()
        + (double) moved.workerToMaster();
  }

  private BadInputException tooFewWorkers(int z) {
    Options options = settings.options();
    String advice;
    if (available < 3 && z > 0) {
      advice =
          "privacy takes three workers, so add "
              + (available == 2 ? "a third one" : "two more")
              + ", run by somebody independent of the others";
    } else if (job.version() < 2) {
      advice =
          "put version = 3 at its top, and the plan will fit the cluster; or lower s, t, z or spares, or add workers";
    } else {
      List<String> lower = new ArrayList<>();
      lower.addAll(options.s() > 1 ? List.of("s") : List.of());
      lower.addAll(options.t() > 1 ? List.of("t") : List.of());
      lower.addAll(z > 1 ? List.of("z") : List.of());
      lower.addAll(options.spares() > 0 ? List.of("spares") : List.of());
      advice =
          (lower.isEmpty() ? "leave out scheme" : "lower " + String.join(" or ", lower))
              + ", or add workers";
    }
    return new BadInputException(
        job.file()
            + " needs "
            + (fewest == Long.MAX_VALUE ? "more" : "at least " + fewest)
            + " workers, but "
            + cluster.file()
            + " lists "
            + available
            + "; "
            + advice);
  }
}
