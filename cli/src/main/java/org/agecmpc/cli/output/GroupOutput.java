package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.GroupTable;
import org.agecmpc.cli.chart.IntervalChart;
import org.agecmpc.cli.text.Legible;
import org.agecmpc.cli.text.TextTable;
import org.jspecify.annotations.Nullable;

/** Writes and draws a table by groups. */
public final class GroupOutput {
  private static final int MAX_PANELS = 5;

  private GroupOutput() {}

  static List<Map<String, @Nullable Object>> json(GroupTable table) {
    List<Map<String, @Nullable Object>> objects = new ArrayList<>();
    for (GroupTable.Cell cell : table.cells()) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      object.put("group", cell.group());
      object.put("count", cell.summary().map(GroupTable.Summary::count).orElse(null));
      object.put("sum", cell.summary().map(GroupTable.Summary::sum).orElse(null));
      object.put("mean", cell.summary().map(GroupTable.Summary::mean).orElse(null));
      object.put("sd", cell.summary().map(summary -> deviations(table, summary)).orElse(null));
      objects.add(object);
    }
    return objects;
  }

  private static Map<String, @Nullable BigDecimal> deviations(
      GroupTable table, GroupTable.Summary summary) {
    Map<String, @Nullable BigDecimal> deviations = new LinkedHashMap<>();
    table.columns().forEach(column -> deviations.put(column, summary.sd().get(column)));
    return deviations;
  }

  static void csv(GroupTable table, OutputFlags output) {
    // After the count, each column has its sum, which is exact, its mean and its deviation.
    LabelledOutput text = new LabelledOutput(output, column -> column % 3 == 1);
    text.header(table.by(), header(table));
    for (GroupTable.Cell cell : table.cells()) {
      text.row(
          List.copyOf(cell.group().values()), numbers(table, cell, BigDecimal::toPlainString, ""));
    }
    text.write();
  }

  public static String text(GroupTable table) {
    TextTable text = new TextTable(table.by().size());
    text.add(
        Stream.concat(table.by().stream(), header(table).stream()).map(Legible::name).toArray());
    for (GroupTable.Cell cell : table.cells()) {
      List<String> numbers = numbers(table, cell, value -> Legible.number(value, 5), "-");
      text.add(
          Stream.concat(cell.group().values().stream().map(Legible::name), numbers.stream())
              .toArray());
    }
    boolean hides = table.cells().stream().anyMatch(cell -> cell.summary().isEmpty());
    return text.render(2) + (hides ? "\nA count of - is under the minimum, and may be 0.\n" : "");
  }

  private static List<String> header(GroupTable table) {
    List<String> header = new ArrayList<>(List.of("count"));
    for (String column : table.columns()) {
      header.addAll(List.of(column + " sum", column + " mean", column + " sd"));
    }
    return header;
  }

  private static List<String> numbers(
      GroupTable table, GroupTable.Cell cell, Function<BigDecimal, String> rounded, String absent) {
    Optional<GroupTable.Summary> summary = cell.summary();
    List<String> numbers = new ArrayList<>();
    numbers.add(summary.map(found -> String.valueOf(found.count())).orElse(absent));
    for (String column : table.columns()) {
      numbers.add(
          summary
              .map(found -> found.sum().get(column))
              .map(BigDecimal::toPlainString)
              .orElse(absent));
      numbers.add(summary.map(found -> found.mean().get(column)).map(rounded).orElse(absent));
      numbers.add(summary.map(found -> found.sd().get(column)).map(rounded).orElse(absent));
    }
    return numbers;
  }

  /** Draws each column's means, or without columns the counts. */
  public static void draw(Path file, GroupTable table) {
    List<GroupTable.Cell> cells = table.cells().stream().limit(IntervalChart.MAX_ROWS).toList();
    List<IntervalChart.Panel> panels = new ArrayList<>();
    for (String column : table.columns().stream().limit(MAX_PANELS).toList()) {
      panels.add(
          new IntervalChart.Panel(
              Legible.label(column), IntervalChart.Scale.TIGHT, marks(cells, column)));
    }
    String what = panels.isEmpty() ? "Counts" : "Means ± one standard deviation";
    if (panels.isEmpty()) {
      panels.add(
          new IntervalChart.Panel("rows", IntervalChart.Scale.WITH_ZERO, marks(cells, null)));
    }
    List<String> notes = new ArrayList<>();
    if (cells.size() < table.cells().size()) {
      notes.add("The first " + cells.size() + " of " + table.cells().size() + " groups.");
    }
    if (MAX_PANELS < table.columns().size()) {
      notes.add("The first " + MAX_PANELS + " of " + table.columns().size() + " columns.");
    }
    List<String> names = new ArrayList<>();
    List<String> counts = new ArrayList<>();
    for (GroupTable.Cell cell : cells) {
      names.add(table.by().isEmpty() ? "all" : String.join(", ", cell.group().values()));
      counts.add(cell.summary().map(found -> "n = " + found.count()).orElse("too few"));
    }
    String by = table.by().isEmpty() ? "" : " by " + Legible.name(String.join(", ", table.by()));
    new IntervalChart(what + by, notes, names, counts, panels).write(file);
  }

  private static List<IntervalChart.Mark> marks(
      List<GroupTable.Cell> cells, @Nullable String column) {
    List<IntervalChart.Mark> marks = new ArrayList<>();
    for (int row = 0; row < cells.size(); row++) {
      GroupTable.Summary summary = cells.get(row).summary().orElse(null);
      if (summary != null && column == null) {
        double count = (double) summary.count();
        marks.add(new IntervalChart.Mark(row, count, 0, count));
      } else if (summary != null) {
        double mean = Objects.requireNonNull(summary.mean().get(column)).doubleValue();
        double sd = summary.sd().getOrDefault(column, BigDecimal.ZERO).doubleValue();
        marks.add(new IntervalChart.Mark(row, mean, mean - sd, mean + sd));
      }
    }
    return marks;
  }
}
