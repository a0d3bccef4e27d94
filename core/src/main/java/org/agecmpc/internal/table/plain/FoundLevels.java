package org.agecmpc.internal.table.plain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The levels that a column of a {@link TypedTable} has, in the order of their codes. */
public final class FoundLevels {

  final Levels levels;
  private final ColumnRoles roles;
  private final List<String> typed = new ArrayList<>();
  private final List<Long> lines = new ArrayList<>();

  FoundLevels(int column, ColumnRoles roles) {
    this.levels = new Levels(column, List.of(), roles);
    this.roles = roles;
  }

  /** Returns the level's code, or -1 if it is one too many. */
  int add(String level, long line) {
    int code = levels.code(level);
    if (code == typed.size()) {
      typed.add(level);
      lines.add(line);
    }
    return code;
  }

  /** The levels as a run on this table alone has them. */
  public List<String> ordered() {
    return levels.ordered();
  }

  /** The first row that has the level of a code. */
  public long firstRow(int code) {
    return lines.get(code);
  }

  /** For each code, its place among some levels, or -1 if it is none of them. */
  public int[] placesIn(List<String> declared) {
    Levels known = new Levels(levels.column, declared, roles);
    int[] places = new int[typed.size()];
    for (int code = 0; code < places.length; code++) {
      // The other cells of the column may have settled what a date means.
      int settled = known.code(levels.ordered().get(levels.place(code)));
      places[code] = settled >= 0 ? settled : known.code(typed.get(code));
    }
    return places;
  }

  /** For each code, 0 or 1 as it is the first of two words or no, or the second or yes; else -1. */
  public int[] answers(List<String> words) {
    int[] places = placesIn(words);
    if (words.stream().allMatch(word -> answer(word) >= 0)) {
      Arrays.setAll(places, code -> answer(typed.get(code)));
    }
    return places;
  }

  /** 1 for yes, true or 1, and 0 for their opposites; -1 for any other text. */
  public static int answer(String text) {
    Boolean truth = CellText.truth(text);
    return truth == null ? List.of("0", "1").indexOf(text) : truth ? 1 : 0;
  }
}
