package org.agecmpc.internal.net.worker;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Address;
import org.jspecify.annotations.Nullable;

/**
 * How a worker runs.
 *
 * @param listen where to listen, if not at its address in the cluster file
 * @param metrics where to serve Prometheus metrics, if anywhere
 * @param expiry how long a job is kept after its last use
 * @param log takes one line for each event, never a secret
 */
public record WorkerSettings(
    Path data,
    @Nullable Address listen,
    @Nullable Address metrics,
    int maxJobs,
    long maxDiskBytes,
    Duration expiry,
    Consumer<String> log) {

  public static final int MAX_JOBS = 64;
  public static final int MAX_DISK_MIB = 100 << 10;
  public static final int EXPIRY_SECONDS = 7 * 24 * 3600;

  public WorkerSettings {
    if (maxJobs < 1 || maxDiskBytes < 1 || expiry.isNegative() || expiry.isZero()) {
      throw new BadInputException("a worker's limits on jobs, disk and time must be positive");
    }
  }

  public static WorkerSettings defaults(Path data, Consumer<String> log) {
    return new WorkerSettings(
        data,
        null,
        null,
        MAX_JOBS,
        (long) MAX_DISK_MIB << 20,
        Duration.ofSeconds(EXPIRY_SECONDS),
        log);
  }
}
