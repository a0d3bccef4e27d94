package org.agecmpc.internal.job;

import java.util.OptionalInt;

/**
 * What the master learned.
 *
 * @param value a {@link Matrix}, {@link Statistics} or whatever else the job's task gives
 * @param matchedRows the number of rows that a join matched
 */
public record Outcome(Object value, OptionalInt matchedRows) {
  public <T> T as(Class<T> type) {
    return type.cast(value);
  }

  @Override
  public String toString() {
    return "Outcome[redacted]";
  }
}
