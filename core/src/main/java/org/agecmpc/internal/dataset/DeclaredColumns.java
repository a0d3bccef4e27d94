package org.agecmpc.internal.dataset;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.ColumnChooser;
import org.agecmpc.internal.table.plain.ReadRules;

/** Finds the columns of a data set in its owner's table, by name and in any order. */
public record DeclaredColumns(DatasetSchema schema, ReadRules rules) implements ColumnChooser {

  private static final int MOST_LISTED = 20;

  /** The columns of all keys. */
  public List<String> keyNames() {
    return schema.keys().stream().flatMap(key -> key.columns().stream()).distinct().toList();
  }

  @Override
  public ChosenColumns choose(String table, int width, List<String> header) {
    List<String> names = new ArrayList<>(ChosenColumns.called(width, header));
    Map<String, Integer> positions = positions(table, header.isEmpty(), names);
    positions.forEach((name, position) -> names.set(position, name));
    List<Integer> values = new ArrayList<>();
    Set<Integer> levels = new HashSet<>();
    Set<Integer> dates = new HashSet<>();
    for (DatasetColumn column : schema.columns()) {
      int position = Objects.requireNonNull(positions.get(column.name()));
      if (!(column.type() instanceof Type.Key)) {
        values.add(position);
      }
      if (column.type() instanceof Type.Day) {
        dates.add(position);
      } else if (column.type() instanceof Type.Level
          || (column.type() instanceof Type.Bool
              && !column.words().isEmpty()
              && !column.words().equals(DatasetColumn.DIGITS))) {
        levels.add(position);
      }
    }
    List<ChosenColumns.Key> keys = new ArrayList<>();
    for (DatasetKey key : schema.keys()) {
      keys.add(
          new ChosenColumns.Key(
              key.columns().stream().map(positions::get).toList(), key.comparison()));
    }
    return new ChosenColumns(names, values, levels, dates, keys, rules, true);
  }

  private Map<String, Integer> positions(String table, boolean unnamed, List<String> names) {
    List<String> wanted = schema.columns().stream().map(DatasetColumn::name).toList();
    Map<String, List<Integer>> exact = index(names, name -> name);
    Map<String, List<Integer>> folded = index(names, CellText::folded);
    boolean inOrder =
        unnamed && names.size() == wanted.size() && wanted.stream().noneMatch(exact::containsKey);
    Map<String, Integer> positions = new HashMap<>();
    Set<Integer> taken = new HashSet<>();
    for (String name : wanted) {
      List<Integer> found =
          inOrder
              ? List.of(positions.size())
              : exact.getOrDefault(name, folded.getOrDefault(CellText.folded(name), List.of()));
      if (found.size() > 1) {
        throw new BadInputException(
            "%s has %s columns named \"%s\"; rename all but the one that the data set means"
                .formatted(table, found.size(), name));
      } else if (found.isEmpty() || !taken.add(found.get(0))) {
        throw lacking(table, name, unnamed, names);
      }
      positions.put(name, found.get(0));
    }
    return positions;
  }

  private static Map<String, List<Integer>> index(List<String> names, UnaryOperator<String> form) {
    return IntStream.range(0, names.size())
        .boxed()
        .collect(Collectors.groupingBy(at -> form.apply(names.get(at))));
  }

  private BadInputException lacking(
      String table, String name, boolean unnamed, List<String> names) {
    String has =
        unnamed
            ? "it has " + names.size() + " columns without names. Give it a header"
            : "its columns are "
                + names.stream()
                    .limit(MOST_LISTED)
                    .collect(Collectors.joining("\", \"", "\"", "\""))
                + (names.size() > MOST_LISTED ? " and more" : "")
                + ". Rename one";
    return new BadInputException(
        "%s has no column \"%s\", which the data set has; %s, or correct the data set's file"
            .formatted(table, name, has));
  }
}
