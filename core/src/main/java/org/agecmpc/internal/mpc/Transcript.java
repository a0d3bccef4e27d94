package org.agecmpc.internal.mpc;

/** All that one worker has opened in a round. It stops an opening that the plan does not list. */
public final class Transcript {
  private final Leakage allowed;
  private Leakage opened = Leakage.NONE;

  public Transcript(Leakage allowed) {
    this.allowed = allowed;
  }

  public Leakage opened() {
    return opened;
  }

  void toWorkers(Fact fact, long values) {
    record(opened.workers(fact, values), fact);
  }

  void toMaster(Fact fact, long values) {
    record(opened.master(fact, values), fact);
  }

  private void record(Leakage more, Fact fact) {
    if (!more.isWithin(allowed)) {
      throw new IllegalStateException("the round would open more than its plan lists: " + fact);
    }
    opened = more;
  }
}
