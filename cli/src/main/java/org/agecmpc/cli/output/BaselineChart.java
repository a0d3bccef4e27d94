package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.agecmpc.BadInputException;
import org.agecmpc.BaselineTable;
import org.agecmpc.BaselineTable.Entry;
import org.agecmpc.cli.chart.IntervalChart;
import org.agecmpc.cli.text.Legible;

/** Draws how far the groups of a baseline table are apart, as standardised differences. */
public final class BaselineChart {

  private static final int MAX_PANELS = 5;

  private record Sample(double mean, double variance) {}

  private BaselineChart() {}

  public static void draw(Path file, BaselineTable table) {
    List<List<Entry>> columns = BaselineLayout.byColumn(table);
    List<Entry> groups = columns.stream().findFirst().orElse(List.of());
    if (groups.size() < 2) {
      throw new BadInputException(
          "the result was written, but the chart compares two groups or more, so %s was not drawn; pass --by"
              .formatted(file));
    }
    List<String> names = new ArrayList<>();
    List<List<Optional<Sample>>> rows = new ArrayList<>();
    for (List<Entry> column : columns) {
      Entry first = column.get(0);
      if (first.numbers().filter(numbers -> !numbers.dates()).isPresent()) {
        names.add(first.column());
        rows.add(column.stream().map(BaselineChart::ofNumbers).toList());
      }
      for (String level : first.levels().keySet()) {
        names.add(first.column() + "=" + level);
        rows.add(column.stream().map(entry -> ofLevel(entry, level)).toList());
      }
    }
    int shown = Math.min(rows.size(), IntervalChart.MAX_ROWS);
    List<IntervalChart.Panel> panels = new ArrayList<>();
    for (int group = 1; group < groups.size() && group <= MAX_PANELS; group++) {
      List<IntervalChart.Mark> marks = new ArrayList<>();
      for (int row = 0; row < shown; row++) {
        double value = difference(rows.get(row).get(group), rows.get(row).get(0));
        marks.add(new IntervalChart.Mark(row, value, Math.min(0, value), Math.max(0, value)));
      }
      panels.add(
          new IntervalChart.Panel(
              Legible.label(BaselineLayout.group(groups.get(group))),
              IntervalChart.Scale.WITH_ZERO,
              marks));
    }
    List<String> notes =
        new ArrayList<>(List.of("A line without a dot is hidden, or does not vary."));
    if (shown < rows.size() || panels.size() < groups.size() - 1) {
      notes.add("The first %s lines of the first %s groups.".formatted(shown, panels.size() + 1));
    }
    new IntervalChart(
            "Standardised differences from " + Legible.label(BaselineLayout.group(groups.get(0))),
            notes,
            names.subList(0, shown),
            names.stream().limit(shown).map(name -> "").toList(),
            panels)
        .write(file);
  }

  private static Optional<Sample> ofNumbers(Entry entry) {
    BaselineTable.Numbers numbers = entry.numbers().orElseThrow();
    return numbers
        .sd()
        .map(BigDecimal::doubleValue)
        .map(sd -> new Sample(numbers.mean().orElseThrow().doubleValue(), sd * sd));
  }

  private static Optional<Sample> ofLevel(Entry entry, String level) {
    return entry.levels().getOrDefault(level, OptionalLong.empty()).stream()
        .mapToDouble(count -> (double) count / entry.rows())
        .mapToObj(share -> new Sample(share, share * (1 - share)))
        .findFirst();
  }

  private static double difference(Optional<Sample> one, Optional<Sample> reference) {
    return one.isEmpty() || reference.isEmpty()
        ? Double.NaN
        : (one.get().mean - reference.get().mean)
            / Math.sqrt((one.get().variance + reference.get().variance) / 2);
  }
}
