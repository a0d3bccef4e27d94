package org.agecmpc.internal.study;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.agecmpc.internal.query.Figures;
import org.agecmpc.internal.query.Quantity;
import org.agecmpc.internal.query.Suppression;
import org.agecmpc.internal.relation.RowValue;

/** The counts of some sets of rows that make up each group, under a {@link Suppression}. */
final class Cells {

  private final Sheet sheet;
  private final Optional<Suppression> suppression;
  private final List<Integer> figures = new ArrayList<>();

  /**
   * Each row of the cohort is in exactly one of the sets.
   *
   * @param nulls whether the last is that of a category's nulls
   */
  Cells(Sheet sheet, List<RowValue> sets, boolean nulls) {
    this.sheet = sheet;
    List<Quantity> counts =
        Stream.concat(Stream.of(RowValue.ONE), sheet.cohort().parts().stream())
            .flatMap(part -> sets.stream().map(part::and))
            .map(sheet::total)
            .toList();
    this.suppression =
        sheet.hides() && sets.size() > 1
            ? Optional.of(new Suppression(counts, sets.size(), nulls, sheet.least()))
            : Optional.empty();
    for (int cell = 0; cell < sets.size(); cell++) {
      figures.add(sheet.figure(List.of(counts.get(cell)), shows(cell)));
    }
  }

  /** What a figure must meet if it gives a count away. */
  List<Figures.Threshold> shows(int cell) {
    return suppression.map(rule -> sheet.holds(rule, cell)).stream().toList();
  }

  /** What holds where a count is above 0 and under the minimum, unless none is ever hidden. */
  Optional<Figures.Threshold> anySmall() {
    return suppression.map(rule -> sheet.holds(rule, rule.anySmall()));
  }

  OptionalLong count(List<Optional<List<BigInteger>>> released, int cell) {
    return released.get(figures.get(cell)).stream()
        .mapToLong(values -> values.get(0).longValueExact())
        .findFirst();
  }
}
