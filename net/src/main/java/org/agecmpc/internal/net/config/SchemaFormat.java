package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.ReadRules;

/** The part of a data set's file that all its sources share. */
final class SchemaFormat {

  static final String NAME_RULE = "use a letter and then up to 62 letters, digits, - and _";

  static final int MAX_SOURCES = 1000;

  private static final String WAYS_TO_COMPARE = "loose, exact, numbers";

  private SchemaFormat() {}

  static boolean isName(String name) {
    return name.matches("[A-Za-z][A-Za-z0-9_-]{0,62}");
  }

  static DatasetSchema parse(Toml root) {
    String name = root.string("name");
    // The second form is that of an asker's own table for one query.
    if (!isName(name) && !name.matches("~[0-9a-f]{32}")) {
      throw root.fault("name", "cannot name a data set; " + NAME_RULE);
    }
    root.value("sources");
    List<String> sources = parties(root, "sources");
    List<DatasetColumn> columns = new ArrayList<>();
    Toml section = root.table("columns");
    int width = 0;
    for (String column : section.keys()) {
      for (DatasetColumn parsed : ColumnRuns.parse(section, column)) {
        columns.add(parsed);
        width += parsed.attribute().width();
      }
      if (width > DatasetSchema.MAX_WIDTH) {
        throw root.fault(
            "columns",
            "are past the limit of %s, counting each level, and one more for each column with gaps; leave some out"
                .formatted(DatasetSchema.MAX_WIDTH));
      }
    }
    if (columns.stream().map(DatasetColumn::name).distinct().count() < columns.size()) {
      throw root.fault("columns", "have a column that is also in a run of columns; keep one");
    }
    if (columns.isEmpty()) {
      throw root.fault("columns", "is missing; cmpc describe --dataset writes that section");
    }
    List<DatasetKey> keys = keys(root, columns);
    int limit = DatasetSchema.mostRows(!keys.isEmpty());
    return new DatasetSchema(
        name.toLowerCase(Locale.ROOT),
        sources,
        root.asInteger("rows", root.value("rows"), 1, limit),
        root.flag("pad", PolicyFormat.hasEpsilon(root)),
        keys,
        columns);
  }

  /** A list of different parties, which is not empty. */
  static List<String> parties(Toml section, String setting) {
    List<String> parties = section.strings(setting);
    if (parties.isEmpty() || parties.size() > MAX_SOURCES) {
      throw section.fault(setting, "must name from 1 to " + MAX_SOURCES + " parties");
    }
    if (!parties.stream().allMatch(Member::isName)) {
      throw section.fault(
          setting, "must be names from the cluster file, each in quotes of its own");
    }
    if (Set.copyOf(parties).size() < parties.size()) {
      throw section.fault(setting, "names a party twice; keep one");
    }
    return parties;
  }

  private static List<DatasetKey> keys(Toml root, List<DatasetColumn> columns) {
    List<Toml> sections = root.tables("keys");
    if (sections.size() > DatasetSchema.MAX_KEYS) {
      throw root.fault("keys", "are past the limit of " + DatasetSchema.MAX_KEYS);
    }
    Set<String> known = columns.stream().map(DatasetColumn::name).collect(Collectors.toSet());
    Set<Set<String>> seen = new HashSet<>();
    List<DatasetKey> keys = new ArrayList<>();
    for (Toml section : sections) {
      DatasetKey key = key(section, known);
      if (!seen.add(Set.copyOf(key.columns()))) {
        throw section.fault("columns", "are the same in two keys; keep one");
      }
      keys.add(key);
    }
    for (DatasetColumn column : columns) {
      if (column.type() instanceof Type.Key
          && seen.stream().noneMatch(key -> key.contains(column.name()))) {
        throw root.table("columns")
            .fault(
                column.name(),
                "has the type key, but is in no [[keys]]; add it there, or leave it out");
      }
    }
    return keys;
  }

  private static DatasetKey key(Toml section, Set<String> known) {
    section.allow("columns, compare, rows-per-value");
    List<String> parts = section.strings("columns");
    if (parts.isEmpty()
        || parts.size() > DatasetKey.MAX_COLUMNS
        || Set.copyOf(parts).size() < parts.size()) {
      throw section.fault(
          "columns", "must name from 1 to " + DatasetKey.MAX_COLUMNS + " different columns");
    }
    for (String part : parts) {
      if (!known.contains(part)) {
        throw section.fault(
            "columns",
            "has %s, which is not under [columns]; add %s = { type = \"key\" } there"
                .formatted(Texts.quote(part), JobFile.bare(part)));
      }
    }
    String how = section.choice("compare", "loose", WAYS_TO_COMPARE.split(", ", -1));
    return new DatasetKey(
        parts,
        Objects.requireNonNull(ReadRules.Keys.ofJoin(how)),
        section.integer("rows-per-value", 1, Declaration.MAX_JOINED_ROWS, 1));
  }

  /** The canonical text, with some more settings of the top level before its first section. */
  static String text(DatasetSchema schema, String more) {
    StringBuilder text = new StringBuilder();
    text.append("name = " + Texts.quote(schema.name()) + "\n");
    text.append("sources = " + JobFile.list(schema.sources()) + "\n");
    text.append("rows = " + schema.rows() + "\n");
    text.append(schema.padded() ? "pad = true\n" : "").append(more);
    for (DatasetKey key : schema.keys()) {
      text.append("\n[[keys]]\ncolumns = " + JobFile.list(key.columns()) + "\n");
      text.append("compare = " + Texts.quote(word(key.comparison())) + "\n");
      text.append("rows-per-value = " + key.mostRows() + "\n");
    }
    text.append("\n[columns]\n");
    return text.append(ColumnRuns.text(schema.columns())).toString();
  }

  private static String word(ReadRules.Keys comparison) {
    return switch (comparison) {
      case JOINED -> "loose";
      case JOINED_EXACTLY -> "exact";
      case JOINED_AS_NUMBERS -> "numbers";
      case CHECKED, JOINED_AS_IN_SQL ->
          throw new IllegalArgumentException("no data set compares keys so");
    };
  }
}
