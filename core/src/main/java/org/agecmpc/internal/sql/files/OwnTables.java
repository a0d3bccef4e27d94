package org.agecmpc.internal.sql.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.ColumnChooser;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Table;
import org.agecmpc.internal.table.plain.TypedKey;

/**
 * Some tables, each read for one query and described as a data set. A name can be resolved only
 * when all headers are known, and a pipe can be read only once. So each table is opened while the
 * one before it waits for its choice of columns.
 */
public final class OwnTables implements AutoCloseable {
  private final SqlText source;
  private final Needs needs;
  private final Map<String, TableOpener> openers;
  private final Map<String, DatasetSchema> published;
  private final OptionalInt decimals;
  private final Map<String, TableUse> uses = new LinkedHashMap<>();
  private final Map<String, DatasetRows> tables = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private List<List<Keys.Key>> matched = List.of();

  private OwnTables(
      SqlText source,
      Needs needs,
      Map<String, TableOpener> openers,
      Map<String, DatasetSchema> published,
      OptionalInt decimals) {
    this.source = source;
    this.needs = needs;
    this.openers = openers;
    this.published = published;
    this.decimals = decimals;
  }

  /**
   * Reads what a query needs of its tables.
   *
   * @param openers by the tables' names, in lower case
   * @param published the query's other tables, which are data sets
   */
  public static OwnTables read(
      SqlText source,
      Needs needs,
      Map<String, TableOpener> openers,
      Map<String, DatasetSchema> published,
      OptionalInt decimals) {
    OwnTables own = new OwnTables(source, needs, openers, published, decimals);
    for (String name : source.tables()) {
      if (published.containsKey(name)) {
        own.uses.put(name, new TableUse(name, published.get(name)));
      } else if (!openers.containsKey(name)) {
        throw new BadInputException(
            "the query reads the table \"%s\", which was not given; %s"
                .formatted(
                    name,
                    openers.isEmpty()
                        ? "give each table under its name"
                        : "the tables are " + String.join(", ", openers.keySet())));
      }
    }
    openers.keySet().stream()
        .filter(name -> !source.tables().contains(name))
        .forEach(name -> own.warnings.add("the query does not read the table " + name));
    try {
      own.open(source.tables().stream().filter(name -> !published.containsKey(name)).toList());
      own.review();
      return own;
    } catch (RuntimeException e) {
      own.close();
      throw e;
    }
  }

  private void open(List<String> names) {
    if (names.isEmpty()) {
      matched = new ColumnUses(source.select(), needs, uses).keys.matched;
      return;
    }
    String name = names.get(0);
    TableOpener opener = Objects.requireNonNull(openers.get(name));
    ColumnChooser chooser =
        (file, width, header) -> {
          TableUse use = new TableUse(name, ChosenColumns.called(width, header));
          IntStream.range(0, width)
              .filter(
                  at ->
                      opener.categories().stream()
                          .anyMatch(
                              other ->
                                  same(use.header.get(at), other) || other.equals("#" + (at + 1))))
              .forEach(use.categories::add);
          uses.put(name, use);
          open(names.subList(1, names.size()));
          return choose(file, use, opener);
        };
    try (Table table = opener.open().apply(chooser)) {
      tables.put(name, DatasetRows.describe(table, name, List.of("owner"), decimals));
    }
  }

  private ChosenColumns choose(String file, TableUse use, TableOpener opener) {
    List<Integer> used = IntStream.range(0, use.header.size()).filter(use::isUsed).boxed().toList();
    if (used.isEmpty() && !published.isEmpty()) {
      used = List.of(0);
    }
    Set<String> seen = new HashSet<>();
    Set<Integer> unread = new HashSet<>();
    List<Integer> values = new ArrayList<>();
    for (int at : used) {
      String name = use.header.get(at);
      if (!seen.add(DatasetInput.fold(name))) {
        throw new BadInputException(
            "%s has several columns named \"%s\"; rename all but one".formatted(file, name));
      }
      if (use.values.contains(at) || !use.isInKey(at)) {
        values.add(at);
        // A data set has no type for a column of which only the gaps are known.
        if (!use.values.contains(at) && published.isEmpty()) {
          unread.add(at);
        } else if (use.categories.contains(at)) {
          use.levels.add(at);
        }
      }
    }
    ReadRules rules = opener.rules();
    List<ChosenColumns.Key> keys =
        use.keys.stream()
            .map(
                key ->
                    new ChosenColumns.Key(
                        key, rules.joins() ? rules.keys() : comparison(new Keys.Key(use, key))))
            .toList();
    return new ChosenColumns(
        use.header,
        values,
        use.levels,
        Set.of(),
        keys,
        rules
            .withKeys(ReadRules.Keys.CHECKED)
            .withMayBeEmpty(true)
            .withMissingIn(byHeader(rules.missingIn(), use))
            .withLevelsAs(byHeader(rules.levelsAs(), use)),
        false,
        true,
        unread,
        decimals.isPresent() ? Set.of() : use.listed);
  }

