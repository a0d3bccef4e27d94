package org.agecmpc.internal.net.client;

import java.lang.System.Logger.Level;
import org.agecmpc.internal.job.Cautions;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobWording;
import org.agecmpc.internal.net.config.ReadingCautions;

/** Where warnings go when a party runs inside another program, which has no terminal of ours. */
public record WarningLog(System.Logger logger) implements Events {
  @Override
  public void note(String line) {
    logger.log(Level.WARNING, Visible.message(JobWording.ALONE.apply(line)));
  }

  /** Says what a party should know before it takes part in a job. */
  public void review(Contract contract) {
    if (contract.plan().code().table().z() == 0) {
      note("with z = 0 nothing is private");
    }
    Cautions.of(contract.protocol().job()).forEach(this::note);
    contract.job().ignoredSettings().forEach(this::note);
    ReadingCautions.of(contract.job()).forEach(this::note);
  }
}
