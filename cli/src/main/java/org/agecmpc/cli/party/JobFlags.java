package org.agecmpc.cli.party;

import java.nio.file.Path;
import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.internal.net.client.Events;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeoutOption;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** What submit, collect and discard share: a job file, a party and a time-out. */
final class JobFlags {
  @Parameters(index = "0", paramLabel = "JOB", description = "Your copy of the job file.")
  Path file;

  @Mixin PartyFlags party;

  @Mixin TimeoutOption timeout;

  Session open(Identity identity, Contract contract, ProgressDisplay display) {
    return new Session(identity, contract, timeout.limit(), events(display));
  }

  /** Prints notes, and shows progress. */
  static Events events(ProgressDisplay display) {
    return new Events() {
      @Override
      public void note(String line) {
        System.err.println("cmpc: " + line);
      }

      @Override
      public void stage(String stage) {
        display.begin(stage);
      }

      @Override
      public void progress(String stage, double fraction) {
        display.update(stage, fraction);
      }
    };
  }
}
