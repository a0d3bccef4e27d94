package org.agecmpc.cli.party;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Callable;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.field.WarmUp;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Address;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.worker.WorkerNode;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cmpc worker}. */
@Command(
    name = "worker",
    sortOptions = false,
    description = "Serve as a worker until SIGTERM or Ctrl-C.")
public final class WorkerCommand implements Callable<Integer> {
  @Mixin PartyFlags party;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where to keep shares (default: data/NAME beside the cluster file).")
  @Nullable Path data;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Listen here rather than at the cluster file's address, as behind NAT.")
  @Nullable String listen;

  @Option(
      names = "--metrics-port",
      paramLabel = "P",
      description = "Serve Prometheus metrics over HTTP.")
  @Nullable Integer metricsPort;

  @Option(
      names = "--metrics-host",
      paramLabel = "HOST",
      description = "Their address (default: ${DEFAULT-VALUE}).")
  String metricsHost = "127.0.0.1";

  @Option(
      names = "--max-jobs",
      paramLabel = "N",
      description = "The most open jobs (default: ${DEFAULT-VALUE}).")
  int maxJobs = WorkerSettings.MAX_JOBS;

  @Option(
      names = "--max-disk",
      paramLabel = "MIB",
      description = "The most shares to keep, in MiB (default: ${DEFAULT-VALUE}).")
  int maxDisk = WorkerSettings.MAX_DISK_MIB;

  @Option(
      names = "--expire-after",
      paramLabel = "SECONDS",
      description =
          "Delete a job that is unused for this long (default: ${DEFAULT-VALUE}, a week).")
  int expiry = WorkerSettings.EXPIRY_SECONDS;

  @Option(
      names = "--restore",
      description =
          "First get the ledger, and all lost or damaged shares of data sets, back from the other workers.")
  boolean restore;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long --restore goes on while too few workers answer (default: 30).")
  @Nullable Integer timeout;

  @Override
  public Integer call() throws InterruptedException {
    if (timeout != null && !restore) {
      throw new BadInputException("--timeout is for --restore; add that, or leave it out");
    }
    TimeLimit limit =
        timeout == null ? TimeLimit.DEFAULT : TimeLimit.of(Duration.ofSeconds(timeout));
    Identity identity = party.identity();
    WorkerSettings settings =
        new WorkerSettings(
            data != null ? data : party.cluster.resolveSibling("data").resolve(party.name),
            listen == null ? null : Address.parse(listen, "--listen"),
            metricsPort == null
                ? null
                : Address.parse(metricsHost + ":" + metricsPort, "the metrics address"),
            maxJobs,
            (long) maxDisk << 20,
            Duration.ofSeconds(expiry),
            this::log);
    WorkerNode node =
        restore
            ? WorkerNode.restore(identity, party.files(), settings, limit.unreachable())
            : WorkerNode.start(identity, party.files(), settings);
    WarmUp.start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(node)));
    log("listening on " + node.address() + ", with shares in " + settings.data());
    node.awaitClose();
    return 0;
  }

  /** A stop that was asked for is a success, but the JVM would exit with the signal's number. */
  private void stop(WorkerNode node) {
    node.close();
    log("stopped");
    Runtime.getRuntime().halt(0);
  }

  private void log(String line) {
    System.err.println(
        Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + party.name + ": " + line);
  }
}
