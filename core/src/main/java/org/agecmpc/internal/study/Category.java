package org.agecmpc.internal.study;

import java.math.BigInteger;
import java.util.ArrayList;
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

  Category(Sheet sheet, String name, Datum column) {
    this.name = name;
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
    List<List<OptionalLong>> counts =
        groups.stream().map(group -> List.copyOf(group.levels().values())).toList();
    return counts.stream().flatMap(List::stream).anyMatch(OptionalLong::isEmpty)
        ? Optional.empty()
        : GroupTests.pearson(
            counts.stream()
                .map(
                    row ->
                        row.stream().mapToDouble(count -> (double) count.orElseThrow()).toArray())
                .toList());
  }
}
