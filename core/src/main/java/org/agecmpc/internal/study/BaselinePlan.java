package org.agecmpc.internal.study;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.BaselineTable;
import org.agecmpc.internal.query.Figures;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.Datum;
import org.agecmpc.internal.sql.TablePlan;

/** Lowers the baseline table of a cohort to one tabulation, and reads the table off its figures. */
public final class BaselinePlan {

  private static final int MAX_COLUMNS = 100;

  private final Sheet sheet;
  private final Groups groups;
  private final int size;
  private final Map<String, Characteristic> columns = new LinkedHashMap<>();

  private BaselinePlan(Cohort cohort, Groups groups) {
    this.groups = groups;
    this.sheet = Sheet.of(cohort, groups);
    this.size = sheet.size();
    List<String> names =
        cohort.names().stream()
            .filter(name -> !groups.by().equals(Optional.of(name)))
            .filter(name -> cohort.column(name).kind() != Datum.Kind.KEY)
            .toList();
    if (names.isEmpty() || names.size() > MAX_COLUMNS) {
      throw new BadInputException(
          "there are %s columns to describe beside keys and groups; select 1 to %s"
              .formatted(names.size(), MAX_COLUMNS));
    }
    names.forEach(name -> columns.put(name, characteristic(name, cohort.column(name))));
  }

  /** Describes all columns but keys and the one that makes the groups. */
  public static TablePlan of(Cohort cohort, Optional<String> by) {
    BaselinePlan table = new BaselinePlan(cohort, Groups.of(cohort, by));
    TablePlan plan = table.sheet.tallying().plan(table::read);
    List<String> warnings = new ArrayList<>(plan.warnings());
    if (cohort.repeatsPeople()) {
      warnings.add(
          "a person can have several rows here, and the summary counts and tests rows; select one row for each, as with GROUP BY on the key");
    }
    return new TablePlan(plan.query(), plan.reads(), plan.finish(), warnings);
  }

  private Characteristic characteristic(String name, Datum column) {
    boolean number = column.kind() == Datum.Kind.NUMBER;
    if (column.kind() == Datum.Kind.INTERVAL) {
      throw new BadInputException("\"%s\" is an interval; select a number of days".formatted(name));
    }
    boolean yesOrNo = number && column.scale() == 0 && column.number().isBit();
    return column.kind() == Datum.Kind.DATE || (number && column.levels().isEmpty() && !yesOrNo)
        ? new Measurement(sheet, name, column)
        : new Category(sheet, name, column);
  }

  private Optional<Long> rows(Figures.Released released, int group) {
    return Optional.ofNullable(released.groups().get(group))
        .flatMap(figures -> figures.get(size))
        .map(values -> values.get(0))
        .map(BigInteger::longValueExact);
  }

  private BaselineTable read(Figures.Released released) {
    Map<Boolean, List<Integer>> shown =
        IntStream.range(0, groups.size())
            .boxed()
            .collect(Collectors.partitioningBy(group -> rows(released, group).isPresent()));
    List<BaselineTable.Entry> entries = new ArrayList<>();
    Map<String, BaselineTable.Test> tests = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          List<BaselineTable.Entry> own =
              shown.getOrDefault(true, List.of()).stream()
                  .map(
                      group ->
                          column.entry(
                              groups.name(group),
                              rows(released, group).orElseThrow(),
                              released.groups().getOrDefault(group, List.of())))
                  .toList();
          entries.addAll(own);
          if (own.size() > 1) {
            column.test(own).ifPresent(test -> tests.put(name, test));
          }
        });
    List<String> notes = new ArrayList<>(leftOut(released, shown.getOrDefault(false, List.of())));
    notes.addAll(hidden(entries));
    if (shown.getOrDefault(true, List.of()).size() > 1) {
      notes.addAll(untested(entries, tests));
    }
    return new BaselineTable(entries, Collections.unmodifiableMap(tests), notes);
  }

  private List<String> leftOut(Figures.Released released, List<Integer> small) {
    List<String> notes = new ArrayList<>();
    if (!small.isEmpty()) {
      notes.add(
          "the summary leaves out %s: %s"
              .formatted(
                  groups.list(small),
                  sheet.hides() ? "too few people for the minimum count, or none" : "no rows"));
    }
    // The rows whose group is null come after all levels.
    if (sheet.tallying().groups() > groups.size()) {
      rows(released, groups.size())
          .map(rows -> rows == 1 ? "1 row was" : rows + " rows were")
          .or(() -> Optional.of("a few rows may have been").filter(unused -> sheet.hides()))
          .ifPresent(
              rows ->
                  notes.add(
                      "%s left out for a null in \"%s\""
                          .formatted(rows, groups.by().orElseThrow())));
    }
    return notes;
  }

  private List<String> hidden(List<BaselineTable.Entry> entries) {
    return Stream.of(
            note(
                entries,
                entry ->
                    entry.count().isEmpty()
                        || entry.levels().values().stream().anyMatch(count -> count.isEmpty()),
                "counts under %s are hidden, with enough others that they cannot be subtracted"
                    .formatted(sheet.least())),
            note(
                entries,
                entry -> entry.numbers().filter(BaselineTable.Numbers::rounded).isPresent(),
                "statistics are rounded where their digits would show how few values are missing"),
            note(
                entries,
                entry ->
                    sheet.hides()
                        && entry.count().orElse(1) > 0
                        && entry
                            .numbers()
                            .filter(
                                one -> one.q1().isEmpty() || (one.mean().isEmpty() && !one.dates()))
                            .isPresent(),
                "statistics are hidden where too few values lie between quartiles, differ from the rest, have one of three neighbouring values, or take a branch of a CASE"))
        .flatMap(Optional::stream)
        .toList();
  }

  private static List<String> untested(
      List<BaselineTable.Entry> entries, Map<String, BaselineTable.Test> tests) {
    Function<BaselineTable.Entry, Optional<BaselineTable.Test>> test =
        entry -> Optional.ofNullable(tests.get(entry.column()));
    return Stream.of(
            note(
                entries,
                entry ->
                    test.apply(entry).isEmpty()
                        && entry.numbers().filter(BaselineTable.Numbers::dates).isEmpty(),
                "there is no test where its numbers are hidden, are rounded too coarsely, or do not vary"),
            note(
                entries,
                entry -> test.apply(entry).filter(BaselineTable.Test::approximate).isPresent(),
                "p is approximate (~) where it rests on rounded means, a guess of how few values are missing, or an expected count under 5"))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<String> note(
      List<BaselineTable.Entry> entries, Predicate<BaselineTable.Entry> applies, String text) {
    List<String> names =
        entries.stream().filter(applies).map(BaselineTable.Entry::column).distinct().toList();
    return names.isEmpty() ? Optional.empty() : Optional.of(text + ": " + String.join(", ", names));
  }
}
