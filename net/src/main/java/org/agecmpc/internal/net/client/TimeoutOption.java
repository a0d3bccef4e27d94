package org.agecmpc.internal.net.client;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that sets a {@link TimeLimit}, for the commands and the Spark job. */
public final class TimeoutOption {
  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up after this long (default: 3600, or 30 while too few workers answer).")
  @Nullable Integer seconds;

  public TimeLimit limit() {
    return seconds == null ? TimeLimit.DEFAULT : TimeLimit.of(Duration.ofSeconds(seconds));
  }
}
