package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.SurvivalCurves;
import org.agecmpc.internal.sql.Catalog;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.TablePlan;
import org.agecmpc.internal.sql.files.Needs;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.internal.stats.Digits;
import org.agecmpc.internal.study.SurvivalPlan;
import org.agecmpc.internal.survival.CurveDesign;
import org.jspecify.annotations.Nullable;

/**
 * Kaplan–Meier curves of a cohort. It gives {@link SurvivalCurves}.
 *
 * @param at the chosen times, which it puts in ascending order
 */
public record SurvivalTask(
    SqlText source, String time, String status, List<BigDecimal> at, Optional<String> by)
    implements Task.OnTables {

  private static final int MAX_DIGITS = 30;

  public SurvivalTask {
    if (at.stream()
        .anyMatch(one -> Math.abs((long) one.scale()) + one.precision() > 2 * MAX_DIGITS)) {
      throw new BadInputException("a chosen time has too many digits; give up to " + MAX_DIGITS);
    }
    at = at.stream().map(Digits::plain).distinct().sorted().toList();
    if (at.isEmpty() || at.size() > CurveDesign.MAX_TIMES) {
      throw new BadInputException(
          "%s times were chosen; choose 1 to %s".formatted(at.size(), CurveDesign.MAX_TIMES));
    }
  }

  /** For the Java API, where no column to group by is null. */
  public static SurvivalTask of(
      String from, String time, String status, List<? extends Number> at, @Nullable String by) {
    return new SurvivalTask(
        SqlText.source(from),
        time,
        status,
        at.stream().map(one -> parseTime(one.toString())).toList(),
        Optional.ofNullable(by));
  }

  /** Reads what {@link #times} gives. */
  public static List<BigDecimal> parseTimes(String list) {
    return Arrays.stream(list.split(",", -1)).map(SurvivalTask::parseTime).toList();
  }

  private static BigDecimal parseTime(String text) {
    try {
      return new BigDecimal(text.strip());
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "\"%s\" is no time; choose numbers in the unit of the time's column, such as 365,730"
              .formatted(text),
          e);
    }
  }

  @Override
  public TablePlan plan(Catalog catalog) {
    return SurvivalPlan.of(Cohort.of(source.select(), catalog), time, status, at, by);
  }

  @Override
  public boolean fits() {
    return false;
  }

  @Override
  public Needs needs() {
    return new Needs(false, List.of(time, status), by.stream().toList(), List.of());
  }

  /** The chosen times, with commas between them. */
  public String times() {
    return at.stream().map(BigDecimal::toPlainString).collect(Collectors.joining(","));
  }

  @Override
  public String subject() {
    return "survival curves at the chosen times"
        + by.map(column -> " by \"" + column + "\", and the log-rank test").orElse("");
  }
}
