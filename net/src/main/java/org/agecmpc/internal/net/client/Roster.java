package org.agecmpc.internal.net.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.JobState;
import org.agecmpc.internal.net.wire.Proposal;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.jspecify.annotations.Nullable;

/** Which of a job's workers are alive and what they hold, kept current by a call to each. */
final class Roster implements AutoCloseable {
  private static final long RECONNECT_NANOS = 400_000_000;

  private static final class Entry {
    @Nullable WorkerCall<JobRef> feed;
    @Nullable JobState state;

    /** Why the last call ended, until a new one is answered. */
    @Nullable Failure lost;

    long reconnectAt = System.nanoTime();
  }

  private final Map<Member, Entry> entries = new LinkedHashMap<>();
  private final Links links;
  private final JobRef job;
  private final Signal signal;
  private final Duration patience;

  /** The digest and the ballot of the stored plan that the party follows, if it follows one. */
  private String plan = "";

  private long ballot;

  Roster(Links links, List<Member> workers, JobRef job, Signal signal, Duration patience) {
    this.links = links;
    this.job = job;
    this.signal = signal;
    this.patience = patience;
    watch(workers);
  }

  /** Watches these workers from now on, which like the earlier ones are the cluster's first. */
  void watch(List<Member> workers) {
    for (Member worker : List.copyOf(entries.keySet())) {
      WorkerCall<JobRef> feed =
          workers.contains(worker) ? null : Objects.requireNonNull(entries.remove(worker)).feed;
      if (feed != null) {
        feed.close();
      }
    }
    workers.forEach(worker -> entries.putIfAbsent(worker, new Entry()));
  }

  /** From now on, shares under any other plan count as not there. */
  void follow(@Nullable Proposal agreed) {
    if (agreed != null) {
      plan = PlanFormat.digest(agreed.getPlan());
      ballot = agreed.getBallot();
    }
  }

  /** How many workers hold the job under a plan that was agreed after the one that is followed. */
  int underLaterPlan() {
    int count = 0;
    for (Entry entry : entries.values()) {
      JobState state = entry.state;
      count += state != null && hasOtherPlan(state) && state.getPlan().getBallot() > ballot ? 1 : 0;
    }
    return count;
  }

  private boolean hasOtherPlan(JobState state) {
    return !plan.isEmpty() && state.hasPlan() && !state.getPlan().getDigest().equals(plan);
  }

  void refresh() {
    entries.forEach(this::refresh);
  }

  private void refresh(Member worker, Entry entry) {
    WorkerCall<JobRef> feed = entry.feed;
    if (feed == null) {
      if (System.nanoTime() - entry.reconnectAt >= 0) {
        entry.feed = links.call(worker, WorkerGrpc.getWatchMethod(), job, signal);
      }
      return;
    }
    for (Reply reply = feed.poll(); reply != null; reply = feed.poll()) {
      entry.state = reply.getState();
      entry.lost = null;
    }
    boolean ended = feed.hasEnded();
    Failure failure = feed.failure(patience);
    if (ended) {
      entry.lost = Objects.requireNonNullElse(failure, Failure.passing(worker, "it hung up"));
      entry.feed = null;
      entry.state = null;
      entry.reconnectAt = System.nanoTime() + RECONNECT_NANOS;
    }
  }

  /** The workers that answer, with what they hold. */
  Map<Member, JobState> live() {
    Map<Member, JobState> live = new LinkedHashMap<>();
    entries.forEach(
        (worker, entry) -> {
          if (entry.state != null && failure(entry, patience) == null) {
            live.put(
                worker, hasOtherPlan(entry.state) ? JobState.getDefaultInstance() : entry.state);
          }
        });
    return live;
  }

  /** The call on which a worker has said that it takes direct uploads, if that call lives. */
  Optional<WorkerCall<JobRef>> offeringDirectUploads(Member worker) {
    Entry entry = Objects.requireNonNull(entries.get(worker));
    return entry.state != null && entry.state.getTakesDirectUploads()
        ? Optional.ofNullable(entry.feed)
        : Optional.empty();
  }

  boolean knowsWorkersDigest(Member worker) {
    JobState state = Objects.requireNonNull(entries.get(worker)).state;
    return state != null && state.getKnowsWorkersDigest();
  }

  /** The workers that have neither answered nor failed yet. */
  List<Member> pending() {
    List<Member> pending = new ArrayList<>();
    entries.forEach(
        (worker, entry) -> {
          if (entry.state == null && failure(entry, patience) == null) {
            pending.add(worker);
          }
        });
    return pending;
  }

  /** The workers that have failed, or been silent for this long. */
  Map<Member, Failure> failures(Duration silence) {
    Map<Member, Failure> failures = new LinkedHashMap<>();
    entries.forEach(
        (worker, entry) -> {
          Failure failure = failure(entry, silence);
          if (failure != null) {
            failures.put(worker, failure);
          }
        });
    return failures;
  }

  private static @Nullable Failure failure(Entry entry, Duration silence) {
    return entry.lost != null || entry.feed == null ? entry.lost : entry.feed.failure(silence);
  }

  @Override
  public void close() {
    for (Entry entry : entries.values()) {
      if (entry.feed != null) {
        entry.feed.close();
      }
    }
  }
}
