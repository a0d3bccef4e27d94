package org.agecmpc.cli.party;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.agecmpc.cli.dataset.DatasetStatus;
import org.agecmpc.internal.net.client.ClusterStatus;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.config.TrialCluster;
import org.agecmpc.internal.net.transport.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc cluster init} and {@code cmpc cluster status}. */
@Command(
    name = "cluster",
    description = "Write a trial cluster, or check a running one.",
    subcommands = {ClusterCommand.Init.class, ClusterCommand.Status.class})
public final class ClusterCommand {
  @Command(
      name = "init",
      sortOptions = false,
      description =
          "Write a trial cluster on 127.0.0.1: DIR/cluster.toml, and all keys in DIR/keys.")
  static final class Init implements Runnable {
    @Parameters(paramLabel = "DIR", description = "The directory to write.")
    Path directory;

    @Option(
        names = "--workers",
        required = true,
        paramLabel = "N",
        description = "Workers w1 to wN.")
    int workers;

    @Option(
        names = "--sources",
        split = ",",
        required = true,
        paramLabel = "NAME",
        description = "The sources' names.")
    List<String> sources;

    @Option(
        names = "--masters",
        split = ",",
        paramLabel = "NAME",
        description =
            "The masters' names (default: master). A job that names none is the first one's.")
    List<String> masters = List.of("master");

    @Option(
        names = "--base-port",
        paramLabel = "P",
        description = "w1's port (default: ${DEFAULT-VALUE}).")
    int basePort = 7400;

    @Override
    public void run() {
      Path file = TrialCluster.create(directory, workers, sources, masters, basePort);
      System.err.println(
          "wrote "
              + file
              + "; start each worker as in: cmpc worker --cluster "
              + file
              + " --name w1");
    }
  }

  @Command(
      name = "status",
      sortOptions = false,
      description =
          "Ask every worker, say what is stored and who is awaited, and exit with 0 if all answer.")
  static final class Status implements Runnable {
    @Mixin PartyFlags party;

    @Option(
        names = "--timeout",
        paramLabel = "SECONDS",
        description = "How long to wait (default: ${DEFAULT-VALUE}).")
    int timeout = 10;

    @Override
    public void run() {
      Identity identity = party.identity();
      TimeLimit limit = TimeLimit.of(Duration.ofSeconds(timeout));
      ClusterStatus census = ClusterStatus.take(identity, limit.total());
      census
          .answering()
          .forEach(
              (worker, load) ->
                  System.out.println(
                      worker
                          + ": ok, open jobs: "
                          + load.getOpenJobs()
                          + ", shares: "
                          + Texts.mebibytes(load.getSpooledBytes())));
      if (census.answering().size() > census.failures().size()) {
        DatasetStatus.print(identity, limit);
      }
      if (!census.failures().isEmpty()) {
        throw Failure.summarise("not all workers answer:", census.failures());
      }
    }
  }
}
