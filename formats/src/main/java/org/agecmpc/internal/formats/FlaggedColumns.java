package org.agecmpc.internal.formats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.ColumnChooser;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * The columns that flags choose for a new data set. A column of a key is a value too only if it is
 * among the categories.
 *
 * @param options with the columns, the categories and the rules, which say how keys are compared
 * @param keys the columns of each key, by name, number or range
 */
public record FlaggedColumns(ReadOptions options, List<List<String>> keys)
    implements ColumnChooser {

  /** The options that read a table so. */
  public ReadOptions reading() {
    return options.withKeys(keys.stream().flatMap(List::stream).toList()).withChooser(this);
  }

  @Override
  public ChosenColumns choose(String table, int width, List<String> header) {
    ColumnFinder finder = new ColumnFinder(table, width, header);
    List<String> names = ChosenColumns.called(width, header);
    ReadRules rules = options.rules();
    List<ChosenColumns.Key> found = new ArrayList<>();
    for (List<String> key : keys) {
      found.add(
          new ChosenColumns.Key(
              List.copyOf(find(finder, key, "--join")),
              rules.joins() ? rules.keys() : ReadRules.Keys.JOINED));
    }
    Set<Integer> used = new TreeSet<>(find(finder, options.columns(), options.columnsFlag()));
    if (used.isEmpty()) {
      IntStream.range(0, width).forEach(used::add);
    }
    Set<Integer> levels = find(finder, options.categories(), "--categories");
    Set<Integer> values = new TreeSet<>(used);
    for (ChosenColumns.Key key : found) {
      used.addAll(key.parts());
      for (int part : key.parts()) {
        if (levels.contains(part)) {
          values.add(part);
        } else {
          values.remove(part);
        }
      }
    }
    levels.retainAll(values);
    requireDistinct(table, names, used);
    return new ChosenColumns(
        names,
        List.copyOf(values),
        levels,
        Set.of(),
        found,
        byNames(finder, names, used, levels),
        false);
  }

  private static Set<Integer> find(ColumnFinder finder, List<String> items, String flag) {
    Set<Integer> found = new LinkedHashSet<>();
    finder.rejoin(items).forEach(item -> found.addAll(finder.find(item, flag)));
    return found;
  }

  private void requireDistinct(String table, List<String> names, Set<Integer> used) {
    Set<String> seen = new HashSet<>();
    for (int position : used) {
      if (!seen.add(names.get(position))) {
        throw new BadInputException(
            "%s has several columns named %s, and a data set finds its columns by name; rename one"
                .formatted(table, ReadErrors.quote(names.get(position))));
      }
    }
  }

  /** The rules, with the one name for each column that the data set has for it. */
  private ReadRules byNames(
      ColumnFinder finder, List<String> names, Set<Integer> used, Set<Integer> levels) {
    ReadRules rules = options.rules();
    Map<String, Set<String>> words = new HashMap<>();
    rules
        .missingIn()
        .forEach(
            (column, own) ->
                finder.find(column, Setting.NA_IN.toString()).stream()
                    .filter(used::contains)
                    .forEach(
                        at ->
                            words
                                .computeIfAbsent(names.get(at), unused -> new HashSet<>())
                                .addAll(own)));
    Map<String, ReadRules.LevelsAs> spellings = new HashMap<>();
    rules
        .levelsAs()
        .forEach(
            (column, how) ->
                finder.find(column, Setting.LEVELS_AS.toString()).stream()
                    .filter(levels::contains)
                    .forEach(at -> spellings.put(names.get(at), how)));
    return rules.withMissingIn(words).withLevelsAs(spellings);
  }
}
