package org.agecmpc.cli.ask;

import java.io.File;
import java.time.Duration;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.party.OptionalPartyFlags;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Role;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The flags that send a command to a cluster. A run on files loads none of the network's classes.
 */
public final class AskFlags {
  @Mixin OptionalPartyFlags party;

  @Option(
      names = "--explain",
      description =
          "On data sets or in SQL: say who would learn what, and the cost, and ask nothing.")
  boolean explain;

  @Option(
      names = "--wait",
      description = "On data sets: stay until the owners have approved the query.")
  boolean waits;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description =
          "On data sets: give up after this long (default: 3600, or 30 while too few workers answer).")
  @Nullable Integer timeout;

  /** Whether a command with these inputs is for a cluster. Refuses one that is half of each. */
  public boolean asksCluster(List<String> inputs) {
    List<String> datasets = inputs.stream().filter(AskFlags::isDataset).toList();
    if (party.party().isPresent()) {
      if (datasets.isEmpty()) {
        throw new BadInputException(
            "--cluster asks data sets, and no input is one; write @NAME for a data set (cmpc datasets lists them), or leave out --cluster and --name to compute on these files here");
      }
      return asksCluster();
    }
    for (String input : datasets) {
      if (!new File(input).exists() && !new File(input.replaceFirst("#.*", "")).exists()) {
        throw new BadInputException(
            input
                + " is a data set at a cluster's workers; add --cluster FILE --name NAME to ask it");
      }
    }
    if (explain || waits || timeout != null) {
      throw new BadInputException(
          "--explain, --wait and --timeout belong to a query on @NAME with --cluster; leave them out to compute on files");
    }
    return false;
  }

  /** Whether a task in SQL is for a cluster. One on files can be explained too. */
  public boolean asksCluster() {
    boolean asks = party.party().isPresent();
    if (!asks && (waits || timeout != null)) {
      throw new BadInputException(
          "--wait and --timeout belong to a query with --cluster; leave them out to compute on files");
    } else if (explain && waits) {
      throw new BadInputException(
          "--explain asks nothing, so there is nothing to wait for; leave out it or --wait");
    }
    return asks;
  }

  public boolean explains() {
    return explain;
  }

  /** Anybody may have a query explained, but only a master asks. */
  Identity identity() {
    Identity identity = party.party().orElseThrow().identity();
    if (!explain) {
      Identity.require(identity.self(), Role.MASTER, "ask");
    }
    return identity;
  }

  TimeLimit limit() {
    return timeout == null ? TimeLimit.DEFAULT : TimeLimit.of(Duration.ofSeconds(timeout));
  }

  static boolean isDataset(String input) {
    return input.startsWith("@");
  }
}
