package org.agecmpc.internal.net.config;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.agecmpc.Split;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;

/**
 * How a job has one input read. Each setting stands in the input's section or, for all, at the top.
 *
 * @param keys the columns that are checked or joined on, or none
 */
public record InputReading(List<String> keys, ReadRules rules) {
  static final String SETTINGS = "join, keys, missing, na";
  static final String SETTINGS_3 = "na-in, levels-as, date-order";

  /** Reads the settings of a section whose columns have these names. */
  static InputReading parse(Toml root, Toml section, List<String> names) {
    ReadRules rules = ReadRules.ofJob(root.version()).withStatistics(root.has("stats"));
    if (root.version() < 2) {
      return new InputReading(root.has("key") ? List.of(root.string("key")) : List.of(), rules);
    }
    boolean joins = root.has("join") || section.has("join");
    if (root.has("join") && root.has("key")) {
      throw root.fault(
          "key", "checks rows that line up, and join matches rows that do not; keep one");
    }
    // Under a join at the top, a section may call its own key columns by either word.
    String own = section.has("join") ? "join" : "key";
    if (section.has("join") && (section.has("key") || root.has("key"))) {
      throw section.fault("join", "cannot stand beside key; keep one");
    }
    Toml naming = section.has(own) ? section : root;
    String setting = section.has(own) ? own : joins ? "join" : "key";
    List<String> keys = naming.strings(setting);
    if (naming.has(setting) && (keys.isEmpty() || keys.contains(""))) {
      throw naming.fault(setting, "must name the key's columns");
    }
    if (joins) {
      Toml comparing = nearest(root, section, "keys");
      String how = comparing.choice("keys", "loose", "loose", "exact", "numbers");
      if (how.equals("numbers") && rules.frozen()) {
        throw comparing.fault(
            "keys", "= \"numbers\" needs a job file of version 3; put version = 3 at its top");
      }
      rules = rules.withKeys(Objects.requireNonNull(ReadRules.Keys.ofJoin(how)));
    }
    for (String ofJoin : List.of("keys", "repeats")) {
      if (!joins && nearest(root, section, ofJoin).has(ofJoin)) {
        throw nearest(root, section, ofJoin).fault(ofJoin, "goes with join only; leave it out");
      }
    }
    Toml dates = nearest(root, section, "date-order");
    if (dates.has("date-order")) {
      rules =
          rules.withDateOrder(
              DateOrder.valueOf(
                  dates.choice("date-order", "", "dmy", "mdy").toUpperCase(Locale.ROOT)));
    }
    rules =
        withColumns(rules, root, section, Stream.concat(names.stream(), keys.stream()).toList());
    String missing =
        nearest(root, section, "missing").choice("missing", "error", "error", "drop", "zero");
    Toml words = nearest(root, section, "na");
    return new InputReading(
        keys,
        rules
            .withMayBeEmpty(StatsSettings.split(root) == Split.ROWS)
            .withRepeats(section.flag("repeats", false))
            .withMissing(ReadRules.Missing.valueOf(missing.toUpperCase(Locale.ROOT)))
            .withMissingWords(
                words.has("na") ? Set.copyOf(words.strings("na")) : rules.missingWords()));
  }

  /** A setting at the top is for every input that has its column. */
  private static ReadRules withColumns(
      ReadRules rules, Toml root, Toml section, List<String> names) {
    Map<String, Set<String>> words = new HashMap<>();
    Map<String, LevelsAs> levels = new HashMap<>();
    for (Toml place : List.of(root, section)) {
      Toml missing = place.table("na-in");
      for (String column : missing.keys().stream().filter(names::contains).toList()) {
        words.computeIfAbsent(column, unused -> new HashSet<>()).addAll(missing.strings(column));
      }
      Toml compared = place.table("levels-as");
      for (String column : compared.keys().stream().filter(section.table("levels")::has).toList()) {
        levels.put(
            column,
            LevelsAs.valueOf(
                compared.choice(column, "", "text", "numbers").toUpperCase(Locale.ROOT)));
      }
    }
    ReadRules all = rules.withMissingIn(words).withLevelsAs(levels);
    requireUsed(section, List.of(all));
    return all;
  }

  /** Refuses a setting for a column that none of the inputs with these rules has. */
  static void requireUsed(Toml place, List<ReadRules> inputs) {
    for (String column : place.table("na-in").keys()) {
      if (inputs.stream().noneMatch(rules -> rules.missingIn().containsKey(column))) {
        throw place
            .table("na-in")
            .fault(column, "is not among the names in columns or of the key; spell it as there");
      }
    }
    for (String column : place.table("levels-as").keys()) {
      if (inputs.stream().noneMatch(rules -> rules.levelsAs().containsKey(column))) {
        throw place
            .table("levels-as")
            .fault(column, "is not a column with levels; spell it as in levels");
      }
    }
  }

  private static Toml nearest(Toml root, Toml section, String setting) {
    return section.has(setting) ? section : root;
  }

  /** The settings of a section that differ from the defaults. */
  public Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>();
    if (!keys.isEmpty()) {
      settings.put(rules.joins() ? "join" : "key", JobFile.list(keys));
    }
    if (rules.keys() == ReadRules.Keys.JOINED_EXACTLY) {
      settings.put("keys", "\"exact\"");
    } else if (rules.keys() == ReadRules.Keys.JOINED_AS_NUMBERS) {
      settings.put("keys", "\"numbers\"");
    }
    if (rules.repeats()) {
      settings.put("repeats", "true");
    }
    if (rules.missing() != ReadRules.Missing.ERROR) {
      settings.put("missing", word(rules.missing()));
    }
    if (!rules.missingWords().equals(ReadRules.USUAL_MISSING_WORDS)) {
      settings.put("na", JobFile.list(List.copyOf(new TreeSet<>(rules.missingWords()))));
    }
    new TreeMap<>(rules.missingIn())
        .forEach(
            (column, words) ->
                settings.put(
                    "na-in." + JobFile.bare(column),
                    JobFile.list(List.copyOf(new TreeSet<>(words)))));
    new TreeMap<>(rules.levelsAs())
        .forEach((column, how) -> settings.put("levels-as." + JobFile.bare(column), word(how)));
    if (rules.dateOrder() != null) {
      settings.put("date-order", word(rules.dateOrder()));
    }
    return settings;
  }

  private static String word(Enum<?> choice) {
    return Texts.quote(choice.name().toLowerCase(Locale.ROOT));
  }
}
