package org.agecmpc.internal.study;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.Datum;
import org.agecmpc.internal.survival.CurveDesign;

/**
 * The groups that one column makes of a cohort, or the whole cohort as one.
 *
 * @param known 1 in the rows that have a group
 */
record Groups(Optional<String> by, List<Datum.Level> levels, RowValue known) {

  private static final int NAMED = 5;

  static Groups of(Cohort cohort, Optional<String> by) {
    if (by.isEmpty()) {
      return new Groups(by, List.of(new Datum.Level("", "", RowValue.ONE)), RowValue.ONE);
    }
    Datum column = cohort.column(by.get());
    List<Datum.Level> levels = cohort.levels(column);
    if (levels.isEmpty() || levels.size() > CurveDesign.MAX_GROUPS) {
      throw new BadInputException(
          "\"%s\" can have %s values, and there must be 1 to %s groups; choose the groups with CASE WHEN"
              .formatted(by.get(), levels.size(), CurveDesign.MAX_GROUPS));
    }
    return new Groups(Optional.of(cohort.nameOf(by.get())), levels, column.known());
  }

  int size() {
    return levels.size();
  }

  Map<String, String> name(int group) {
    return by.map(column -> Map.of(column, levels.get(group).label())).orElse(Map.of());
  }

  /** Some of the groups, as the subject of a sentence. */
  String list(List<Integer> groups) {
    return by.map(
            column ->
                groups.stream()
                        .limit(NAMED)
                        .map(group -> column + "=" + levels.get(group).label())
                        .collect(Collectors.joining(", "))
                    + (groups.size() > NAMED ? " and " + (groups.size() - NAMED) + " more" : ""))
        .orElse("the cohort");
  }
}
