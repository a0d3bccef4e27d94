package org.agecmpc.internal.net.client;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.agecmpc.CmpcException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Seals;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Revisions;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.JobState;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.SealRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.party.WrongAnswerException;
import org.jspecify.annotations.Nullable;

/** The master: waits for the inputs, and runs rounds until one gives the result. */
public final class Collector {
  /**
   * What a collect found.
   *
   * @param liars the workers that returned wrong numbers, and were left out
   * @param waiting the time until enough workers held all inputs
   * @param bytes the size of the answers that were received
   */
  public record Collected(
      Outcome outcome, List<Member> liars, int rounds, Duration waiting, long bytes) {}

  /** Workers that hold the same uploads of all inputs. */
  private record Holders(List<String> commits, List<Member> workers) {}

  /** What outlasts a collect. */
  interface Memory {
    Memory NONE = new Memory() {};

    /** Hears why the answers give no result, before the workers delete the job. */
    default void keep(CmpcException verdict) {}

    /** Hears that the checksums of these uploads have failed. */
    default void spend(List<String> commits) {}

    default boolean isSpent(List<String> commits) {
      return false;
    }
  }

  private static final String LAGS = "it lacks an upload that others hold; submit again";

  /** A commit reaches the workers one by one, so for this long a lag is no cause for advice. */
  private static final Duration COMMIT_TIME = Duration.ofSeconds(3);

  private final Session session;
  private final Contract contract;
  private final Plan plan;
  private final String reminder;
  private final Memory memory;
  private final RoundFailures setbacks = new RoundFailures();
  private final Set<Member> liars = new LinkedHashSet<>();

  /** By worker, its word that the commits of the next rounds are final. */
  private final Map<Integer, ByteString> seals = new TreeMap<>();

  private int rounds;
  private int broken;
  private long bytes;

  public Collector(Session session) {
    this(session, "", Memory.NONE);
  }

  /**
   * Prepares to collect.
   *
   * @param reminder is said while sources are awaited, unless it is empty
   */
  Collector(Session session, String reminder, Memory memory) {
    this.reminder = reminder;
    this.memory = memory;
    this.session = session;
    session.contract.requireMaster(session.identity.self());
    this.contract = session.agree();
    this.plan = contract.plan();
    int copies = contract.job().verifiesBySpares() && plan.hasExchange() ? 2 : 1;
    contract.requireHeap(session.identity.self(), copies * Footprint.masterMemory(plan));
  }

  /** Computes the result. The workers keep the job until {@link Session#forget}. */
  public Collected collect() {
    long start = System.nanoTime();
    Holders holders = awaitHolders();
    Duration waiting = Session.since(start);
    for (; ; holders = awaitHolders()) {
      requireUnspent(holders.commits);
      List<Member> usable = setbacks.usable(holders.workers);
      if (usable.size() < contract.quorum()) {
        session.requireHope(setbacks.failures());
        session.stage("computing", setbacks.failures());
        setbacks.clear();
        session.backOff();
        continue;
      }
      usable = ofOneRevision(usable);
      if (usable.isEmpty()) {
        session.await();
        continue;
      }
      try {
        Protocol.Answers answers = compute(holders.commits, seal(holders.commits, usable));
        return new Collected(
            open(answers, holders.commits), List.copyOf(liars), rounds, waiting, bytes);
      } catch (MasterContext.BrokenException e) {
        broken++;
        session.requireHope(setbacks.failures());
        session.stage("computing", setbacks.failures());
        session.noteOnce("starting a new round:" + Failure.lines(setbacks.failures()));
      }
    }
  }

  /**
   * The newest workers that can share a round, or none while a spare may yet answer. Workers check
   * this too, but the oldest count a round against a fit's limit as soon as they are called.
   */
  private List<Member> ofOneRevision(List<Member> usable) {
    if (!(contract.protocol() instanceof WholeShareProtocol whole)) {
      return usable;
    }
    Map<Member, Integer> revisions = new LinkedHashMap<>();
    session
        .roster
        .live()
        .forEach((one, state) -> revisions.put(one, state.getWholeShareRevision()));
    revisions.keySet().retainAll(usable);
    NavigableMap<Integer, List<Member>> groups = new TreeMap<>();
    revisions.forEach((one, its) -> groups.computeIfAbsent(its, key -> new ArrayList<>()).add(one));
    for (List<Member> group : groups.descendingMap().values()) {
      if (group.size() >= contract.quorum()) {
        whole.requireSameTerms(Objects.requireNonNull(revisions.get(group.get(0))), "the workers");
        return group;
      }
    }
    if (groups.size() > 1 && session.roster.pending().isEmpty()) {
      Revisions.requireOne(revisions);
    }
    return List.of();
  }

