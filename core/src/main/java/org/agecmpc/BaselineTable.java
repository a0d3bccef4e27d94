package org.agecmpc;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A study's "Table 1": each column of a cohort, described by groups. Whatever the minimum count
 * hides is empty. It has no totals over the groups, since a hidden number could be subtracted from
 * them.
 *
 * @param entries column by column, with one for each group that reaches the minimum count
 * @param tests by column, where the entries show enough for one
 * @param notes what was left out, hidden or rounded, in sentences
 */
public record BaselineTable(List<Entry> entries, Map<String, Test> tests, List<String> notes) {

  /** Copies the lists. */
  public BaselineTable {
    entries = List.copyOf(entries);
    notes = List.copyOf(notes);
  }

  /**
   * One column in one group.
   *
   * @param group the level, under the name of the column that makes the groups; or empty
   * @param rows those of the group
   * @param count the rows with a value
   * @param missing the rows without one
   * @param levels the rows of each level of a category or a yes/no column; or else empty
   * @param numbers present for a column of numbers or dates
   */
  public record Entry(
      Map<String, String> group,
      long rows,
      String column,
      OptionalLong count,
      OptionalLong missing,
      Map<String, OptionalLong> levels,
      Optional<Numbers> numbers) {}

  /**
   * The statistics of numbers. The quartiles are those of SQL's {@code percentile_cont}.
   *
   * @param dates whether they are days since 1 January 1970, which have only quartiles
   * @param rounded whether they were rounded, since all their digits would show a hidden count
   */
  public record Numbers(
      Optional<BigDecimal> mean,
      Optional<BigDecimal> sd,
      Optional<BigDecimal> q1,
      Optional<BigDecimal> median,
      Optional<BigDecimal> q3,
      boolean dates,
      boolean rounded) {}

  /**
   * A test that a column is alike in all groups that are shown.
   *
   * @param name "Welch" for means, or "chi-squared" for levels
   * @param approximate whether it rests on rounded means, a guessed number of nulls, or an expected
   *     count under 5
   */
  public record Test(String name, double p, boolean approximate) {}
}
