package org.agecmpc.internal.table.plain;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;

/** One category's levels. Rows store codes, which keep their meaning when levels are added. */
final class Levels {
  /** The category's column in the owner's table. */
  final int column;

  private final Map<String, Integer> codes = new HashMap<>();
  private final boolean declared;
  private final ReadRules rules;
  private final LevelsAs levelsAs;

  /** The other spellings of declared levels that have occurred. */
  private final Map<String, Integer> variants = new HashMap<>();

  private List<String> ordered;

  /** The order that the owner's table gives its levels, if any. */
  private List<String> listed = List.of();

  private boolean orderKept = true;

  /** Each code's place in the order. */
  private int[] places = new int[0];

  /** Starts with the levels that a job declares, or with none to find them. */
  Levels(int column, List<String> declared, ColumnRoles roles) {
    this.column = column;
    this.rules = roles.rules();
    this.levelsAs = roles.levelsAs(column);
    this.declared = !declared.isEmpty();
    this.ordered = declared;
    for (String level : declared) {
      if (codes.putIfAbsent(levelsAs.plain(CellText.trim(level)), codes.size()) != null) {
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
    if (code == null && declared && owner().merges()) {
      code =
          variants.computeIfAbsent(
              level, unused -> SameLevels.find(level, ordered, rules.dateOrder()));
    }
    return code == null ? -1 : code;
  }

  /** Why a level has no code. */
  String refusal() {
    return declared
        ? "the value is none of the job's levels; correct it, or add it to the levels in every"
            + " party's job file"
            + (DateColumn.of(ordered, null).hasDates()
                    && !rules.frozen()
                    && rules.dateOrder() == null
                ? "; a date such as 03/04/2024 needs " + Setting.DATE_ORDER
                : "")
        : "the column has more than "
            + Category.MAX_LEVELS
            + " levels, which is the limit; merge some, or leave the column out";
  }

  private SameLevels.Owner owner() {
    return new SameLevels.Owner(codes.keySet(), rules, levelsAs);
  }

  /** Gives the owners of one category the same levels, in order. */
  static void settle(List<Levels> owners) {
    List<Map<String, String>> names = SameLevels.names(owners.stream().map(Levels::owner).toList());
    Set<String> found = SameLevels.all(names);
    List<List<String>> lists =
        IntStream.range(0, owners.size())
            .mapToObj(at -> owners.get(at).listed(names.get(at)))
            .toList();
    List<String> all = LevelOrder.of(lists, found).orElseGet(() -> Category.sorted(found));
    for (int at = 0; at < owners.size(); at++) {
      owners.get(at).settle(all, names.get(at));
    }
  }

  /** Settles a column alone. If it is all numbers, and no leading zero shows codes, 0.50 is 0.5. */
  void settleByValue() {
    if (levelsAs != LevelsAs.USUAL
        || codes.keySet().stream()
            .anyMatch(
                level ->
                    CellText.number(level) == null
                        || KeyText.isPadded(level)
                        || KeyText.isCode(level))) {
      settle(List.of(this));
      return;
    }
    Map<String, String> names = new HashMap<>();
    codes.keySet().forEach(level -> names.put(level, LevelsAs.NUMBERS.plain(level)));
    listed = List.of();
    settle(Category.sorted(names.values()), names);
  }

  /** Takes the order that a table gives its levels. Call it before they are settled. */
  void prefer(List<String> order) {
    listed = order.stream().map(level -> levelsAs.plain(CellText.trim(level))).toList();
  }

  private List<String> listed(Map<String, String> names) {
    return listed.stream()
        .map(level -> declared ? level : names.getOrDefault(level, level))
        .toList();
  }

  private void settle(List<String> all, Map<String, String> names) {
    ordered = declared ? ordered : all;
    orderKept = LevelOrder.agree(listed(names), ordered);
    places = new int[codes.size()];
    codes.forEach((level, code) -> places[code] = declared ? code : all.indexOf(names.get(level)));
  }

  /** Those of a job's levels come from its file, for every party. */
  List<String> warnings(String name) {
    List<String> found =
        new ArrayList<>(declared ? List.of() : SameLevels.warnings(name, ordered, levelsAs));
    if (!orderKept) {
      found.add(
          "the order of its pandas category is not kept, so \"%s\" comes first; to keep it, %s"
              .formatted(
                  ordered.get(0),
                  declared
                      ? "list the levels in that order in a job file of version 3"
                      : "give every owner's column all levels in the same order"));
    }
    return found;
  }

  List<String> ordered() {
    return ordered;
  }

  int place(int code) {
    return places[code];
  }
}
