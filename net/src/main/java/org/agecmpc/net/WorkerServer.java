package org.agecmpc.net;

import org.agecmpc.internal.net.worker.WorkerNode;

/** A worker that runs inside this JVM until it is closed. */
public final class WorkerServer implements AutoCloseable {
  private final WorkerNode node;

  WorkerServer(WorkerNode node) {
    this.node = node;
  }

  /** Stops serving. Submitted shares stay in the data directory for the next start. */
  @Override
  public void close() {
    node.close();
  }
}
