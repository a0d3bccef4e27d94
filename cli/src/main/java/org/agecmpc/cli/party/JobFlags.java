package org.agecmpc.cli.party;

import java.nio.file.Path;
import org.agecmpc.cli.output.ProgressDisplay;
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
    return new Session(identity, contract, timeout.limit(), new ShownEvents(display));
  }
}
