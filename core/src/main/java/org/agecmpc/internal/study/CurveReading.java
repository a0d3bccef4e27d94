package org.agecmpc.internal.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.SurvivalCurves;
import org.agecmpc.internal.stats.Tails;
import org.agecmpc.internal.survival.CurveDesign;
import org.agecmpc.internal.survival.Curves;

/**
 * Makes the result of what the master gets of some curves.
 *
 * @param oddity what to say if a row is impossible
 */
record CurveReading(Groups groups, List<BigDecimal> times, String oddity, int minimum) {

  /** The normal distribution's 97.5% quantile. */
  private static final double QUANTILE = 1.959963984540054;

  /** Later digits would be those of the workers' rounding. */
  private static final MathContext DIGITS = new MathContext(CurveDesign.DECIMALS);

  SurvivalCurves of(Curves released) {
    if (released.odd()) {
      throw new BadInputException(oddity);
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
    Optional<SurvivalCurves.LogRank> test =
        released.test().filter(one -> one.groups() > 1).map(CurveReading::logRank);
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
                  minimum == 1 || released.test().isPresent()
                      ? "no rows"
                      : "fewer than %s rows in all, in a branch of a CASE, or from a joined table"
                          .formatted(minimum)));
    }
    long blank = points.stream().filter(point -> point.estimate().isEmpty()).count();
    if (blank > 0) {
      notes.add(
          "%s of %s points %s hidden, for fewer than %s events since the time before, or as few rows without one; choose times further apart, or earlier"
              .formatted(blank, points.size(), blank == 1 ? "is" : "are", minimum));
    }
    for (int group = 0; group < groups.size(); group++) {
      thinFrom(released, group).ifPresent(notes::add);
    }
    int idle = groups.size() - hidden.size() - released.test().map(Curves.Test::groups).orElse(0);
    if (tested && idle > 0) {
      notes.add(
          "the log-rank test leaves out %s of the groups, with nobody at risk at any event"
              .formatted(idle));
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

  private Optional<String> thinFrom(Curves released, int group) {
    List<Optional<Curves.Point>> curve = released.groups().get(group).orElse(List.of());
    return IntStream.range(0, curve.size())
        .filter(at -> curve.get(at).filter(Curves.Point::thin).isPresent())
        .mapToObj(
            at ->
                "%s of %s are still at risk at %s, so the estimate may only be carried forward from an earlier time"
                    .formatted(
                        minimum == 1 ? "no rows" : "fewer than " + minimum + " rows",
                        groups.list(List.of(group)),
                        times.get(at).toPlainString()))
        .findFirst();
  }

  private static SurvivalCurves.LogRank logRank(Curves.Test test) {
    double value = test.chiSquared().doubleValue();
    int freedom = test.groups() - 1;
    return new SurvivalCurves.LogRank(value, freedom, shown(Tails.chiSquared(value, freedom)));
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
