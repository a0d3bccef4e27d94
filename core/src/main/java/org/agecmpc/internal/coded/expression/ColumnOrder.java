package org.agecmpc.internal.coded.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.agecmpc.internal.message.Setting;

/** Notices operands that are paired by position although their names come in another order. */
public final class ColumnOrder {
  private final List<Set<String>> tables = new ArrayList<>();
  private Optional<String> clash = Optional.empty();

  /** Takes the names of one input's columns. */
  public void addTable(List<String> names) {
    tables.add(Set.copyOf(folded(names)));
  }

  /** What is wrong with the first such pair. */
  public Optional<String> clash() {
    return clash;
  }

  /** Only names of one table can be out of order: [A, B; B, A] swaps whole tables on purpose. */
  public void compare(List<String> first, List<String> second) {
    if (clash.isPresent() || first.size() != second.size() || first.equals(second)) {
      return;
    }
    List<String> left = folded(first);
    List<String> right = folded(second);
    if (!left.stream().sorted().toList().equals(right.stream().sorted().toList())) {
      return;
    }
    for (int i = 0; i < left.size() && clash.isEmpty(); i++) {
      List<String> pair = List.of(left.get(i), right.get(i));
      if (!left.get(i).equals(right.get(i))
          && tables.stream().anyMatch(table -> table.containsAll(pair))) {
        clash =
            Optional.of(
                "the inputs have the same column names in another order, so the expression would"
                    + " pair \""
                    + first.get(i)
                    + "\" with \""
                    + second.get(i)
                    + "\"; list the columns in one order with "
                    + Setting.COLUMNS);
      }
    }
  }

  /** The names of lines that are paired one by one. */
  public List<String> either(List<String> first, List<String> second) {
    compare(first, second);
    return first.isEmpty() ? second : first;
  }

  /** The names of lines that follow each other. */
  public static List<String> joined(List<String> first, List<String> second) {
    return first.isEmpty() || second.isEmpty()
        ? List.of()
        : Stream.concat(first.stream(), second.stream()).toList();
  }

  private static List<String> folded(List<String> names) {
    return names.stream().map(name -> name.strip().toLowerCase(Locale.ROOT)).toList();
  }
}
