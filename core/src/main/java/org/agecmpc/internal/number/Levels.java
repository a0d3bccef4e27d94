package org.agecmpc.internal.number;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.agecmpc.BadInputException;

/** One category's levels. Rows store codes, which keep their meaning when levels are added. */
final class Levels {
  /** The category's column in the owner's table. */
  final int column;

  private final Map<String, Integer> codes = new HashMap<>();
  private final boolean declared;
  private List<String> ordered;

  /** Each code's place in the order. */
  private int[] places = new int[0];

  /** Starts with the levels that a job declares, or with none to find them. */
  Levels(int column, List<String> declared) {
    this.column = column;
    this.declared = !declared.isEmpty();
    this.ordered = declared;
    for (String level : declared) {
      if (codes.putIfAbsent(CellText.level(CellText.trim(level)), codes.size()) != null) {
        throw new BadInputException("the job lists the level \"" + level + "\" twice; remove one");
      }
    }
  }

  /** The code of a level; -1 if the job does not declare it, or if it is one too many. */
  int code(String level) {
    Integer code = codes.get(level);
    if (code == null && !declared && codes.size() < Category.MAX_LEVELS) {
      code = codes.size();
      codes.put(level, code);
    }
    return code == null ? -1 : code;
  }

  /** Why a level has no code. */
  String refusal() {
    return declared
        ? "the value is none of the job's levels; correct it, or add it to the levels in every"
            + " party's job file"
        : "the column has more than "
            + Category.MAX_LEVELS
            + " levels, which is the limit; merge some, or leave the column out";
  }

  Set<String> found() {
    return codes.keySet();
  }

  /** Puts the levels in order, among any that other owners have. */
  void settle(Set<String> all) {
    ordered = declared ? ordered : Category.sorted(all);
    places = new int[codes.size()];
    codes.forEach((level, code) -> places[code] = declared ? code : ordered.indexOf(level));
  }

  /** Whether two levels differ only in case, width or a final full stop, as typing slips do. */
  boolean hasLookalikes() {
    return !declared
        && ordered.stream()
                .map(level -> Normalizer.normalize(level, Normalizer.Form.NFKC))
                .map(level -> level.toLowerCase(Locale.ROOT).replaceFirst("\\.$", ""))
                .distinct()
                .count()
            < ordered.size();
  }

  List<String> ordered() {
    return ordered;
  }

  int place(int code) {
    return places[code];
  }
}
