package org.agecmpc.internal.net.config;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.planning.PlanSearch;
import org.agecmpc.internal.job.planning.Sites;
import org.agecmpc.internal.job.planning.Tuning;

/**
 * Chooses the plan that a party proposes for a job of version 3. It may change in any release, as
 * long as {@link PlanCheck} accepts its plans. z is that of {@link PlanFit}, whatever the workers
 * say of themselves.
 */
public final class ClusterPlanner {

  private final JobFile job;
  private final Membership cluster;
  private final Protocol smallest;
  private final PlanSearch search;
  private final Function<Code, Protocol> protocols;

  public ClusterPlanner(JobFile job, Membership cluster) {
    this.job = job;
    this.cluster = cluster;
    this.smallest = PlanFit.smallest(job, cluster);
    this.protocols = smallest.job().protocols();
    Options least = smallest.job().options();
    // For spares that verify, it has fixed the aligned exchange, which too many of them rule out.
    if (!PlanCheck.maySpareNoise(job, smallest.plan().code())) {
      least = job.spec().options().withZ(least.z()).withS(least.s()).withT(least.t());
    }
    this.search =
        new PlanSearch(
            this::layOut,
            least,
            sites(cluster, job.inputs().stream().map(JobInput::source).toList()));
  }

  /** Returns the cheapest plan for workers that are all up and large enough. */
  Contract propose() {
    if (job.spec().needsWholeShares()) {
      return contract(Tuning.plan(this::layOut, smallest.plan().code(), search.sites()));
    }
    // Without any fit plan, the smallest one's refusal says why.
    return cheapest(Long.MAX_VALUE, plan -> true).orElseGet(() -> contract(smallest.plan()));
  }

  /**
   * Returns the cheapest plan of a coded job that enough workers can take, if there is one.
   *
   * @param heap that of the largest worker
   * @param able must not turn true for a plan with a larger s
   */
  public Optional<Contract> cheapest(long heap, Predicate<Plan> able) {
    PlanSettings settings = job.planSettings();
    PlanSearch.Room room =
        new PlanSearch.Room(
            !settings.states("s"), !settings.states("t"), cluster.workers().size(), heap);
    return search
        .cheapest(
            smallest.plan(),
            room,
            plan -> able.test(plan) ? judge(plan) : PlanSearch.Verdict.TOO_LARGE)
        .map(this::contract);
  }

  private PlanSearch.Verdict judge(Plan plan) {
    if (!PlanCheck.maySpareNoise(job, plan.code())) {
      return PlanSearch.Verdict.UNFIT;
    }
    try {
      contract(plan);
      return PlanSearch.Verdict.FINE;
    } catch (RefusedException tooManyOfOneOperator) {
      return PlanSearch.Verdict.TOO_LARGE;
    } catch (BadInputException unfit) {
      return PlanSearch.Verdict.UNFIT;
    }
  }

  private Contract contract(Plan plan) {
    return Contract.checked(job, cluster, protocols.apply(plan.code()), null);
  }

  private Plan layOut(Code code) {
    return protocols.apply(code).plan();
  }

  /** Which workers the operator of each of some sources runs. */
  static Sites sites(Membership cluster, List<String> sources) {
    Map<String, Set<Integer>> byOperator = new HashMap<>();
    for (Member worker : cluster.workers()) {
      if (worker.operator() != null) {
        byOperator
            .computeIfAbsent(Independence.fold(worker.operator()), unused -> new HashSet<>())
            .add(worker.index());
      }
    }
    Map<Integer, Set<Integer>> own = new HashMap<>();
    for (int input = 0; input < sources.size(); input++) {
      String operator =
          cluster.hasSource(sources.get(input))
              ? cluster.named(sources.get(input)).operator()
              : null;
      Set<Integer> workers = operator == null ? null : byOperator.get(Independence.fold(operator));
      if (workers != null) {
        own.put(input, workers);
      }
    }
    return new Sites(own);
  }
}
