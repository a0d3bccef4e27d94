package org.agecmpc;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Counts, sums, means and standard deviations by groups. It has no totals, since a hidden cell
 * could be subtracted from them.
 *
 * @param by the columns whose levels form the groups; without any there is one cell
 * @param columns the columns that are summed
 * @param cells one for each combination of levels, with the last column's changing fastest
 */
public record GroupTable(List<String> by, List<String> columns, List<Cell> cells) {
  /** Copies the lists. */
  public GroupTable {
    by = List.copyOf(by);
    columns = List.copyOf(columns);
    cells = List.copyOf(cells);
  }

  /**
   * One combination of levels.
   *
   * @param group the level of each column in {@link GroupTable#by}
   * @param summary empty if the cell has no rows, or fewer than the minimum count
   */
  public record Cell(Map<String, String> group, Optional<Summary> summary) {}

  /**
   * The rows of one cell, by column name.
   *
   * @param count the number of rows
   * @param sum exact
   * @param mean rounded to 20 significant digits
   * @param sd rounded likewise; it divides by count − 1, so the map is empty for a single row
   */
  public record Summary(
      long count,
      Map<String, BigDecimal> sum,
      Map<String, BigDecimal> mean,
      Map<String, BigDecimal> sd) {}
}
