package org.agecmpc.internal.net.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.agecmpc.internal.number.ReadRules;

/**
 * How a job has one input read. Each setting stands in the input's section or, for all, at the top.
 *
 * @param keys the columns that are checked or joined on, or none
 */
public record InputReading(List<String> keys, ReadRules rules) {
  static final String SETTINGS = "join, keys, missing, na";

  static InputReading parse(Toml root, Toml section) {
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
      boolean exact =
          nearest(root, section, "keys").choice("keys", "loose", "loose", "exact").equals("exact");
      rules = rules.withKeys(exact ? ReadRules.Keys.JOINED_EXACTLY : ReadRules.Keys.JOINED);
    }
    for (String ofJoin : List.of("keys", "repeats")) {
      if (!joins && nearest(root, section, ofJoin).has(ofJoin)) {
        throw nearest(root, section, ofJoin).fault(ofJoin, "goes with join only; leave it out");
      }
    }
    String missing =
        nearest(root, section, "missing").choice("missing", "error", "error", "drop", "zero");
    Toml words = nearest(root, section, "na");
    return new InputReading(
        keys,
        rules
            .withRepeats(section.flag("repeats", false))
            .withMissing(ReadRules.Missing.valueOf(missing.toUpperCase(Locale.ROOT)))
            .withMissingWords(
                words.has("na") ? Set.copyOf(words.strings("na")) : rules.missingWords()));
  }

  private static Toml nearest(Toml root, Toml section, String setting) {
    return section.has(setting) ? section : root;
  }

  /** The settings of a version-2 section that differ from the defaults. */
  public Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>();
    if (!keys.isEmpty()) {
      settings.put(rules.joins() ? "join" : "key", JobFile.list(keys));
    }
    if (rules.keys() == ReadRules.Keys.JOINED_EXACTLY) {
      settings.put("keys", "\"exact\"");
    }
    if (rules.repeats()) {
      settings.put("repeats", "true");
    }
    if (rules.missing() != ReadRules.Missing.ERROR) {
      settings.put("missing", Texts.quote(rules.missing().name().toLowerCase(Locale.ROOT)));
    }
    if (!rules.missingWords().equals(ReadRules.USUAL_MISSING_WORDS)) {
      settings.put("na", JobFile.list(List.copyOf(new TreeSet<>(rules.missingWords()))));
    }
    return settings;
  }
}
