package org.agecmpc.internal.table.plain;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;
import org.jspecify.annotations.Nullable;

/**
 * What a reader made of a table's columns.
 *
 * @param keys what messages call each key column: its name in quotes, or its number
 * @param categories the columns that hold levels, in rising order, from 0 and without the keys
 * @param unusedNames the names of the columns that are neither read nor keys
 * @param absentCategories the categories that were asked for, and that this table does not have
 * @param named the places of those of {@link ReadRules#namedColumns} that the table has, if only
 *     among its unused columns. A column of the key has its {@link #keyPlace}.
 * @param chosen null unless the table is read for a data set
 */
public record ColumnRoles(
    ReadRules rules,
    List<String> keys,
    List<Integer> categories,
    List<String> unusedNames,
    List<String> absentCategories,
    Map<String, List<Integer>> named,
    @Nullable ChosenColumns chosen) {
  /** Nothing but numbers. */
  public static final ColumnRoles NUMBERS =
      new ColumnRoles(ReadRules.DEFAULTS, List.of(), List.of());

  public ColumnRoles {
    keys = List.copyOf(keys);
    categories = categories.stream().distinct().sorted().toList();
    unusedNames = List.copyOf(unusedNames);
    absentCategories = List.copyOf(absentCategories);
    named = Map.copyOf(named);
  }

  public ColumnRoles(ReadRules rules, List<String> keys, List<Integer> categories) {
    this(rules, keys, categories, List.of(), List.of(), Map.of(), null);
  }

  /** Finds the columns that the rules name, among columns and keys that have these names. */
  ColumnRoles naming(List<String> names, List<String> keyNames) {
    List<String> all = Stream.concat(names.stream(), keyNames.stream()).toList();
    Map<String, List<Integer>> found = new HashMap<>();
    for (String name : rules.namedColumns()) {
      for (int at = 0; at < all.size(); at++) {
        if (all.contains(name) ? name.equals(all.get(at)) : name.equalsIgnoreCase(all.get(at))) {
          found
              .computeIfAbsent(name, unused -> new ArrayList<>())
              .add(at < names.size() ? at : keyPlace(at - names.size()));
        }
      }
    }
    return new ColumnRoles(rules, keys, categories, unusedNames, absentCategories, found, chosen);
  }

  /** The rules, calling each column that is read by the one name that a job will have for it. */
  public ReadRules rulesByNames(List<String> names, List<String> keyNames) {
    Map<String, Set<String>> words = new HashMap<>();
    Map<String, LevelsAs> levels = new HashMap<>();
    for (int place : named.values().stream().flatMap(List::stream).toList()) {
      String name = place < 0 ? keyNames.get(keyPlace(place)) : CellNotes.name(label(names, place));
      if (!missingIn(place).isEmpty()) {
        words.put(name, missingIn(place));
      }
      if (categories.contains(place) && levelsAs(place) != LevelsAs.USUAL) {
        levels.put(name, levelsAs(place));
      }
    }
    return rules.withMissingIn(words).withLevelsAs(levels);
  }

  /** The rules for one column of the keys, since each key of a data set has its own comparison. */
  public ReadRules keyRules(int part) {
    return chosen == null ? rules : rules.withKeys(chosen.comparisons().get(part));
  }

  /** The place of a column of the key, which no other column has. */
  public static int keyPlace(int part) {
    return -1 - part;
  }

  /** The words for no value that only the column in this place has. */
  Set<String> missingIn(int place) {
    return namesOf(place)
        .flatMap(name -> rules.missingIn().getOrDefault(name, Set.of()).stream())
        .collect(Collectors.toSet());
  }

  public LevelsAs levelsAs(int column) {
    return namesOf(column)
        .map(rules.levelsAs()::get)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(LevelsAs.USUAL);
  }

  private Stream<String> namesOf(int place) {
    return named.entrySet().stream()
        .filter(one -> one.getValue().contains(place))
        .map(Map.Entry::getKey)
        .sorted();
  }

  /** What messages call a column of a table whose names are either absent or one per column. */
  public static String label(List<String> names, int column) {
    return names.isEmpty() || names.get(column).isEmpty()
        ? String.valueOf(column + 1)
        : '"' + names.get(column) + '"';
  }
}
