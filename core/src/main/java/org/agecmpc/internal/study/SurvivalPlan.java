package org.agecmpc.internal.study;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.Datum;
import org.agecmpc.internal.sql.TablePlan;
import org.agecmpc.internal.survival.CurveDesign;
import org.agecmpc.internal.survival.Curves;

/** Lowers survival curves of a cohort to a tree. */
public final class SurvivalPlan {

  private SurvivalPlan() {}

  /** The times are in ascending order. */
  public static TablePlan of(
      Cohort cohort,
      String timeColumn,
      String statusColumn,
      List<BigDecimal> at,
      Optional<String> by) {
    Datum time = time(cohort, timeColumn);
    Datum status = status(cohort, statusColumn);
    Groups groups = Groups.of(cohort, by);
    RowValue complete = RowValue.all(List.of(time.known(), status.known(), groups.known()));
    RowValue used = cohort.counts().and(complete);
    RowValue event = equal(status.number(), BigInteger.TEN.pow(status.scale()));
    RowValue sound = RowValue.oneOf(List.of(event, equal(status.number(), BigInteger.ZERO)));
    List<RowValue> branches =
        Stream.concat(
                Stream.of(time, status)
                    .flatMap(column -> column.branches().stream())
                    .map(Datum.Branch::chosen),
                cohort.parts().stream())
            .distinct()
            .toList();

    List<RowValue> columns =
        new ArrayList<>(
            List.of(
                time.number(),
                used.and(event),
                cohort.counts().and(complete.not()),
                used.and(RowValue.any(List.of(sound.not(), time.number().isNegative())))));
    groups.levels().forEach(level -> columns.add(used.and(level.is())));
    columns.addAll(branches);
    Cohort.Rows rows = cohort.table(columns.stream().map(Scalar.Computed::of).toList());
    BigInteger bound = time.number().bound();
    CurveDesign design =
        new CurveDesign(
            cohort.mostRows() + 1,
            bound,
            at.stream().map(one -> units(one, time.scale(), bound)).toList(),
            groups.size(),
            branches.size(),
            cohort.minimumRows());

    List<String> warnings = new ArrayList<>(cohort.warnings());
    if (cohort.repeatsPeople()) {
      warnings.add(
          "a person can have several rows here, and the curves take each row for a person; select one row for each, as with GROUP BY on the key");
    }
    CurveReading reading =
        new CurveReading(groups, at, oddity(timeColumn, statusColumn, sound), design.minimum());
    return new TablePlan(
        new Release(
            new Summary.Survival(rows.relation(), design), OptionalInt.of(cohort.minCount())),
        rows.reads(),
        released -> reading.of((Curves) released),
        warnings);
  }

  /** The master learns only that some row is impossible, and not why. */
  private static String oddity(String time, String status, RowValue sound) {
    String negative =
        "the time \"%s\" is negative in some row; leave those out, as with WHERE %1$s >= 0"
            .formatted(time);
    return sound.equals(RowValue.ONE)
        ? negative
        : "the status \"%s\" has other values than 0 and 1; select a condition that holds for an event, as in %1$s = 2 AS event. Or else %s"
            .formatted(status, negative);
  }

  private static Datum time(Cohort cohort, String name) {
    Datum time = cohort.column(name);
    if (time.kind() != Datum.Kind.NUMBER) {
      throw new BadInputException(
          "the time \"%s\" is %s, and must be a number%s"
              .formatted(
                  name,
                  time.kind(),
                  time.kind() == Datum.Kind.DATE
                      ? "; select the days since each row's start, as in ended - started AS days"
                      : ", such as the days until the event or the last contact"));
    }
    return time;
  }

  private static Datum status(Cohort cohort, String name) {
    Datum status = cohort.column(name);
    if (status.kind() != Datum.Kind.NUMBER && status.kind() != Datum.Kind.BOOLEAN) {
      throw new BadInputException(
          "the status \"%s\" is %s, and must be 1 or true for an event, and else 0 or false; select a condition, as in %s AS event"
              .formatted(
                  name,
                  status.kind(),
                  name + (status.kind() == Datum.Kind.TEXT ? " = 'dead'" : " IS NOT NULL")));
    }
    return status;
  }

  private static RowValue equal(RowValue value, BigInteger number) {
    if (value.isBit() && number.bitLength() <= 1) {
      return number.signum() == 0 ? value.not() : value;
    }
    RowValue difference = value.minus(RowValue.of(number));
    return difference.plus(-1).isNegative().minus(difference.isNegative()).asBit();
  }

  /** The last time of a column that is not later than a chosen one. */
  private static BigInteger units(BigDecimal time, int scale, BigInteger bound) {
    return time.movePointRight(scale)
        .setScale(0, RoundingMode.FLOOR)
        .toBigInteger()
        .min(bound.add(BigInteger.ONE))
        .max(bound.add(BigInteger.ONE).negate());
  }
}
