package org.agecmpc.internal.net.client;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.party.Context;

/** Leads a round of a benchmark's protocol. It is in this package to reach the master's context. */
public final class BenchRound {
  private BenchRound() {}

  /** Runs one round with all workers of a job whose inputs are submitted. */
  public static void lead(Session session, Consumer<Context> role) {
    session.settle();
    List<Member> workers = session.contract.workers();
    List<String> commits =
        Objects.requireNonNull(session.roster.live().get(workers.get(0))).getCommitsList();
    RoundFailures failures = new RoundFailures();
    try (MasterContext context =
        new MasterContext(session, failures, commits, workers, session.patience)) {
      role.accept(context);
    } catch (MasterContext.BrokenException broken) {
      throw new IllegalStateException("the round broke; see the workers' logs", broken);
    }
  }
}
