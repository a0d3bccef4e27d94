package org.agecmpc.internal.formats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.ColumnChooser;
import org.agecmpc.internal.table.plain.ColumnRoles;
import org.agecmpc.internal.table.plain.RowBuilder;

/** The columns that the user asked for, as positions in the file's table, from 0. */
public final class Selection {
  /** The position of each column that is read. One may occur twice. */
  public final int[] positions;

  /** The position of each column of the key. */
  public final int[] keys;

  public final ColumnRoles roles;

  private final String file;
  private final List<String> names;
  private final ColumnFinder finder;

  /** Resolves the options against a table whose names are either absent or one per column. */
  public Selection(String file, int width, List<String> names, ReadOptions options) {
    this.file = file;
    this.names = names;
    this.finder = new ColumnFinder(file, width, names);
    ColumnChooser chooser = options.chooser();
    if (chooser != null) {
      ChosenColumns chosen = chooser.choose(file, width, names);
      this.keys = chosen.parts().stream().mapToInt(Integer::intValue).toArray();
      this.positions = chosen.values().stream().mapToInt(Integer::intValue).toArray();
      this.roles = chosen.roles();
      return;
    }
    this.keys = find(options.keys(), options.rules().joins() ? "--join" : "--key");
    BitSet used = new BitSet();
    for (int key : keys) {
      used.set(key);
    }
    int[] chosen = find(options.columns(), options.columnsFlag());
    int[] kept = new int[chosen.length == 0 ? width : chosen.length];
    int size = 0;
    for (int i = 0; i < kept.length; i++) {
      int position = chosen.length == 0 ? i : chosen[i];
      if (!used.get(position)) {
        kept[size++] = position;
      }
    }
    if (size == 0) {
      throw new BadInputException(file + " has no column of numbers besides its key or index");
    }
    this.positions = Arrays.copyOf(kept, size);
    for (int position : positions) {
      used.set(position);
    }
    this.roles = roles(options, used);
  }

  private ColumnRoles roles(ReadOptions options, BitSet used) {
    List<String> absent = new ArrayList<>();
    BitSet levels = new BitSet();
    for (String item : finder.rejoin(options.categories())) {
      if (finder.lacks(item)) {
        absent.add(item);
      } else {
        finder.find(item, "--categories").forEach(levels::set);
      }
    }
    List<Integer> categories = new ArrayList<>();
    for (int column = 0; column < positions.length; column++) {
      if (levels.get(positions[column]) || options.declaredCategories().contains(column)) {
        categories.add(column);
      }
    }
    List<String> unused =
        IntStream.range(0, names.size()).filter(i -> !used.get(i)).mapToObj(names::get).toList();
    return new ColumnRoles(
        options.rules(), labels(keys), categories, unused, absent, named(options), null);
  }

  /** Where the columns are that have rules of their own. */
  private Map<String, List<Integer>> named(ReadOptions options) {
    Map<String, List<Integer>> named = new HashMap<>();
    for (String name : options.rules().namedColumns()) {
      int declared = options.declaredNames().indexOf(name);
      if (declared >= 0) {
        named.put(name, declared < positions.length ? List.of(declared) : List.of());
      } else if (!finder.lacks(name)) {
        Setting setting =
            options.rules().missingIn().containsKey(name) ? Setting.NA_IN : Setting.LEVELS_AS;
        List<Integer> found = finder.find(name, setting.toString());
        IntStream columns =
            IntStream.range(0, positions.length).filter(at -> found.contains(positions[at]));
        IntStream parts = IntStream.range(0, keys.length).filter(at -> found.contains(keys[at]));
        named.put(
            name, IntStream.concat(columns, parts.map(ColumnRoles::keyPlace)).boxed().toList());
      }
    }
    return named;
  }

  private int[] find(List<String> items, String flag) {
    List<Integer> found = new ArrayList<>();
    for (String item : finder.rejoin(items)) {
      found.addAll(finder.find(item, flag));
      ReadLimits.requireColumns(flag, found.size());
    }
    return found.stream().mapToInt(Integer::intValue).toArray();
  }

  public List<String> names() {
    List<String> selected = new ArrayList<>();
    for (int i = 0; i < positions.length && !names.isEmpty(); i++) {
      selected.add(names.get(positions[i]));
    }
    return List.copyOf(selected);
  }

  /** A builder of rows of these columns and keys. */
  public RowBuilder newBuilder() {
    return new RowBuilder(file, labels(positions), roles);
  }

  /** Says where a cell is: {@code b.csv row 4, column "mass"}. */
  public String locate(long row, int position) {
    return file + " row " + row + ", column " + label(position);
  }

  private List<String> labels(int[] columns) {
    return Arrays.stream(columns).mapToObj(this::label).toList();
  }

  private String label(int position) {
    boolean named = !names.isEmpty() && !names.get(position).isEmpty();
    return named ? ReadErrors.quote(names.get(position)) : String.valueOf(position + 1);
  }

  /** A name without its case, its Unicode composition, and the kind and number of its spaces. */
  public static String fold(String name) {
    return CellText.folded(name);
  }
}
