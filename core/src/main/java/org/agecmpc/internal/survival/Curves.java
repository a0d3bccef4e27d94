package org.agecmpc.internal.survival;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * All that the master gets of some curves.
 *
 * @param odd whether a status or a time is impossible, in which case all else is blank
 * @param leftOut the rows with a null, unless they are some and fewer than the minimum
 * @param groups for each that is released, a point for each time that is
 * @param test if it is released. All other groups are then empty.
 */
public record Curves(
    boolean odd,
    OptionalLong leftOut,
    List<Optional<List<Optional<Point>>>> groups,
    Optional<Test> test) {

  /**
   * One point of a curve.
   *
   * @param extinct whether S is 0, in which case the numbers are 0
   * @param thin whether S is above 0 with fewer than the minimum still at risk
   * @param hazard −log S
   * @param error its standard error, by Greenwood's formula
   */
  public record Point(boolean extinct, boolean thin, BigDecimal hazard, BigDecimal error) {}

  /** The log-rank statistic, and the number of groups that had somebody at risk at an event. */
  public record Test(BigDecimal chiSquared, int groups) {}

  @Override
  public String toString() {
    return "Curves[redacted]";
  }
}
