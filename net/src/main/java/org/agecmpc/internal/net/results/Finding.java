package org.agecmpc.internal.net.results;

import java.time.Duration;
import java.time.Instant;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.net.config.Contract;

/**
 * What the master learned in one collect, and what that took.
 *
 * @param contract the job under the plan that it ran on
 * @param waiting the time until enough workers held all inputs
 * @param bytes the size of the messages between the master and the workers
 */
public record Finding(
    Stamp stamp,
    Contract contract,
    Outcome outcome,
    Duration waiting,
    Duration computing,
    long bytes) {
  /** Which job was collected, and when. */
  public record Stamp(String jobId, Instant time) {}
}