  /**
   * Workers that missed the deletion after a failed check must not make a second guess possible.
   */
  private void requireUnspent(List<String> commits) {
    if (plan.checksums().isPresent() && memory.isSpent(commits)) {
      session.forget();
      throw new RefusedException(
          "the workers hold an upload whose result has failed its check before, and its checksums"
              + " serve only once; have every source submit again");
    }
  }

  /** Only here is anything compared with checksums, so a round that breaks has tested no guess. */
  private Outcome open(Protocol.Answers answers, List<String> commits) {
    for (Member liar : liars) {
      session.noteOnce("warning: " + liar.name() + " returned wrong numbers, and was left out");
    }
    try {
      return answers.open();
    } catch (RefusedException verdict) {
      if (plan.checksums().isPresent()) {
        memory.spend(commits);
      }
      // These shares are of no more use, and while they are sealed no owner can submit again.
      memory.keep(verdict);
      session.forget();
      throw verdict;
    }
  }

  /**
   * Makes the uploads final at a quorum before anyone answers, and returns the workers that have
   * not failed. A worker also seals itself when it answers, but if a source can do without that
   * worker, it could replace its input at the others, and the old answer would share their noise.
   */
  private List<Member> seal(List<String> commits, List<Member> workers) {
    if (!Seals.areNeeded(contract) && (!contract.answersBindInputs() || session.slack() == 0)) {
      return workers;
    }
    SealRequest request =
        SealRequest.newBuilder().setJob(contract.id()).addAllCommits(commits).build();
    List<WorkerCall<SealRequest>> feeds = new ArrayList<>();
    seals.clear();
    try {
      for (Member worker : workers) {
        feeds.add(session.links.call(worker, WorkerGrpc.getSealMethod(), request, session.signal));
      }
      while ((Seals.areNeeded(contract)
              ? seals.size()
              : feeds.stream().filter(WorkerCall::isDone).count())
          < contract.quorum()) {
        session.await();
        for (WorkerCall<SealRequest> feed : List.copyOf(feeds)) {
          Failure failure = takeSeal(feed, commits);
          if (failure != null) {
            setbacks.add(feed.worker(), failure);
            feeds.remove(feed);
            feed.close();
          }
        }
        if (feeds.size() < contract.quorum()) {
          throw new MasterContext.BrokenException();
        }
      }
      return feeds.stream().map(WorkerCall::worker).toList();
    } finally {
      feeds.forEach(WorkerCall::close);
    }
  }

  /** Keeps a worker's signature if one has come, and returns why the worker is of no use, if so. */
  private @Nullable Failure takeSeal(WorkerCall<SealRequest> feed, List<String> commits) {
    Member worker = feed.worker();
    Reply reply = feed.poll();
    if (reply != null && Seals.isValid(worker, contract, commits, reply.getSeal())) {
      seals.put(worker.index(), reply.getSeal());
    }
    boolean unsigned =
        Seals.areNeeded(contract) && feed.isDone() && !seals.containsKey(worker.index());
    return unsigned
        ? Failure.passing(worker, "it did not sign its seal")
        : feed.failure(patience());
  }

  /**
   * Without a spare, waiting is the best hope; and a cluster that is merely slow must get through.
   */
  private Duration patience() {
    return session.patience.multipliedBy(session.slack() == 0 ? 4 : 1 + broken / 3);
  }

  private Protocol.Answers compute(List<String> commits, List<Member> usable) {
    int needed = plan.code().table().workers() + contract.protocol().helpers();
    Optional<Protocol.Answers> master;
    if (!plan.hasExchange()) {
      master = round(commits, usable);
    } else if (!contract.job().verifiesBySpares()) {
      master = round(commits, usable.subList(0, needed));
    } else {
      Optional<CrossCheck.Verdict> verdict =
          new CrossCheck(needed, members -> round(commits, members)).run(usable);
      verdict.ifPresent(found -> liars.addAll(found.liars()));
      if (verdict.filter(CrossCheck.Verdict::unexplained).isPresent()) {
        session.noteOnce(
            "warning: a round gave wrong numbers, but the fault did not recur, so no worker can be"
                + " named; the result is from later rounds, which all agree");
      }
      master = verdict.map(CrossCheck.Verdict::answers);
    }
    return master.orElseThrow(
        () ->
            new RefusedException(
                "a wrong result was detected, so nothing was written: one or more of "
                    + usable.stream().map(Member::name).collect(Collectors.joining(", "))
                    + " returned wrong numbers; "
                    + (contract.job().spec().needsWholeShares()
                        ? "have their operators check their releases, disks and memory"
                        : "with verify = true and two live spares, a single such worker is named and left out")));
  }

