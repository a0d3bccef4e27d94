package org.agecmpc.internal.net.client;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.agecmpc.CmpcException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.results.Finding;
import org.agecmpc.internal.net.results.KeptResults;
import org.agecmpc.internal.net.transport.Failure;

/**
 * Moves a job from the workers to the master's disk. The workers see the same whatever the answers
 * hold: the master keeps them, has the job deleted, and hangs up. Only then may anything be derived
 * or written, since that can fail, or take long, because of what they hold.
 */
public final class Handover {
  private final Session session;
  private final Contract contract;
  private final KeptResults kept;

  public Handover(Session session, KeptResults kept) {
    session.contract.requireMaster(session.identity.self());
    this.session = session;
    this.contract = session.contract;
    this.kept = kept;
    kept.check();
  }

  /** Whether the last collect failed to write its result, and no source has submitted since. */
  public boolean isOwed() {
    if (!kept.isOwed(contract)) {
      return false;
    }
    session.agree();
    session.settle();
    return session.roster.live().values().stream()
        .flatMap(state -> state.getCommitsList().stream())
        .allMatch(String::isEmpty);
  }

  /** Computes the result. If the answers give none, the reason is kept, and the job deleted. */
  public Finding collect() {
    String earlier =
        kept.collected(contract)
            .map(
                time ->
                    "this job was already collected at "
                        + time
                        + ", and "
                        + KeptResults.HOW
                        + " shows what was found")
            .orElse("");
    Collector collector = new Collector(session, earlier, new Verdicts());
    long start = System.nanoTime();
    Collector.Collected found = collector.collect();
    return new Finding(
        stamp(),
        session.agree(),
        found.outcome(),
        found.waiting(),
        Session.since(start).minus(found.waiting()),
        found.bytes());
  }

  private final class Verdicts implements Collector.Memory {
    @Override
    public void keep(CmpcException verdict) {
      kept.keep(contract.job(), stamp(), verdict, session::noteOnce);
    }

    @Override
    public void spend(List<String> commits) {
      kept.spend(contract.job(), commits, session::noteOnce);
    }

    @Override
    public boolean isSpent(List<String> commits) {
      return kept.isSpent(contract.job(), commits);
    }
  }

  /**
   * Returns whether the finding is on disk. If not, the workers still hold the only lasting copy.
   *
   * @param owed whether the caller has yet to write it somewhere
   */
  public boolean keep(Finding finding, boolean owed) {
    return kept.keep(contract.job(), finding, owed, session::noteOnce);
  }

  private Finding.Stamp stamp() {
    return new Finding.Stamp(contract.id(), Instant.now().truncatedTo(ChronoUnit.SECONDS));
  }

  /** Has the workers delete the job. */
  public void deleteAtWorkers() {
    List<Failure> unreached = session.forget();
    if (!unreached.isEmpty()) {
      session.noteOnce(
          "warning: these workers may keep their shares until they expire:"
              + Failure.lines(unreached));
    }
  }
}
