package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BaselineTable;
import org.agecmpc.BaselineTable.Entry;
import org.agecmpc.BaselineTable.Numbers;

/** A baseline table as a paper prints it: two labels, a column for each group, and the test. */
final class BaselineLayout {

  static final int LABELS = 2;

  private static final String HIDDEN = "hidden";
  private static final int DIGITS_OF_A_DEVIATION = 3;

  private final BaselineTable table;
  private final List<List<String>> rows = new ArrayList<>();

  BaselineLayout(BaselineTable table) {
    this.table = table;
    List<List<Entry>> columns = byColumn(table);
    List<Entry> groups = columns.stream().findFirst().orElse(List.of());
    add("column", "statistic", groups, BaselineLayout::group, List.of("p", "test"));
    add("rows", "", groups, entry -> String.valueOf(entry.rows()), List.of("", ""));
    columns.forEach(this::addColumn);
  }

  static List<List<Entry>> byColumn(BaselineTable table) {
    return List.copyOf(
        table.entries().stream()
            .collect(Collectors.groupingBy(Entry::column, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  static String group(Entry entry) {
    return entry.group().entrySet().stream()
        .map(level -> level.getKey() + "=" + level.getValue())
        .findFirst()
        .orElse("all");
  }

  /** The header first. */
  List<List<String>> rows() {
    return rows;
  }

  private void add(
      String name,
      String label,
      List<Entry> groups,
      Function<Entry, String> cell,
      List<String> test) {
    List<String> row = new ArrayList<>(List.of(name, label));
    groups.stream().map(cell).forEach(row::add);
    row.addAll(groups.size() > 1 ? test : List.of());
    rows.add(row);
  }

  private void addColumn(List<Entry> groups) {
    Entry first = groups.get(0);
    List<Map.Entry<String, Function<Entry, String>>> lines = new ArrayList<>();
    for (String level : first.levels().keySet()) {
      lines.add(
          Map.entry(
              level,
              entry -> share(entry.levels().getOrDefault(level, OptionalLong.empty()), entry)));
    }
    first
        .numbers()
        .ifPresent(
            numbers -> {
              int decimals = decimals(groups);
              if (!numbers.dates()) {
                lines.add(Map.entry("mean (SD)", entry -> mean(entry, decimals)));
              }
              lines.add(Map.entry("median [Q1, Q3]", entry -> median(entry, decimals)));
            });
    if (groups.stream().anyMatch(entry -> entry.missing().orElse(1) > 0)) {
      lines.add(Map.entry("(missing)", entry -> share(entry.missing(), entry)));
    }
    List<String> test =
        Optional.ofNullable(table.tests().get(first.column()))
            .map(found -> List.of(probability(found), found.name()))
            .orElse(List.of("", ""));
    for (Map.Entry<String, Function<Entry, String>> line : lines) {
      add(first.column(), line.getKey(), groups, line.getValue(), test);
      test = List.of("", "");
    }
  }

  private static String probability(BaselineTable.Test test) {
    return (test.approximate() ? "~" : "")
        + (test.p() < 0.001 ? "<0.001" : String.format(Locale.ROOT, "%.3f", test.p()));
  }

  private static String share(OptionalLong count, Entry entry) {
    return count.isEmpty()
        ? HIDDEN
        : String.format(
            Locale.ROOT,
            "%d (%.1f%%)",
            count.getAsLong(),
            100.0 * count.getAsLong() / entry.rows());
  }

  /** Enough for each group's deviation to be read. */
  private static int decimals(List<Entry> groups) {
    return groups.stream()
        .flatMap(entry -> entry.numbers().flatMap(Numbers::sd).stream())
        .filter(sd -> sd.signum() != 0)
        .mapToInt(sd -> Math.max(0, DIGITS_OF_A_DEVIATION - sd.precision() + sd.scale()))
        .max()
        .orElse(DIGITS_OF_A_DEVIATION);
  }

  private static String mean(Entry entry, int decimals) {
    Numbers numbers = entry.numbers().orElseThrow();
    // A rounded number has no further digits to show.
    Function<BigDecimal, String> shown =
        value ->
            value
                .setScale(
                    numbers.rounded() ? Math.min(decimals, value.scale()) : decimals,
                    RoundingMode.HALF_UP)
                .toPlainString();
    return numbers
        .mean()
        .map(
            mean ->
                shown.apply(mean) + numbers.sd().map(sd -> " (" + shown.apply(sd) + ")").orElse(""))
        .orElse(absent(entry));
  }

  private static String median(Entry entry, int decimals) {
    Numbers numbers = entry.numbers().orElseThrow();
    Function<BigDecimal, String> shown =
        value ->
            numbers.dates()
                ? day(value).toString()
                : value
                    .setScale(Math.min(decimals, value.scale()), RoundingMode.HALF_UP)
                    .toPlainString();
    String sides =
        Stream.of(numbers.q1(), numbers.q3())
            .flatMap(Optional::stream)
            .map(shown)
            .collect(Collectors.joining(", "));
    return numbers
        .median()
        .map(median -> shown.apply(median) + " [" + (sides.isEmpty() ? HIDDEN : sides) + "]")
        .orElse(absent(entry));
  }

  /** The day in which a quartile lies. */
  static LocalDate day(BigDecimal days) {
    return LocalDate.ofEpochDay(days.setScale(0, RoundingMode.FLOOR).longValueExact());
  }

  private static String absent(Entry entry) {
    return entry.count().orElse(1) == 0 ? "" : HIDDEN;
  }
}
