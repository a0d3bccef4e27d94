package org.agecmpc.internal.net.transport;

import io.grpc.Status;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.direct.DirectCall;

/**
 * The connection of one direct upload. Like a {@link Connection}, it is given up only if the worker
 * answers elsewhere and stays silent here.
 */
final class DirectLine implements Line {
  private final Member worker;
  private final DirectCall call;
  private final LongSupplier heardElsewhere;
  private final Runnable onUnanswered;
  private volatile boolean abandoned;
  private boolean answered;
  private boolean doubted;
  private long doubtedAt;

  /**
   * Watches over a call.
   *
   * @param heardElsewhere when the worker was last heard over gRPC
   * @param onUnanswered runs if the call is withdrawn
   */
  DirectLine(Member worker, DirectCall call, LongSupplier heardElsewhere, Runnable onUnanswered) {
    this.worker = worker;
    this.call = call;
    this.heardElsewhere = heardElsewhere;
    this.onUnanswered = onUnanswered;
  }

  @Override
  public Member worker() {
    return worker;
  }

  @Override
  public synchronized void noteHeard() {
    answered = true;
    doubted = false;
  }

  @Override
  public void doubt(Duration patience) {
    if (isOnlySilentHere(heardElsewhere.getAsLong())) {
      abandoned = true;
      call.cancel("silent", null);
    }
  }

  private synchronized boolean isOnlySilentHere(long elsewhere) {
    long now = System.nanoTime();
    if (!doubted || now - elsewhere > GRACE_NANOS) {
      doubted = true;
      doubtedAt = now;
      return false;
    }
    return elsewhere - doubtedAt > GRACE_NANOS;
  }

  /** The call sends nothing before the worker is heard, and this lock keeps it so. */
  synchronized boolean withdraw() {
    if (!answered) {
      call.cancel("unanswered", null);
      onUnanswered.run();
    }
    return !answered;
  }

  @Override
  public Failure explain(Status status) {
    return abandoned ? Failure.dialledAgain(worker) : Failure.of(worker, status, null);
  }
}