  private static boolean same(String name, String other) {
    return DatasetInput.fold(name).equals(DatasetInput.fold(other));
  }

  /** Settings under the names that the table has for their columns. */
  private static <T> Map<String, T> byHeader(Map<String, T> settings, TableUse use) {
    Map<String, T> named = new HashMap<>();
    settings.forEach(
        (name, value) ->
            use.header.stream()
                .filter(own -> same(own, name))
                .forEach(own -> named.put(own, value)));
    return named;
  }

  /** Beside data sets, that of the key that it is matched with, or else of their first. */
  private ReadRules.Keys comparison(Keys.Key key) {
    if (published.isEmpty()) {
      return ReadRules.Keys.JOINED_AS_IN_SQL;
    }
    Stream<DatasetKey> partners =
        matched.stream()
            .filter(keys -> keys.contains(key))
            .flatMap(List::stream)
            .filter(
                other -> other.table().published && other.table().keys.contains(other.columns()))
            .map(
                other ->
                    Objects.requireNonNull(published.get(other.table().name))
                        .keys()
                        .get(other.table().keys.indexOf(other.columns())));
    return Stream.concat(
            partners, published.values().stream().flatMap(schema -> schema.keys().stream()))
        .map(DatasetKey::comparison)
        .findFirst()
        .orElse(ReadRules.Keys.JOINED);
  }

  private void review() {
    for (TableOpener opener : openers.values()) {
      for (String column :
          Stream.concat(opener.categories().stream(), opener.rules().namedColumns().stream())
              .toList()) {
        if (!column.matches("#\\d+")
            && uses.values().stream()
                .noneMatch(
                    use ->
                        !use.published && use.header.stream().anyMatch(own -> same(own, column)))) {
          throw new BadInputException(
              "none of the tables that are read here has a column \"%s\"; check its spelling in %s, %s or %s"
                  .formatted(column, Setting.CATEGORIES, Setting.NA_IN, Setting.LEVELS_AS));
        }
      }
    }
    tables().values().forEach(table -> warnings.addAll(table.warnings()));
    if (published.isEmpty()) {
      matched.forEach(this::compareSpellings);
    }
  }

  private void compareSpellings(List<Keys.Key> keys) {
    Set<Set<TypedKey.Habit>> habits = new HashSet<>();
    for (Keys.Key key : keys) {
      DatasetRows rows = Objects.requireNonNull(tables.get(key.table().name));
      int at = key.table().keys.indexOf(key.columns());
      if (rows.rows() > 0
          && rows.schema().keys().get(at).comparison() == ReadRules.Keys.JOINED_AS_IN_SQL) {
        habits.add(rows.habits(at));
      }
    }
    if (habits.size() > 1) {
      warnings.add(
          "the keys of %s differ in leading zeros or letter case, and text matches exactly, so 007 is not 7 and P1 is not p1; to overlook that, pass %s"
              .formatted(
                  keys.stream()
                      .map(key -> key.table().name)
                      .distinct()
                      .collect(Collectors.joining(" and ")),
                  Setting.KEYS.to("loose")));
    }
  }

  /** By their names, in the query's order. */
  public Map<String, DatasetRows> tables() {
    Map<String, DatasetRows> ordered = new LinkedHashMap<>();
    source.tables().stream()
        .filter(tables::containsKey)
        .forEach(name -> ordered.put(name, tables.get(name)));
    return ordered;
  }

  /** What the readers decided, who counts as a person, and which columns were rounded. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    tables()
        .forEach(
            (name, rows) -> {
              remarks.add(rows.remarks());
              if (rows.schema().rowsPerPerson() > 1) {
                remarks.add(
                    "in %s each value of %s counts as a person"
                        .formatted(name, String.join(",", rows.schema().keys().get(0).columns())));
              } else if (rows.schema().keys().isEmpty()) {
                remarks.add("in " + name + " each row counts as a person");
              }
              rows.schema().columns().stream()
                  .filter(column -> column.rounded() && column.type() instanceof Type.Decimal)
                  .forEach(
                      column ->
                          remarks.add(
                              "%s.%s was rounded to %s decimals"
                                  .formatted(name, column.name(), column.type().scale())));
            });
    return remarks.stream().filter(remark -> !remark.isEmpty()).toList();
  }

  /** What the user should be told, although the tables were accepted. */
  public List<String> warnings() {
    return warnings.stream().distinct().toList();
  }

  @Override
  public void close() {
    tables.values().forEach(DatasetRows::close);
  }
}
