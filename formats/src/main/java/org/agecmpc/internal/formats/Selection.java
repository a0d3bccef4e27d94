package org.agecmpc.internal.formats;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.agecmpc.BadInputException;

/** The columns that the user asked for, as positions in the file's table, from 0. */
public final class Selection {
  public static final int NO_KEY = -1;

  /** The position of each column that is read. One may occur twice. */
  public final int[] positions;

  public final int key;

  private final String file;
  private final int width;
  private final List<String> names;

  /** Resolves the options against a table whose names are either absent or one per column. */
  public Selection(String file, int width, List<String> names, ReadOptions options) {
    this.file = file;
    this.width = width;
    this.names = names;
    this.key = options.key() == null ? NO_KEY : findKey(options.key());
    List<Integer> chosen = new ArrayList<>();
    for (String item : options.columns()) {
      chosen.addAll(find(item, options.columnsFlag()));
      ReadLimits.requireColumns(options.columnsFlag(), chosen.size());
    }
    int count = options.columns().isEmpty() ? width : chosen.size();
    int[] kept = new int[count];
    int size = 0;
    for (int i = 0; i < count; i++) {
      int position = chosen.isEmpty() ? i : chosen.get(i);
      if (position != key) {
        kept[size++] = position;
      }
    }
    if (size == 0) {
      throw new BadInputException(file + " has no column of numbers besides its key or index");
    }
    this.positions = Arrays.copyOf(kept, size);
  }

  public List<String> names() {
    List<String> selected = new ArrayList<>();
    for (int i = 0; i < positions.length && !names.isEmpty(); i++) {
      selected.add(names.get(positions[i]));
    }
    return List.copyOf(selected);
  }

  /** Says where a cell is: {@code b.csv row 4, column "mass"}. */
  public String locate(long row, int position) {
    boolean named = !names.isEmpty() && !names.get(position).isEmpty();
    return file
        + " row "
        + row
        + ", column "
        + (named ? ReadErrors.quote(names.get(position)) : String.valueOf(position + 1));
  }

  private int findKey(String item) {
    List<Integer> found = find(item, "--key");
    if (found.size() != 1) {
      throw new BadInputException("--key takes one column, not " + ReadErrors.quote(item));
    }
    return found.get(0);
  }

  private List<Integer> find(String item, String flag) {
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
    List<Integer> exact = new ArrayList<>();
    List<Integer> loose = new ArrayList<>();
    String folded = fold(item);
    for (int position = 0; position < names.size(); position++) {
      if (names.get(position).equals(item.strip())) {
        exact.add(position);
      } else if (fold(names.get(position)).equals(folded)) {
        loose.add(position);
      }
    }
    return exact.isEmpty() ? loose : exact;
  }

  /** A name without its case, its Unicode composition, and the kind and number of its spaces. */
  public static String fold(String name) {
    boolean ascii = true;
    for (int i = 0; i < name.length(); i++) {
      ascii &= name.charAt(i) < 0x80;
    }
    String text = (ascii ? name : Normalizer.normalize(name, Normalizer.Form.NFKC)).strip();
    StringBuilder folded = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      if (!Character.isWhitespace(text.charAt(i))) {
        folded.append(text.charAt(i));
      } else if (!Character.isWhitespace(text.charAt(i - 1))) {
        folded.append(' ');
      }
    }
    return folded.toString().toUpperCase(Locale.ROOT);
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
