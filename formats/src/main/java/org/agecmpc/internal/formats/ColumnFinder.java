package org.agecmpc.internal.formats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.plain.CellText;

/** Finds columns by name, number or range, in a table whose names are absent or one per column. */
final class ColumnFinder {
  /** The most commas in a name that a list can hold. */
  private static final int COMMAS = 20;

  private final String file;
  private final int width;
  private final List<String> names;

  /** By folded name, from the first search on. A list may name each of thousands of columns. */
  private final Map<String, List<Integer>> byName = new HashMap<>();

  ColumnFinder(String file, int width, List<String> names) {
    this.file = file;
    this.width = width;
    this.names = names;
  }

  /**
   * Puts together the names that splitting a list at its commas took apart. Where the pieces are
   * names too they win, unless the whole is in double quotes.
   */
  List<String> rejoin(List<String> pieces) {
    if (names.stream().noneMatch(name -> name.contains(","))) {
      return pieces;
    }
    List<String> items = new ArrayList<>();
    for (int from = 0, to; from < pieces.size(); from = to) {
      to = Math.min(pieces.size(), from + 1 + COMMAS);
      while (to > from + 1 && !isOneName(pieces.subList(from, to))) {
        to--;
      }
      items.add(String.join(",", pieces.subList(from, to)));
    }
    return items;
  }

  private boolean isOneName(List<String> pieces) {
    return pieces.stream().anyMatch(piece -> named(piece).isEmpty())
        && !named(String.join(",", pieces)).isEmpty();
  }

  /** Whether an item is a name that this table does not have. */
  boolean lacks(String item) {
    return named(item).isEmpty() && range(item.strip().replaceFirst("^#", "")).length == 0;
  }

  List<Integer> find(String item, String flag) {
    List<Integer> named = named(item);
    String prefix = flag + ": " + file;
    if (named.size() > 1) {
      throw new BadInputException(
          prefix
              + " has "
              + named.size()
              + " columns named "
              + ReadErrors.quote(item)
              + "; give a number instead, such as "
              + (named.get(0) + 1)
              + " or "
              + (named.get(1) + 1));
    }
    String text = item.strip();
    boolean forced = text.startsWith("#");
    int[] range = range(forced ? text.substring(1) : text);
    if (!named.isEmpty()) {
      int position = named.get(0);
      if (!forced
          && range.length > 0
          && range[0] == range[1]
          && range[0] >= 1
          && range[0] <= width
          && range[0] != position + 1) {
        throw new BadInputException(
            prefix
                + " has a column named "
                + text
                + " and another at position "
                + text
                + "; write #"
                + (position + 1)
                + " for the first or #"
                + text
                + " for the second");
      }
      return named;
    }
    if (range.length == 0) {
      throw new BadInputException(
          prefix
              + " has no column "
              + ReadErrors.quote(item)
              + (item.indexOf(0xfffd) >= 0
                  ? "; the locale garbled that name, so give its number or set LC_ALL=C.UTF-8"
                  : names.isEmpty()
                      ? "; it has no header, so give numbers from 1 to " + width
                      : "; its columns are " + ReadErrors.list(names)));
    }
    if (range[0] < 1 || range[1] > width || range[0] > range[1]) {
      throw new BadInputException(
          prefix + " has no column " + text + "; its columns run from 1 to " + width);
    }
    List<Integer> positions = new ArrayList<>();
    for (int number = range[0]; number <= range[1]; number++) {
      positions.add(number - 1);
    }
    return positions;
  }

  /** Exact matches win, so that "x" and "X" can be told apart. */
  private List<Integer> named(String item) {
    if (byName.isEmpty()) {
      for (int position = 0; position < names.size(); position++) {
        byName
            .computeIfAbsent(CellText.folded(names.get(position)), unused -> new ArrayList<>())
            .add(position);
      }
    }
    String text = item.strip();
    List<Integer> loose = byName.getOrDefault(CellText.folded(text), List.of());
    if (loose.isEmpty() && text.matches("\".+\"")) {
      return named(text.substring(1, text.length() - 1));
    }
    List<Integer> exact = loose.stream().filter(at -> names.get(at).equals(text)).toList();
    return exact.isEmpty() ? loose : exact;
  }

  /** The two ends of "3", "1-6" or "1..6"; empty for anything else. */
  private static int[] range(String text) {
    String dashed = text.replace("..", "-");
    int dash = dashed.indexOf('-');
    try {
      return new int[] {
        Integer.parseInt(dash < 0 ? dashed : dashed.substring(0, dash).strip()),
        Integer.parseInt(dashed.substring(dash + 1).strip())
      };
    } catch (NumberFormatException notARange) {
      return new int[0];
    }
  }
}
