package org.agecmpc.internal.net.client;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.WorkerCall;

/** The same call to many workers, which goes on without as many as the job can spare. */
final class Fanout<T> implements AutoCloseable {
  /** Too many workers have failed for this attempt, but another may succeed. */
  static final class TooFewException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooFewException(String message) {
      super(message);
    }
  }

  private final Session session;
  private final List<WorkerCall<T>> feeds = new ArrayList<>();
  private final Map<Member, Failure> failures;
  private final Function<Member, WorkerCall<T>> call;

  /**
   * Starts the calls.
   *
   * @param failures where lost workers are entered
   */
  Fanout(
      Session session,
      Collection<Member> workers,
      Map<Member, Failure> failures,
      Function<Member, WorkerCall<T>> call) {
    this.session = session;
    this.failures = failures;
    this.call = call;
    try {
      workers.forEach(worker -> feeds.add(call.apply(worker)));
    } catch (RuntimeException | OutOfMemoryError e) {
      feeds.forEach(WorkerCall::close);
      throw e;
    }
  }

  /** Waits until all calls that are left meet a condition, and returns those. */
  List<WorkerCall<T>> awaitAll(Predicate<WorkerCall<T>> condition) {
    session.checkNowAndThen();
    for (dropFailed(); !feeds.stream().allMatch(condition); dropFailed()) {
      session.awaitMessage();
    }
    return List.copyOf(feeds);
  }

  private void dropFailed() {
    dropIf(WorkerCall::hasEnded);
    // A silent worker that cannot be spared may yet come back, so waiting for it is the best hope.
    dropIf(feed -> feeds.size() > session.contract.quorum());
    if (feeds.size() < session.contract.quorum()) {
      awaitOtherRefusals();
      session.requireHope(failures.values());
      throw new TooFewException(
          "too few workers took the shares:" + Failure.lines(failures.values()));
    }
  }

  /** A refusal is seldom one worker's alone, and the user should hear of all at once. */
  private void awaitOtherRefusals() {
    long start = System.nanoTime();
    while (failures.values().stream().anyMatch(Failure::isLasting)
        && feeds.stream().anyMatch(feed -> !feed.hasEnded() && feed.peek() == null)
        && Session.since(start).compareTo(Session.LEAST_PATIENCE) < 0) {
      session.signal.await();
    }
    dropIf(WorkerCall::hasEnded);
  }

  private void dropIf(Predicate<WorkerCall<T>> allowed) {
    for (WorkerCall<T> feed : List.copyOf(feeds)) {
      boolean droppable = allowed.test(feed);
      // Every call is asked, since that is what has a silent connection dialled again.
      Failure failure = feed.failure(session.patience);
      if (failure != null && isOnlyThisWayBarred(feed, failure) && feed.withdraw()) {
        feeds.set(feeds.indexOf(feed), call.apply(feed.worker()));
      } else if (droppable && failure != null) {
        failures.put(feed.worker(), failure);
        feeds.remove(feed);
        feed.close();
      }
    }
  }

  private boolean isOnlyThisWayBarred(WorkerCall<T> feed, Failure failure) {
    return !failure.isLasting() && session.roster.live().containsKey(feed.worker());
  }

  @Override
  public void close() {
    feeds.forEach(WorkerCall::close);
  }
}
