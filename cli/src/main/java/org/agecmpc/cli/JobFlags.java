package org.agecmpc.cli;

import java.nio.file.Path;
import java.time.Duration;
import org.agecmpc.internal.net.client.Events;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What submit, collect and discard share: a job file, a party and a time-out. */
final class JobFlags {
  @Parameters(index = "0", paramLabel = "JOB", description = "Your copy of the job file.")
  Path file;

  @Mixin PartyFlags party;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up after this long (default: 3600, or 30 while too few workers answer).")
  @Nullable Integer timeout;

  Session open(Identity identity, Contract contract, ProgressDisplay display) {
    TimeLimit limit =
        timeout == null ? TimeLimit.DEFAULT : TimeLimit.of(Duration.ofSeconds(timeout));
    return new Session(
        identity,
        contract,
        limit,
        new Events() {
          @Override
          public void note(String line) {
            System.err.println("cmpc: " + line);
          }

          @Override
          public void progress(double fraction) {
            display.update(fraction);
          }
        });
  }
}
