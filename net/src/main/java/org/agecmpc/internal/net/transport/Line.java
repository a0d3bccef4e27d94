package org.agecmpc.internal.net.transport;

import io.grpc.Status;
import java.time.Duration;
import org.agecmpc.internal.net.config.Member;

/** The connection that carries a call, and what becomes of it in silence. Thread-safe. */
sealed interface Line permits Connection, DirectLine {
  /** Four heartbeats, in which a worker that has just thawed is heard on every connection. */
  long GRACE_NANOS = 1_000_000_000;

  Member worker();

  void noteHeard();

  /** Takes the next step for a call that has waited this long in vain. Never blocks. */
  void doubt(Duration patience);

  /** Why a call on this connection ended badly. */
  Failure explain(Status status);
}
