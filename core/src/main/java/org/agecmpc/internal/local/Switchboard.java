package org.agecmpc.internal.local;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.party.Context;
import org.jspecify.annotations.Nullable;

/**
 * The queues between the parties of a round in memory. It knows who waits for what, so a round in
 * which nobody can move fails at once rather than hangs.
 *
 * @param <M> a message
 */
final class Switchboard<M> {
  /** Unwinds a party once the round is over. */
  static final class ClosedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ClosedException() {
      super(null, null, false, false);
    }
  }

  private static final int NOT_WAITING = -1;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition[] wake;

  /** By party, the one whose move it waits for. */
  private final int[] waitsFor;

  /** By receiver and sender. */
  private final List<Map<Integer, Deque<M>>> queues = new ArrayList<>();

  /** By party, its offers that nobody has rendered yet. */
  private final int[] offers;

  private int moving;
  private int unfinished;
  private volatile @Nullable Throwable failure;

  Switchboard(int parties) {
    wake = new Condition[parties];
    waitsFor = new int[parties];
    offers = new int[parties];
    for (int party = 0; party < parties; party++) {
      wake[party] = lock.newCondition();
      waitsFor[party] = NOT_WAITING;
      queues.add(new HashMap<>());
    }
    moving = parties;
    unfinished = parties;
  }

  void put(int from, int to, M message, boolean offered) {
    lock.lock();
    try {
      Deque<M> queue = queue(from, to);
      while (queue.size() >= Context.MAX_UNREAD) {
        await(from, to);
      }
      queue.add(message);
      offers[from] += offered ? 1 : 0;
      resume(to, from);
    } finally {
      lock.unlock();
    }
  }

  M take(int from, int to) {
    lock.lock();
    try {
      Deque<M> queue = queue(from, to);
      while (queue.isEmpty()) {
        await(to, from);
      }
      resume(from, to);
      return queue.remove();
    } finally {
      lock.unlock();
    }
  }

  /** Notes that one of a party's offers has been rendered. */
  void rendered(int from) {
    lock.lock();
    try {
      if (--offers[from] == 0) {
        resume(from, from);
      }
    } finally {
      lock.unlock();
    }
  }

  void awaitRendered(int party) {
    lock.lock();
    try {
      while (offers[party] > 0) {
        await(party, party);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Notes that a party has returned, or has failed, which ends the round for all. */
  void leave(@Nullable Throwable cause) {
    lock.lock();
    try {
      unfinished--;
      if (cause != null) {
        fail(cause);
      }
      stopMoving();
    } finally {
      lock.unlock();
    }
  }

  /** Throws if the round is over. */
  void check() {
    if (failure != null) {
      throw new ClosedException();
    }
  }

  /** The first failure of any party. */
  @Nullable Throwable failure() {
    return failure;
  }

  private Deque<M> queue(int from, int to) {
    check();
    return queues.get(to).computeIfAbsent(from, unused -> new ArrayDeque<>(Context.MAX_UNREAD));
  }

  private void await(int party, int other) {
    waitsFor[party] = other;
    stopMoving();
    while (waitsFor[party] != NOT_WAITING && failure == null) {
      wake[party].awaitUninterruptibly();
    }
    check();
  }

  private void stopMoving() {
    if (--moving == 0 && unfinished > 0) {
      fail(new IncompleteException("the round cannot finish: a party waits for a lost message"));
    }
  }

  private void resume(int party, int mover) {
    if (waitsFor[party] == mover) {
      waitsFor[party] = NOT_WAITING;
      moving++;
      wake[party].signal();
    }
  }

  private void fail(Throwable cause) {
    if (failure == null) {
      failure = cause;
      Arrays.stream(wake).forEach(Condition::signal);
    }
  }
}
