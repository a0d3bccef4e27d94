package org.agecmpc.internal.dataset;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Rows;
import org.jspecify.annotations.Nullable;

/**
 * A stored column as one question reads it, which is how the same command would read its file.
 *
 * @param attribute never nullable: a gap is zero
 * @param values one for each of the attribute's integers
 * @param known 1 in the rows that have a value, if the others are to be left out
 * @param stored what its owners checked
 */
record ViewColumn(
    Attribute attribute, List<Formula> values, Optional<Formula> known, DatasetColumn stored) {

  /** Reads the column at a position, or says why it cannot be read so. */
  static ViewColumn of(DatasetSchema dataset, Schema layout, int at, DatasetInput selection) {
    DatasetColumn stored = dataset.columns().get(at);
    String called = "the column \"" + stored.name() + "\" of " + selection.name();
    if (stored.type() instanceof Type.Key || stored.type() instanceof Type.Day) {
      throw new BadInputException(
          called
              + (stored.type() instanceof Type.Key ? " is a key" : " holds dates")
              + ", and no numbers; name the others with "
              + Setting.COLUMNS);
    }
    Formula known = Formula.of(layout.validity(at).orElse(Formula.ONE));
    Map<String, Formula> levels = levels(stored, layout.values(at), known);
    boolean category = selection.categories().stream().anyMatch(name -> same(name, stored));
    List<String> gaps =
        selection.missingIn().entrySet().stream()
            .filter(words -> same(words.getKey(), stored))
            .flatMap(words -> words.getValue().stream())
            .distinct()
            .toList();
    if (levels.isEmpty() && (category || !gaps.isEmpty())) {
      throw new BadInputException(
          called
              + " was published as numbers, so it has no levels; its owner can publish it among the categories");
    }
    for (String gap : gaps) {
      String all = String.join(", ", levels.keySet());
      Formula rows = levels.remove(gap);
      if (rows == null || levels.isEmpty()) {
        throw new BadInputException(
            "\"%s\" is no level that %s can do without; its levels are %s"
                .formatted(gap, called, all));
      }
      known = known.minus(rows);
    }
    boolean hasGaps = stored.attribute().nullable() || !gaps.isEmpty();
    Optional<Formula> used =
        Optional.of(known).filter(any -> hasGaps && selection.missing() == ReadRules.Missing.DROP);
    boolean text =
        !levels.isEmpty()
            && (category || levels.keySet().stream().anyMatch(level -> number(level) == null));
    if (hasGaps && used.isEmpty() && (text || selection.missing() == ReadRules.Missing.ERROR)) {
      throw new BadInputException(
          called
              + " has gaps; pass "
              + Setting.MISSING.to("drop")
              + " to leave out such rows, or leave out the column with "
              + Setting.COLUMNS);
    }
    if (text) {
      Type type = new Type.Level(List.copyOf(levels.keySet()));
      return new ViewColumn(
          new Attribute(stored.name(), type), List.copyOf(levels.values()), used, stored);
    }
    if (stored.type() instanceof Type.Decimal) {
      List<Formula> value = List.of(Formula.of(layout.values(at)[0]));
      return new ViewColumn(new Attribute(stored.name(), stored.type()), value, used, stored);
    }
    return ofNumbers(stored, levels, used);
  }

  private static boolean same(String name, DatasetColumn column) {
    return DatasetInput.fold(name).equals(DatasetInput.fold(column.name()));
  }

  /** The rows of each level, or nothing for a column of numbers. */
  private static Map<String, Formula> levels(DatasetColumn stored, int[] columns, Formula known) {
    Map<String, Formula> levels = new LinkedHashMap<>();
    if (stored.type() instanceof Type.Level category) {
      category.levels().forEach(level -> levels.put(level, Formula.of(columns[levels.size()])));
    } else if (stored.type() instanceof Type.Bool) {
      levels.put(stored.words().get(0), known.minus(Formula.of(columns[0])));
      levels.put(stored.words().get(1), Formula.of(columns[0]));
    }
    return levels;
  }

  /** Levels such as 1, 2 and 3, or no and yes, are numbers unless the question says otherwise. */
  private static ViewColumn ofNumbers(
      DatasetColumn stored, Map<String, Formula> levels, Optional<Formula> known) {
    Formula sum = Formula.ZERO;
    BigDecimal bound = BigDecimal.ZERO;
    int scale = 0;
    boolean negative = false;
    for (Map.Entry<String, Formula> level : levels.entrySet()) {
      BigDecimal value = Objects.requireNonNull(number(level.getKey())).stripTrailingZeros();
      sum = value.signum() == 0 ? sum : sum.plus(value, level.getValue());
      bound = bound.max(value.abs());
      scale = Math.max(scale, value.scale());
      negative |= value.signum() < 0;
    }
    Attribute attribute =
        new Attribute(
            stored.name(), new Type.Decimal(scale, bound.movePointRight(scale).toBigInteger()));
    return new ViewColumn(
        attribute,
        List.of(sum),
        known,
        new DatasetColumn(attribute, negative, false, stored.words()));
  }

  private static @Nullable BigDecimal number(String level) {
    Boolean truth = CellText.truth(level);
    if (truth != null) {
      return truth ? BigDecimal.ONE : BigDecimal.ZERO;
    }
    BigDecimal value = CellText.number(level);
    return value == null || Math.abs((long) value.scale()) > Rows.MAX_SCALE ? null : value;
  }

  /** Its levels, or none. */
  List<String> levels() {
    return attribute.type() instanceof Type.Level category ? category.levels() : List.of();
  }

  /** The same with other levels: those that it lacks have no rows. */
  ViewColumn withLevels(List<String> wanted) {
    List<Formula> all =
        wanted.stream()
            .map(levels()::indexOf)
            .map(at -> at < 0 ? Formula.ZERO : values.get(at))
            .toList();
    return new ViewColumn(
        new Attribute(attribute.name(), new Type.Level(wanted)), all, known, stored);
  }

  /** The same with a flag for its gaps, even if it has none. */
  ViewColumn flagged() {
    return new ViewColumn(
        attribute, values, known.or(() -> Optional.of(Formula.of(Formula.ONE))), stored);
  }
}
