package org.agecmpc.internal.net.transport;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.agecmpc.IncompleteException;

/** Wakes the one thread that tends several streams when any of them has news. */
public final class Signal {
  private final Semaphore rung = new Semaphore(0);

  public void ring() {
    if (rung.availablePermits() == 0) {
      rung.release();
    }
  }

  /** Waits for news, but only briefly, so that the caller also notices silence and deadlines. */
  public void await() {
    try {
      if (rung.tryAcquire(50, TimeUnit.MILLISECONDS)) {
        rung.drainPermits();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IncompleteException("interrupted while waiting for the workers", e);
    }
  }
}
