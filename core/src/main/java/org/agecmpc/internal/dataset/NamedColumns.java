package org.agecmpc.internal.dataset;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.ColumnChooser;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * Takes all columns of a table for a new data set.
 *
 * @param keys the names of each key's columns, which are compared loosely
 * @param categories the names of those that hold levels
 */
public record NamedColumns(List<List<String>> keys, List<String> categories, ReadRules rules)
    implements ColumnChooser {

  @Override
  public ChosenColumns choose(String table, int width, List<String> header) {
    List<String> names = ChosenColumns.called(width, header);
    if (Set.copyOf(names).size() < width) {
      throw new BadInputException(
          table
              + " has a name for two columns, and a data set finds its columns by name; rename one");
    }
    Set<Integer> levels = Set.copyOf(find(table, names, categories));
    Set<Integer> values = new TreeSet<>(IntStream.range(0, width).boxed().toList());
    List<ChosenColumns.Key> found = new ArrayList<>();
    for (List<String> key : keys) {
      List<Integer> parts = find(table, names, key);
      parts.stream().filter(part -> !levels.contains(part)).forEach(values::remove);
      found.add(new ChosenColumns.Key(parts, ReadRules.Keys.JOINED));
    }
    return new ChosenColumns(names, List.copyOf(values), levels, Set.of(), found, rules, false);
  }

  private static List<Integer> find(String table, List<String> names, List<String> wanted) {
    List<Integer> positions = new ArrayList<>();
    for (String name : wanted) {
      int position = names.indexOf(Normalizer.normalize(name, Normalizer.Form.NFC));
      if (position < 0) {
        throw new BadInputException(
            table + " has no column \"" + name + "\"; its columns are " + names);
      }
      positions.add(position);
    }
    return positions;
  }
}
