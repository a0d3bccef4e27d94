package org.agecmpc;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Kaplan–Meier estimates at chosen times.
 *
 * @param points group by group, in ascending order of time. Groups under the minimum count are left
 *     out.
 * @param logRank empty without two groups, or if the minimum count hides it
 * @param notes what was left out or hidden, in sentences
 */
public record SurvivalCurves(List<Point> points, Optional<LogRank> logRank, List<String> notes) {

  /** Copies the lists. */
  public SurvivalCurves {
    points = List.copyOf(points);
    notes = List.copyOf(notes);
  }

  /**
   * One group at one time.
   *
   * @param group the level, under the name of the column that makes the groups; or empty
   * @param estimate empty if there were too few events since the time before, or too few rows
   *     without one
   */
  public record Point(Map<String, String> group, BigDecimal time, Optional<Estimate> estimate) {}

  /** The share that has had no event yet, and its 95% interval by the log-log transformation. */
  public record Estimate(double survival, double low, double high) {}

  /** The test that all groups have the same curve, over all times and not only the chosen ones. */
  public record LogRank(double chiSquared, int degreesOfFreedom, double p) {}
}
