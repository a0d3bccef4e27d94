package org.agecmpc.internal.field;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Parallel loops that nest. The caller runs its own loop and recruits cores as they fall idle, so
 * an inner loop goes parallel exactly when the outer one has run dry. A waiting thread never runs
 * another loop's tasks, which keeps thread-local scratch space safe.
 */
public final class Parallel {
  /** The number of cores to use. */
  public static final int THREADS =
      Math.max(
          1, Integer.getInteger("agecmpc.threads", Runtime.getRuntime().availableProcessors()));

  private static final int SPINS_BEFORE_PARKING = 2000;
  private static final AtomicInteger IDLE = new AtomicInteger(THREADS - 1);

  /** The body of a loop over ranges. */
  public interface Range {
    void run(int first, int count);
  }

  private static final class Pool {
    static final ExecutorService HELPERS =
        Executors.newCachedThreadPool(task -> Daemons.create("cmpc-compute", task));
  }

  private final int total;
  private final int step;
  private final Range body;
  private final Thread caller = Thread.currentThread();
  private final AtomicLong next = new AtomicLong();
  private final AtomicInteger helping = new AtomicInteger();
  private volatile @Nullable Throwable failure;

  private Parallel(int total, int step, Range body) {
    this.total = total;
    this.step = step;
    this.body = body;
  }

  /** The number of cores that a loop could recruit now. */
  public static int idle() {
    return Math.max(0, IDLE.get());
  }

  /** Counts threads that stop computing, or with a negative number, that start outside any loop. */
  public static void free(int cores) {
    IDLE.addAndGet(cores);
  }

  /** Covers 0..total−1 with ranges of at most step, and rethrows a failure of any. */
  public static void forRanges(int total, int step, Range body) {
    if (total > step) {
      new Parallel(total, step, body).run();
    } else if (total > 0) {
      body.run(0, total);
    }
  }

  private void run() {
    work();
    for (int spin = 0; spin < SPINS_BEFORE_PARKING && helping.get() > 0; spin++) {
      Thread.onSpinWait();
    }
    if (helping.get() > 0) {
      IDLE.incrementAndGet();
      boolean interrupted = false;
      while (helping.get() > 0) {
        LockSupport.park(this);
        interrupted |= Thread.interrupted();
      }
      IDLE.decrementAndGet();
      if (interrupted) {
        caller.interrupt();
      }
    }
    Throwable thrown = failure;
    if (thrown instanceof RuntimeException e) {
      throw e;
    } else if (thrown instanceof Error e) {
      throw e;
    }
  }

  private void work() {
    try {
      for (long first; failure == null && (first = next.getAndAdd(step)) < total; ) {
        if (first + step < total) {
          recruit();
        }
        body.run((int) first, (int) Math.min(step, total - first));
      }
    } catch (RuntimeException | Error e) {
      failure = e;
    }
  }

  private void recruit() {
    int idle = IDLE.get();
    if (idle > 0 && IDLE.compareAndSet(idle, idle - 1)) {
      helping.incrementAndGet();
      try {
        Pool.HELPERS.execute(this::help);
      } catch (RuntimeException | Error e) {
        leave();
        throw e;
      }
    }
  }

  private void help() {
    work();
    leave();
  }

  private void leave() {
    IDLE.incrementAndGet();
    if (helping.decrementAndGet() == 0) {
      LockSupport.unpark(caller);
    }
  }
}
