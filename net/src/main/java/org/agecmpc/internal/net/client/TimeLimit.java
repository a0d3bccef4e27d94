package org.agecmpc.internal.net.client;

import java.time.Duration;
import org.agecmpc.BadInputException;

/**
 * How long a submit or a collect may take.
 *
 * @param unreachable how long to go on while too few workers answer
 */
public record TimeLimit(Duration total, Duration unreachable) {
  /** Long enough for other parties to come, but a cluster that is down shows soon. */
  public static final TimeLimit DEFAULT =
      new TimeLimit(Duration.ofHours(1), Duration.ofSeconds(30));

  public static TimeLimit of(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw new BadInputException("the time-out must be positive");
    }
    return new TimeLimit(timeout, timeout);
  }
}
