package org.agecmpc.internal.survival;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * All that the master gets of some curves.
 *
 * @param oddStatus whether a status is neither 0 nor 1, in which case all else is blank
 * @param leftOut the rows with a null, unless they are some and fewer than the minimum
 * @param groups for each that is released, a point for each time that is
 * @param chiSquared the log-rank statistic, if it is released. All other groups are then empty.
 */
public record Curves(
    boolean oddStatus,
    OptionalLong leftOut,
    List<Optional<List<Optional<Point>>>> groups,
    Optional<BigDecimal> chiSquared) {

  /**
   * One point of a curve.
   *
   * @param extinct whether S is 0, in which case the numbers are 0
   * @param hazard −log S
   * @param error its standard error, by Greenwood's formula
   */
  public record Point(boolean extinct, BigDecimal hazard, BigDecimal error) {}

  @Override
  public String toString() {
    return "Curves[redacted]";
  }
}
