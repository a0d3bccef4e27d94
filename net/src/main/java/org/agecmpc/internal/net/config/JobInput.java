package org.agecmpc.internal.net.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.Split;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Rows;

/** One private input of a job, and the party that owns it. */
public record JobInput(String source, Declaration declared, InputReading reading) {
  /** The most columns of a job's inputs together. */
  static final int MAX_COLUMNS = 200_000;

  /** Reads a section. A category that has common levels takes those in place of its own. */
  static JobInput parse(String name, Toml root, Toml section, Map<String, List<String>> common) {
    section.allow(
        root.version(),
        "source, rows, columns, bound, decimals, rounded",
        "levels, key, repeats, " + InputReading.SETTINGS,
        InputReading.SETTINGS_3);

    int rows = section.asInteger("rows", section.value("rows"), 1, Declaration.MAX_ROWS);
    List<String> names = names(section);
    InputReading reading = InputReading.parse(root, section, names);
    int count =
        names.isEmpty()
            ? section.asInteger("columns", section.value("columns"), 1, MAX_COLUMNS)
            : names.size();
    List<?> bounds = perColumn(section, "bound", section.value("bound"), count);
    Object places = section.has("decimals") ? section.value("decimals") : BigDecimal.ZERO;
    List<?> decimals = perColumn(section, "decimals", places, count);
    boolean rounded = section.flag("rounded", false);
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      // Every party reads this while its JVM is cold, and wide tables repeat themselves.
      if (i > 0
          && bounds.get(i).equals(bounds.get(i - 1))
          && decimals.get(i).equals(decimals.get(i - 1))) {
        columns.add(columns.get(i - 1));
        continue;
      }
      BigDecimal bound = section.asNumber("bound", bounds.get(i));
      if (bound.signum() < 0) {
        throw section.fault("bound", "is the largest absolute value, and cannot be negative");
      }
      int digits = section.asInteger("decimals", decimals.get(i), 0, Rows.MAX_SCALE);
      columns.add(new Column(digits, bound, rounded));
    }
    boolean presence =
        reading.rules().joins()
            || reading.rules().missing() == ReadRules.Missing.DROP
            || (root.version() >= 2 && StatsSettings.split(root) == Split.ROWS);
    Declaration own = new Declaration(name, rows, columns, names);
    return new JobInput(
        section.string("source"),
        expand(own, presence, section.table("levels"), common, root.version()),
        reading);
  }

  /** The table that is shared: after any presence column, each category as one column a level. */
  private static Declaration expand(
      Declaration own,
      boolean presence,
      Toml levels,
      Map<String, List<String>> common,
      int version) {
    for (String column : levels.keys()) {
      if (!own.columnNames().contains(column)) {
        throw levels.fault(column, "is not among the names in columns; list it there");
      }
    }
    List<Column> columns = new ArrayList<>();
    List<String> names = new ArrayList<>();
    List<Category> categories = new ArrayList<>();
    if (presence) {
      columns.add(Declaration.INDICATOR);
      names.add(Declaration.PRESENCE);
    }
    for (int i = 0; i < own.columns().size(); i++) {
      String name = own.columnNames().isEmpty() ? "" : own.columnNames().get(i);
      if (!levels.has(name)) {
        columns.add(own.columns().get(i));
        names.add(name);
        continue;
      }
      List<String> all = common.getOrDefault(name, levels.strings(name));
      Category category =
          new Category(
              name,
              columns.size(),
              version < 3 ? Category.sorted(all) : all.stream().distinct().toList());
      int count = category.levels().size();
      if (count < 1 || count > Category.MAX_LEVELS || columns.size() > MAX_COLUMNS) {
        throw levels.fault(name, "must list from 1 to " + Category.MAX_LEVELS + " levels");
      }
      categories.add(category);
      columns.addAll(Collections.nCopies(count, Declaration.INDICATOR));
      IntStream.range(0, count).mapToObj(category::term).forEach(names::add);
    }
    return new Declaration(
        own.name(),
        own.rows(),
        columns,
        own.columnNames().isEmpty() ? List.of() : names,
        presence,
        categories);
  }

  static List<String> names(Toml section) {
    Set<String> names = new LinkedHashSet<>();
    if (section.value("columns") instanceof List<?> items) {
      for (Object item : items) {
        if (!(item instanceof String name) || !names.add(name)) {
          throw section.fault("columns", "must be a count, or a list of different names in quotes");
        }
      }
    }
    return List.copyOf(names);
  }

  private static List<?> perColumn(Toml section, String key, Object value, int count) {
    List<?> values = value instanceof List<?> list ? list : Collections.nCopies(count, value);
    if (values.size() != count) {
      throw section.fault(
          key, "has " + values.size() + " values for " + count + " columns; give one, or one each");
    }
    return values;
  }

  public String name() {
    return declared.name();
  }

  /** The keys and values of its section, in one form for each meaning. */
  public Map<String, String> settings(int version) {
    List<Column> columns = declared.sourceColumns().stream().map(declared.columns()::get).toList();
    List<String> names = declared.sourceNames().stream().map(Texts::quote).toList();
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("source", Texts.quote(source));
    settings.put("rows", String.valueOf(declared.rows()));
    settings.put("columns", names.isEmpty() ? String.valueOf(columns.size()) : names.toString());
    settings.put("bound", oneOrEach(columns, Column::bound, JobFile::number));
    settings.put("decimals", oneOrEach(columns, Column::decimals, String::valueOf));
    if (columns.stream().anyMatch(Column::rounded)) {
      settings.put("rounded", "true");
    }
    for (Category category : declared.categories()) {
      settings.put("levels." + JobFile.bare(category.name()), JobFile.list(category.levels()));
    }
    if (version >= 2) {
      settings.putAll(reading.settings());
    }
    return settings;
  }

  private static <T> String oneOrEach(
      List<Column> columns, Function<Column, T> setting, Function<T, String> text) {
    Map<T, String> texts = new HashMap<>();
    List<String> all = new ArrayList<>();
    for (Column column : columns) {
      all.add(texts.computeIfAbsent(setting.apply(column), text));
    }
    return Set.copyOf(texts.values()).size() == 1 ? all.get(0) : all.toString();
  }
}
