package org.agecmpc.internal.net.worker;

import java.util.function.Consumer;
import org.agecmpc.internal.party.Context;

/** Puts a benchmark's protocol on a worker. It is in this package to reach the worker's rounds. */
public final class BenchRole {
  private BenchRole() {}

  /** The worker does this in every round, whatever the job says. */
  public static void give(WorkerNode node, Consumer<Context> role) {
    node.service.rounds.role = protocol -> (context, holdings) -> role.accept(context);
  }
}
