package org.agecmpc.internal.net.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.JobState;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/**
 * One party's dealings with one job's workers, under one time limit. Every wait goes through {@link
 * #await} or {@link #awaitMessage}, so none outlasts it by more than a moment. For one thread.
 */
public final class Session implements AutoCloseable {
  /** Why an input cannot be replaced, with the way out. */
  public static final String SEALED =
      "the master has begun to collect this job, and answers for other shares under the same"
          + " noise would leak; collect it as it is, or run cmpc discard and have every source submit"
          + " again";

  static final Duration LEAST_PATIENCE = Duration.ofSeconds(1);

  private static final long CHECK_NANOS = 40_000_000;

  final Identity identity;
  final Events events;
  final JobRef ref;
  final Links links;
  final Signal signal = new Signal();
  final Duration patience;

  final Roster roster;

  /** Changes at most once, in {@link #agree}. */
  Contract contract;

  private final TimeLimit limit;

  /** What this session has of the limit's total. */
  private final Duration allowed;

  private final long start = System.nanoTime();
  private final Set<String> noted = new HashSet<>();
  private long lastQuorum = start;
  private long lastCheck = start;
  private boolean outageNoted;
  private String stage = "reaching the workers";
  private List<Failure> setbacks = List.of();

  public Session(Identity identity, Contract contract, TimeLimit limit, Events events) {
    this(identity, contract, limit, limit.total(), events);
  }

  /** For a party that has spent some of its time before. */
  Session(Identity identity, Contract contract, TimeLimit limit, Duration allowed, Events events) {
    this.allowed = allowed;
    this.identity = identity;
    this.contract = contract;
    this.limit = limit;
    this.events = events;
    this.ref =
        JobRef.newBuilder()
            .setId(contract.id())
            .setName(contract.job().name())
            .setText(contract.text())
            .build();
    this.links = new Links(identity);
    // A frozen worker must be noticed while there is time to do without it.
    Duration third = Collections.max(List.of(LEAST_PATIENCE, allowed.dividedBy(3)));
    this.patience = Collections.min(List.of(identity.cluster().patience(), third));
    this.roster = new Roster(links, contract.workers(), ref, signal, patience);
    roster.follow(contract.agreed());
    roster.refresh();
  }

  /**
   * Returns the contract that this session follows from now on. For a job whose plan is stored,
   * that takes learning the plan from the workers, or having them store this party's own.
   */
  public Contract agree() {
    if (Contract.storesPlan(contract.job()) && contract.agreed() == null) {
      contract = new PlanAgreement(this, contract).reach();
      stage("reaching the workers", List.of());
      roster.watch(contract.workers());
      roster.follow(contract.agreed());
    }
    return contract;
  }

  /** How many workers the job can do without. */
  int slack() {
    return contract.workers().size() - contract.quorum();
  }

  /** Sets what a time-out would say: what was going on, and what had gone wrong in it. */
  void stage(String doing, Collection<Failure> causes) {
    stage = doing;
    setbacks = List.copyOf(causes);
  }

  void noteOnce(String line) {
    if (noted.add(line)) {
      events.note(line);
    }
  }

  void await() {
    signal.await();
    check();
  }

  /** As {@link #await}, for a caller that waits for every message. */
  void awaitMessage() {
    signal.await();
    checkNowAndThen();
  }

  /** As {@link #check}, for a caller that comes by for every message. */
  void checkNowAndThen() {
    if (System.nanoTime() - lastCheck > CHECK_NANOS) {
      check();
    }
  }

  /** Waits before a retry, for a random time, so that jobs that collided come apart. */
  void backOff() {
    long until = System.nanoTime() + ThreadLocalRandom.current().nextLong(200_000_000, 800_000_000);
    while (System.nanoTime() - until < 0) {
      await();
    }
  }

  /** Throws if the job cannot finish, or not in time. */
  void check() {
    lastCheck = System.nanoTime();
    roster.refresh();
    Collection<Failure> failures = failures(patience).values();
    // Waiting a moment for the rest lets one message name them all.
    if (roster.pending().isEmpty() || since(start).compareTo(patience) > 0) {
      requireHope(failures);
    }
    if (roster.underLaterPlan() > slack()) {
      throw new IncompleteException(
          contract.job().title() + " was begun anew under another plan in the meantime; try again");
    }
    if (failures.size() <= slack()) {
      lastQuorum = System.nanoTime();
      outageNoted = false;
    } else if (since(lastQuorum).compareTo(limit.unreachable()) > 0) {
      throw giveUp("gave up after " + limit.unreachable().toSeconds() + " s");
    } else if (!outageNoted && since(lastQuorum).compareTo(LEAST_PATIENCE) > 0) {
      outageNoted = true;
      noteOnce("waiting, since too few workers answer:" + Failure.lines(failures));
    }
    if (since(start).compareTo(allowed) > 0) {
      throw giveUp("timed out after " + limit.total().toSeconds() + " s");
    }
  }

