package org.agecmpc.internal.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.SurvivalCurves;
import org.agecmpc.internal.stats.Tails;
import org.agecmpc.internal.survival.CurveDesign;
import org.agecmpc.internal.survival.Curves;

/** Makes the result of what the master gets of some curves. */
record CurveReading(Groups groups, List<BigDecimal> times, String status, int minimum) {

  /** The normal distribution's 97.5% quantile. */
  private static final double QUANTILE = 1.959963984540054;

  /** Later digits would be those of the workers' rounding. */
  private static final MathContext DIGITS = new MathContext(CurveDesign.DECIMALS);

  SurvivalCurves of(Curves released) {
    if (released.oddStatus()) {
      throw new BadInputException(
          "the status \"%s\" has other values than 0 and 1; select a condition that holds for an event, as in %1$s = 2 AS event"
              .formatted(status));
    }
    List<SurvivalCurves.Point> points = new ArrayList<>();
    List<Integer> hidden = new ArrayList<>();
    for (int group = 0; group < groups.size(); group++) {
      List<Optional<Curves.Point>> curve = released.groups().get(group).orElse(List.of());
      if (curve.isEmpty()) {
        hidden.add(group);
      }
      for (int at = 0; at < curve.size(); at++) {
        points.add(
            new SurvivalCurves.Point(
                groups.name(group), times.get(at), curve.get(at).map(CurveReading::estimate)));
      }
    }
    int freedom = groups.size() - hidden.size() - 1;
    Optional<SurvivalCurves.LogRank> test =
        released
            .chiSquared()
            .filter(unused -> freedom > 0)
            .map(BigDecimal::doubleValue)
            .map(
                value ->
                    new SurvivalCurves.LogRank(
                        value, freedom, shown(Tails.chiSquared(value, freedom))));
    return new SurvivalCurves(points, test, notes(released, points, hidden, test.isPresent()));
  }

  private List<String> notes(
      Curves released, List<SurvivalCurves.Point> points, List<Integer> hidden, boolean tested) {
    List<String> notes = new ArrayList<>();
    long leftOut = released.leftOut().orElse(-1);
    if (leftOut != 0) {
      notes.add(
          "%s left out for a null in the time, the status or the group"
              .formatted(
                  leftOut < 0
                      ? "fewer than " + minimum + " rows were"
                      : leftOut == 1 ? "1 row was" : leftOut + " rows were"));
    }
    if (!hidden.isEmpty()) {
      notes.add(
          "there is no curve of %s: %s"
              .formatted(
                  groups.list(hidden),
                  minimum == 1 || released.chiSquared().isPresent()
                      ? "no rows"
                      : "fewer than %s rows in all, in a branch of a CASE, or from a joined table"
                          .formatted(minimum)));
    }
    long blank = points.stream().filter(point -> point.estimate().isEmpty()).count();
    if (blank > 0) {
      notes.add(
          "%s of %s points are hidden, for fewer than %s events since the last that is shown; choose times further apart"
              .formatted(blank, points.size(), minimum));
    }
    if (groups.by().isPresent() && !tested) {
      notes.add(
          "there is no log-rank test: it takes two groups and some events"
              + (minimum == 1
                  ? ""
                  : ", and no group with some but fewer than %s rows or events; merge such a group with CASE, or leave it out with WHERE"
                      .formatted(minimum)));
    }
    return notes;
  }

  private static SurvivalCurves.Estimate estimate(Curves.Point point) {
    double hazard = point.hazard().doubleValue();
    if (point.extinct()) {
      return new SurvivalCurves.Estimate(0, 0, 0);
    }
    double factor = hazard == 0 ? 1 : Math.exp(QUANTILE * point.error().doubleValue() / hazard);
    return new SurvivalCurves.Estimate(
        shown(Math.exp(-hazard)),
        shown(Math.exp(-hazard * factor)),
        shown(Math.exp(-hazard / factor)));
  }

  private static double shown(double value) {
    return BigDecimal.valueOf(value).round(DIGITS).doubleValue();
  }
}
