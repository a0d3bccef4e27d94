package org.agecmpc.internal.table.plain;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.message.ForColumn;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;

/**
 * What a table's owner should know of cells that were accepted. It follows from the data, so it is
 * for the owner alone. Columns are called by their labels, which are names in quotes or numbers.
 */
public final class CellNotes implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST_SPELLINGS = 4 * Category.MAX_LEVELS;
  private static final int MOST_NAMED = 5;

  final List<KeyColumn> keys;
  private final List<String> keyLabels;
  private final List<ReadRules.Keys> comparisons;
  private final boolean keepsGaps;

  /** For each word for no value in the whole table, the columns in which it stood. */
  private final Map<String, NavigableSet<String>> hits = new TreeMap<>();

  /** Each category's levels as they were typed. */
  private final Map<String, Set<String>> spellings = new HashMap<>();

  /** For each column of numbers, the first yes or true in it. */
  private final Map<String, String> ones = new HashMap<>();

  /** The categories for which a setting says how levels are compared. */
  private final Set<String> settled = new HashSet<>();

  CellNotes(ColumnRoles roles, List<String> labels) {
    keyLabels = roles.keys();
    comparisons =
        IntStream.range(0, keyLabels.size()).mapToObj(part -> roles.keyRules(part).keys()).toList();
    keepsGaps = roles.chosen() != null;
    keys = Stream.generate(() -> new KeyColumn(roles.rules())).limit(keyLabels.size()).toList();
    for (int column : roles.categories()) {
      spellings.put(labels.get(column), new HashSet<>());
      if (roles.levelsAs(column) != LevelsAs.USUAL) {
        settled.add(labels.get(column));
      }
    }
  }

  void missing(String label, String word) {
    if (!word.isEmpty()) {
      hits.computeIfAbsent(word, unused -> new TreeSet<>()).add(label);
    }
  }

  void one(String label, String word) {
    ones.putIfAbsent(label, word);
  }

  Optional<String> wordForOne(String column) {
    return ones.entrySet().stream()
        .filter(one -> name(one.getKey()).equalsIgnoreCase(column))
        .map(one -> one.getValue().toLowerCase(Locale.ROOT))
        .findFirst();
  }

  void level(String label, String typed) {
    Set<String> seen = spellings.get(label);
    if (seen != null && seen.size() < MOST_SPELLINGS) {
      seen.add(typed);
    }
  }

  /** Adds another piece of the table. */
  public void add(CellNotes piece) {
    for (int part = 0; part < keys.size(); part++) {
      keys.get(part).add(piece.keys.get(part));
    }
    piece.hits.forEach((word, labels) -> labels.forEach(label -> missing(label, word)));
    piece.spellings.forEach((label, all) -> all.forEach(typed -> level(label, typed)));
  }

  /** All warnings of a table that is read alone. */
  public List<String> review(String table, ReadRules rules) {
    List<String> found = warnings(table, rules, List.of(this));
    found.addAll(ofWideWords(List.of(this)));
    return found;
  }

  /** Those of this table, with advice that suits all that are read with it. */
  List<String> warnings(String table, ReadRules rules, List<CellNotes> tables) {
    List<String> found = new ArrayList<>();
    for (int part = 0; part < keys.size(); part++) {
      String place = table + ", column " + keyLabels.get(part) + ": ";
      keys.get(part)
          .warnings(rules.withKeys(comparisons.get(part)))
          .forEach(cause -> found.add(place + cause));
    }
    hits.forEach(
        (word, labels) ->
            labels.stream()
                .filter(label -> mayBeValue(word, label, rules))
                .forEach(label -> found.add(ofLostValue(table, label, word, tables))));
    for (String label : new TreeSet<>(spellings.keySet())) {
      String place = table + ", column " + label + ": ";
      Set<String> typed = spellings.getOrDefault(label, Set.of());
      if (!settled.contains(label)) {
        ofMerged(label, typed).forEach(cause -> found.add(place + cause));
      }
      ofRevived(label, typed).forEach(cause -> found.add(place + cause));
    }
    return found;
  }

  private boolean mayBeValue(String word, String label, ReadRules rules) {
    Set<String> levels = spellings.get(label);
    if (levels == null || !rules.missingWords().equals(ReadRules.USUAL_MISSING_WORDS)) {
      return keyLabels.contains(label);
    }
    return looksLikeLevel(word, levels);
  }

  /** None is a dose, NA is Namibia among codes in capitals, and - is a result beside +. */
  private static boolean looksLikeLevel(String word, Set<String> levels) {
    return switch (word) {
      case "None" -> true;
      case "NA" -> levels.stream().allMatch(one -> one.matches("[A-Z]{2,5}"));
      case "na" -> levels.stream().allMatch(one -> one.matches("[a-z]{2}"));
      case "-" -> levels.contains("+");
      default -> false;
    };
  }

  private String ofLostValue(String table, String label, String word, List<CellNotes> tables) {
    NavigableSet<String> others = new TreeSet<>();
    NavigableSet<String> elsewhere = new TreeSet<>();
    for (CellNotes notes : tables) {
      others.addAll(notes.hits.keySet());
      notes.hits.getOrDefault(word, new TreeSet<>()).stream()
          .filter(one -> !one.equals(label) && !notes.keyLabels.contains(one))
          .forEach(one -> elsewhere.add(" and " + Setting.NA_IN.in(name(one), word)));
    }
    others.remove(word);
    return "%s, column %s: %s, since that stands for no value; if it is a real %s, pass %s%s to keep them; if not, say so with %s"
        .formatted(
            table,
            label,
            (keepsGaps ? "cells with %s are gaps" : "rows with %s were left out")
                .formatted(ForColumn.literal(word)),
            keyLabels.contains(label) ? "key" : "level",
            Setting.NA.to(String.join(",", others)),
            String.join("", elsewhere),
            Setting.NA_IN.in(name(label), word));
  }

  private static List<String> ofMerged(String label, Set<String> typed) {
    Map<String, NavigableSet<String>> merged = new TreeMap<>();
    for (String one : typed) {
      if (CellText.number(one) != null) {
        merged.computeIfAbsent(CellText.level(one), unused -> new TreeSet<>()).add(one);
      }
    }
    merged.values().removeIf(group -> group.size() < 2);
    return merged.isEmpty()
        ? List.of()
        : List.of(
            "these spellings count as one level: %s; if they are different codes, keep them apart with %s"
                .formatted(groups(merged.values()), Setting.LEVELS_AS.in(name(label), "text")));
  }

  /** A list of words replaces the usual ones, which makes NA a level. */
  private static List<String> ofRevived(String label, Set<String> typed) {
    return typed.stream()
        .filter(word -> ReadRules.DEFAULTS.isMissing(word) && !looksLikeLevel(word, typed))
        .sorted()
        .limit(MOST_NAMED)
        .map(
            word ->
                "%s counts as a level, since it is not among the words for no value; if it is one, pass %s"
                    .formatted(ForColumn.literal(word), Setting.NA_IN.in(name(label), word)))
        .toList();
  }

  /** A code for no value in one column, such as 9, may be a value in another. */
  static List<String> ofWideWords(Collection<CellNotes> tables) {
    Map<String, NavigableSet<String>> wide = new TreeMap<>();
    for (CellNotes table : tables) {
      table.hits.forEach(
          (word, labels) ->
              labels.stream()
                  .filter(
                      label ->
                          CellText.number(word) != null
                              || (table.spellings.containsKey(label)
                                  && !ReadRules.DEFAULTS.isMissing(word)))
                  .forEach(wide.computeIfAbsent(word, unused -> new TreeSet<>())::add));
    }
    wide.values().removeIf(labels -> labels.size() < 2);
    return wide.entrySet().stream()
        .map(
            word ->
                "%s was read as no value in the columns %s; if it is a value in some, name the others instead, as in %s"
                    .formatted(
                        word.getKey(),
                        first(word.getValue(), ", "),
                        Setting.NA_IN.in(name(word.getValue().first()), word.getKey())))
        .toList();
  }

  /** Such as {@code "250", "250.0"; "3", "3.0"}. */
  static String groups(Collection<NavigableSet<String>> groups) {
    return first(
        groups.stream()
            .map(group -> first(group.stream().map(ForColumn::literal).toList(), ", "))
            .toList(),
        "; ");
  }

  private static String first(Collection<String> items, String separator) {
    return items.stream().limit(MOST_NAMED).collect(Collectors.joining(separator))
        + (items.size() > MOST_NAMED ? " and " + (items.size() - MOST_NAMED) + " more" : "");
  }

  /** What a setting calls the column that has this label. */
  static String name(String label) {
    return label.startsWith("\"") ? label.substring(1, label.length() - 1) : label;
  }
}
