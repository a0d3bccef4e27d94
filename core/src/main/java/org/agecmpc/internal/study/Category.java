package org.agecmpc.internal.study;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.agecmpc.BadInputException;
import org.agecmpc.BaselineTable;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.Datum;

/** A column whose levels are counted. Its nulls are one more count beside them. */
final class Category implements Characteristic {

  private static final int MAX_LEVELS = 100;

  private final String name;
  private final List<Datum.Level> levels;
  private final boolean complete;
  private final Cells cells;
  private final int least;

  Category(Sheet sheet, String name, Datum column) {
    this.name = name;
    this.least = sheet.least();
    this.levels = sheet.cohort().levels(column);
    if (levels.size() > MAX_LEVELS) {
      throw new BadInputException(
          "\"%s\" has %s levels, and a summary counts up to %s; select the other columns, or merge levels with CASE"
              .formatted(name, levels.size(), MAX_LEVELS));
    }
    this.complete = sheet.isComplete(column);
    List<RowValue> sets = new ArrayList<>(levels.stream().map(Datum.Level::is).toList());
    if (!complete) {
      sets.add(column.known().not());
    }
    this.cells = new Cells(sheet, sets, !complete);
  }

  @Override
  public BaselineTable.Entry entry(
      Map<String, String> group, long rows, List<Optional<List<BigInteger>>> released) {
    Map<String, OptionalLong> counts = new LinkedHashMap<>();
    for (int at = 0; at < levels.size(); at++) {
      counts.put(levels.get(at).label(), cells.count(released, at));
    }
    OptionalLong missing = complete ? OptionalLong.of(0) : cells.count(released, levels.size());
    return new BaselineTable.Entry(
        group,
        rows,
        name,
        missing.stream().map(some -> rows - some).findFirst(),
        missing,
        Collections.unmodifiableMap(counts),
        Optional.empty());
  }

  @Override
  public Optional<BaselineTable.Test> test(List<BaselineTable.Entry> groups) {
    List<double[]> counts = groups.stream().map(this::counts).flatMap(Optional::stream).toList();
    return counts.size() < groups.size()
        ? Optional.empty()
        : GroupTests.pearson(counts, groups.stream().anyMatch(group -> group.missing().isEmpty()));
  }

  /** A last level that only covers for a few nulls is guessed, if that hardly moves the test. */
  private Optional<double[]> counts(BaselineTable.Entry group) {
    double[] counts =
        group.levels().values().stream().mapToDouble(count -> (double) count.orElse(-1)).toArray();
    int last = counts.length - 1;
    if (group.missing().isEmpty() && last > 0) {
      double others = Arrays.stream(counts, 0, last).sum();
      double guess = (double) group.rows() - others - least / 2.0;
      double error = Math.sqrt(guess * (guess + others) / others);
      counts[last] = (least / 2.0 - 1) * GroupTests.STEPS_IN_AN_ERROR <= error ? guess : -1;
    }
    return Optional.of(counts).filter(all -> Arrays.stream(all).allMatch(count -> count >= 0));
  }
}