  /** Until a plan is agreed, only its voters are known to be needed. */
  private Map<Member, Failure> failures(Duration silence) {
    Map<Member, Failure> failures = roster.failures(silence);
    if (Contract.storesPlan(contract.job()) && contract.agreed() == null) {
      failures.keySet().retainAll(contract.voters());
    }
    return failures;
  }

  /** Throws if more workers have failed for good than the job can do without. */
  void requireHope(Collection<Failure> failures) {
    if (failures.stream().filter(Failure::isLasting).count() > slack()) {
      throw Failure.summarise(contract.job().title() + " cannot run:", failures);
    }
  }

  private IncompleteException giveUp(String how) {
    Map<Member, Failure> failures = roster.failures(LEAST_PATIENCE);
    failures.keySet().retainAll(contract.workers());
    int alive = contract.workers().size() - failures.size();
    String shortage =
        "; it needs "
            + contract.quorum()
            + " of its "
            + contract.workers().size()
            + " workers, and "
            + alive
            + (alive == 1 ? " answers" : " answer")
            + (contract.job().verifiesBySpares() && alive == contract.quorum() - 1
                ? ", so no live spare is left to verify with"
                : "");
    setbacks.forEach(failure -> failures.putIfAbsent(failure.worker(), failure));
    return new IncompleteException(
        contract.job().title()
            + " "
            + how
            + " while "
            + stage
            + (alive < contract.quorum() ? shortage : "")
            + (failures.isEmpty()
                ? "; try again, or raise --timeout"
                : ":" + Failure.lines(failures.values())));
  }

  static Duration since(long nanos) {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }

  /** Waits until every worker has answered or failed, and enough answer. */
  public void settle() {
    check();
    while (!roster.pending().isEmpty() || roster.live().size() < contract.quorum()) {
      await();
    }
  }

  /**
   * Asks the workers to delete the job, and returns those that may still hold it. They will when it
   * expires, so nobody waits long for this, and the time limit does not apply.
   */
  public List<Failure> forget() {
    roster.refresh();
    return forget(contract.workers());
  }

  /** Deletes the job at every worker that answers, and throws if one did not. */
  public void discard() {
    awaitStates();
    // A stored plan may run on other workers than this party's own would.
    roster.live().values().stream()
        .filter(JobState::hasPlan)
        .mapToInt(state -> state.getPlan().getWorkers())
        .max()
        .ifPresent(
            count ->
                roster.watch(
                    identity.cluster().workers().stream()
                        .limit(Math.max(count, contract.voters().size()))
                        .toList()));
    awaitStates();
    Map<Member, Failure> failures = roster.failures(patience);
    forget(roster.live().keySet()).forEach(failure -> failures.put(failure.worker(), failure));
    if (!failures.isEmpty()) {
      throw Failure.summarise(
          "these workers may keep the job until it expires:", failures.values());
    }
  }

  private void awaitStates() {
    for (roster.refresh(); !roster.pending().isEmpty(); roster.refresh()) {
      signal.await();
    }
  }

  List<Failure> forget(Collection<Member> workers) {
    JobRef id = JobRef.newBuilder().setId(contract.id()).build();
    List<WorkerCall<JobRef>> feeds = new ArrayList<>();
    workers.forEach(
        worker -> feeds.add(links.call(worker, WorkerGrpc.getForgetMethod(), id, signal)));
    long asked = System.nanoTime();
    List<Failure> failures = new ArrayList<>();
    for (WorkerCall<JobRef> feed : feeds) {
      while (!feed.hasEnded()
          && since(asked).compareTo(patience) < 0
          && !roster.failures(patience).containsKey(feed.worker())) {
        signal.await();
      }
      if (!feed.isDone()) {
        failures.add(
            Objects.requireNonNullElse(
                feed.failure(patience), Failure.silent(feed.worker(), patience)));
      }
    }
    return failures;
  }

  @Override
  public void close() {
    roster.close();
    links.close();
  }
}
