package org.agecmpc.internal.number;

import java.util.List;

/**
 * What a reader made of a table's columns.
 *
 * @param keys what messages call each key column: its name in quotes, or its number
 * @param categories the columns that hold levels, in rising order, from 0 and without the keys
 * @param unusedNames the names of the columns that are neither read nor keys
 * @param absentCategories the categories that were asked for, and that this table does not have
 */
public record ColumnRoles(
    ReadRules rules,
    List<String> keys,
    List<Integer> categories,
    List<String> unusedNames,
    List<String> absentCategories) {
  /** Nothing but numbers. */
  public static final ColumnRoles NUMBERS =
      new ColumnRoles(ReadRules.DEFAULTS, List.of(), List.of());

  public ColumnRoles {
    keys = List.copyOf(keys);
    categories = categories.stream().distinct().sorted().toList();
    unusedNames = List.copyOf(unusedNames);
    absentCategories = List.copyOf(absentCategories);
  }

  public ColumnRoles(ReadRules rules, List<String> keys, List<Integer> categories) {
    this(rules, keys, categories, List.of(), List.of());
  }

  /** What messages call a column of a table whose names are either absent or one per column. */
  public static String label(List<String> names, int column) {
    return names.isEmpty() || names.get(column).isEmpty()
        ? String.valueOf(column + 1)
        : '"' + names.get(column) + '"';
  }
}
