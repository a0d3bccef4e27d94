package org.agecmpc.internal.local;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.coded.protocol.Uploads;
import org.agecmpc.internal.field.Daemons;
import org.agecmpc.internal.field.Parallel;

/**
 * Lends the machine's cores to the workers of one process, a chunk of a product at a time. Only
 * these threads hold large buffers, and no worker gets two chunks ahead of another, so the sources'
 * polynomials are built once and soon released.
 */
final class Cores implements AutoCloseable {
  private static final int CHECK_MILLIS = 20;

  private final ThreadLocal<Uploads.Workspace> spaces =
      ThreadLocal.withInitial(Uploads.Workspace::new);
  private final ExecutorService threads =
      Executors.newFixedThreadPool(Parallel.THREADS, task -> Daemons.create("cmpc-core", task));
  private final int workers;
  private final Meter meter;

  /** The chunks that all workers have done, and how many have done each of the next two. */
  private long behind;

  private final int[] finished = new int[2];

  Cores(int workers, Meter meter) {
    this.workers = workers;
    this.meter = meter;
    Parallel.free(1);
  }

  /**
   * Runs a worker's chunk, numbered from 0.
   *
   * @param check throws if the round is over
   */
  void run(long number, Consumer<Uploads.Workspace> chunk, Runnable check) {
    awaitTurn(number, check);
    try {
      CompletableFuture.runAsync(() -> compute(chunk), threads).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    finish(number);
  }

  private void compute(Consumer<Uploads.Workspace> chunk) {
    Parallel.free(-1);
    try {
      meter.multiplying(() -> chunk.accept(spaces.get()));
    } finally {
      Parallel.free(1);
    }
  }

  private synchronized void awaitTurn(long number, Runnable check) {
    try {
      while (number >= behind + finished.length) {
        check.run();
        wait(CHECK_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IncompleteException("interrupted while computing", e);
    }
  }

  private synchronized void finish(long number) {
    int slot = (int) (number % finished.length);
    if (++finished[slot] == workers) {
      finished[slot] = 0;
      behind++;
      notifyAll();
    }
  }

  @Override
  public void close() {
    threads.shutdown();
    Parallel.free(-1);
  }
}