  private Optional<Protocol.Answers> round(List<String> commits, List<Member> members) {
    rounds++;
    MasterContext call = new MasterContext(session, setbacks, commits, seals, members, patience());
    try (call) {
      Protocol.Answers answers = contract.protocol().lead(call, contract.job().verifiesBySpares());
      if (contract.job().isQuery()) {
        call.awaitEnds();
      }
      return Optional.of(answers);
    } catch (WrongAnswerException e) {
      return Optional.empty();
    } catch (CmpcException verdict) {
      // Another round would end the same way, and while the shares are sealed none can be replaced.
      if (!call.hasGivenUp()) {
        memory.keep(verdict);
        session.forget();
      }
      throw verdict;
    } finally {
      liars.addAll(call.liars());
      bytes += call.bytes();
    }
  }

  private Holders awaitHolders() {
    long enoughSince = System.nanoTime();
    long start = enoughSince;
    long lagSince = start;
    for (session.check(); ; session.await()) {
      Map<Member, JobState> live = session.roster.live();
      live.keySet().removeAll(liars);
      refuseConflict(live);
      Holders best = largestGroup(live);
      if (best.workers.size() < contract.quorum()) {
        enoughSince = System.nanoTime();
        boolean lasting = Session.since(lagSince).compareTo(COMMIT_TIME) > 0;
        if (!explainWait(live, best, Session.since(start).toSeconds() >= 2, lasting)) {
          lagSince = enoughSince;
        }
        continue;
      }
      lagSince = System.nanoTime();
      // A check wants every worker, and one may be a moment behind.
      boolean all = best.workers.size() == live.size() && session.roster.pending().isEmpty();
      if (all
          || !contract.job().verifiesBySpares()
          || Session.since(enoughSince).compareTo(session.patience) > 0) {
        session.stage("computing", setbacks.latest());
        return !plan.hasExchange() ? withLatecomers(best) : best;
      }
    }
  }

  /** Without an exchange it costs nothing to call a worker that may turn out to hold the inputs. */
  private Holders withLatecomers(Holders holders) {
    List<Member> pending = session.roster.pending();
    return new Holders(
        holders.commits,
        contract.workers().stream()
            .filter(one -> holders.workers.contains(one) || pending.contains(one))
            .toList());
  }

  private void refuseConflict(Map<Member, JobState> live) {
    List<Failure> conflicts = new ArrayList<>();
    live.forEach(
        (worker, state) -> {
          if (!state.getConflict().isEmpty()) {
            conflicts.add(new Failure(worker, Failure.Kind.REFUSED, state.getConflict()));
          }
        });
    if (session.roster.pending().isEmpty()) {
      session.requireHope(conflicts);
    }
  }

  private Holders largestGroup(Map<Member, JobState> live) {
    Map<List<String>, List<Member>> groups = new LinkedHashMap<>();
    live.forEach(
        (worker, state) -> {
          if (state.getCommitsCount() > 0 && !state.getCommitsList().contains("")) {
            groups.computeIfAbsent(state.getCommitsList(), key -> new ArrayList<>()).add(worker);
          }
        });
    return groups.entrySet().stream()
        .map(group -> new Holders(group.getKey(), group.getValue()))
        .max(Comparator.comparingInt(holders -> holders.workers.size()))
        .orElse(new Holders(List.of(), List.of()));
  }

  /**
   * Says what is missing, and returns whether a worker lags behind the others' uploads.
   *
   * @param lasting whether such a lag has lasted long enough to be said aloud
   */
  private boolean explainWait(
      Map<Member, JobState> live, Holders best, boolean aloud, boolean lasting) {
    List<String> absent = new ArrayList<>();
    List<JobInput> inputs = contract.job().inputs();
    for (int n = 0; n < inputs.size(); n++) {
      int input = n;
      if (live.values().stream()
          .allMatch(
              state -> input >= state.getCommitsCount() || state.getCommits(input).isEmpty())) {
        absent.add(inputs.get(n).source() + " to submit " + inputs.get(n).name());
      }
    }
    List<Failure> lacking = new ArrayList<>();
    live.forEach(
        (worker, state) -> {
          if (!state.getDamage().isEmpty()) {
            lacking.add(
                Failure.passing(
                    worker,
                    "its shares of " + state.getDamage() + " were damaged on disk; submit again"));
          } else if (absent.isEmpty() && !best.workers.contains(worker)) {
            lacking.add(Failure.passing(worker, LAGS));
          }
        });
    boolean forSources = !absent.isEmpty() && !live.isEmpty();
    String doing =
        "waiting for "
            + (forSources ? String.join(", and ", absent) : "enough workers that hold all inputs");
    boolean remind = forSources && !reminder.isEmpty();
    session.stage(remind ? doing + " (" + reminder + ")" : doing, lacking);
    if (remind) {
      session.noteOnce(reminder + "; waiting for the sources to submit again");
    }
    boolean lags = lacking.stream().anyMatch(failure -> failure.reason().equals(LAGS));
    if (aloud && (lasting || !lags) && (forSources || !lacking.isEmpty())) {
      session.noteOnce(doing + Failure.lines(lacking));
    }
    return lags;
  }
}
