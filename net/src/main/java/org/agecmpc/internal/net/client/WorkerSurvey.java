package org.agecmpc.internal.net.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.agecmpc.CmpcException;
import org.agecmpc.internal.coded.protocol.HeapNeed;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.net.config.ClusterPlanner;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.transport.Failure;

/**
 * Fits the plan that a party is about to propose to the workers that answer, and to their heaps.
 */
final class WorkerSurvey {

  private final Session session;
  private final List<Member> workers;
  private final Map<Member, Long> heaps = new HashMap<>();

  WorkerSurvey(Session session) {
    this.session = session;
    this.workers = session.identity.cluster().workers();
  }

  /**
   * Returns the party's own choice if the workers can run it, and otherwise the cheapest plan that
   * they can.
   *
   * @throws BadInputException if their heaps are too small for every plan; nothing is stored then
   */
  Contract fit(Contract own) {
    if (own.job().spec().needsWholeShares()) {
      return own;
    }
    ask(own.workers());
    if (small(own.plan()).isEmpty() && silent(own.plan()).size() <= session.slack()) {
      return own;
    }
    ask(workers);
    ClusterPlanner planner = new ClusterPlanner(own.job(), own.cluster());
    long largest = heaps.values().stream().max(Long::compare).orElse(Long.MAX_VALUE);
    for (int lost = 0; lost <= session.slack(); lost++) {
      int most = lost;
      Optional<Contract> able =
          planner.cheapest(largest, plan -> small(plan).size() + silent(plan).size() <= most);
      if (able.isPresent()) {
        noteLeftOut(own, able.get());
        return able.get();
      }
    }
    // The silent ones may yet come.
    return planner
        .cheapest(largest, plan -> small(plan).size() <= session.slack())
        .orElseThrow(() -> tooSmall(own, planner));
  }

  private void ask(List<Member> asked) {
    session.roster.watch(asked);
    for (session.check(); !session.roster.pending().isEmpty(); ) {
      session.await();
    }
    heaps.clear();
    session
        .roster
        .live()
        .forEach(
            (worker, state) ->
                heaps.put(
                    worker, state.getHeapBytes() > 0 ? state.getHeapBytes() : Long.MAX_VALUE));
  }

  private Stream<Member> members(Plan plan) {
    return workers.stream().limit(plan.code().workers());
  }

  private List<Member> small(Plan plan) {
    return members(plan)
        .filter(worker -> !HeapNeed.fits(plan, heaps.getOrDefault(worker, Long.MAX_VALUE)))
        .toList();
  }

  private List<Member> silent(Plan plan) {
    return members(plan).filter(worker -> !heaps.containsKey(worker)).toList();
  }

  private void noteLeftOut(Contract own, Contract able) {
    Map<Member, Failure> failures = session.roster.failures(session.patience);
    failures.keySet().retainAll(own.workers());
    failures.keySet().removeAll(able.workers());
    if (!failures.isEmpty()) {
      session.noteOnce(
          "warning: the plan does without these workers, and may move more bytes for it:"
              + Failure.lines(failures.values()));
    }
  }

  /** Names about the least heap that some plan needs. */
  private CmpcException tooSmall(Contract own, ClusterPlanner planner) {
    Plan leanest = own.plan();
    for (Optional<Contract> next = Optional.of(own); next.isPresent(); ) {
      leanest = next.get().plan();
      long less = (long) (HeapNeed.ofWorker(leanest, 0, 1) / HeapNeed.LENT_SHARE * 0.9);
      next = planner.cheapest(less, plan -> HeapNeed.fits(plan, less));
    }
    List<Failure> failures = new ArrayList<>();
    for (Member worker : small(leanest).isEmpty() ? small(own.plan()) : small(leanest)) {
      failures.add(
          new Failure(
              worker,
              Failure.Kind.BAD_INPUT,
              "its heap of "
                  + Texts.mebibytes(heaps.getOrDefault(worker, 0L))
                  + " is too small for this job; start it with JAVA_OPTS=-Xmx"
                  + HeapNeed.mebibytesFor(small(leanest).isEmpty() ? own.plan() : leanest)
                  + "m, or let the job use more workers, for a larger t"));
    }
    return Failure.summarise("job " + Texts.quote(own.job().name()) + " cannot run:", failures);
  }
}
