package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.agecmpc.GroupTable;

/**
 * What the master learns of one cell of a table, exactly.
 *
 * @param sums each column's sum over the cell's rows
 * @param squares each column's sum of squares
 */
public record GroupSums(long count, List<BigDecimal> sums, List<BigDecimal> squares) {
  /**
   * Builds a table.
   *
   * @param levels the levels of each column to group by, in the map's order
   * @param cells the sums of each combination of levels, counted from 0 with the last column's
   *     level changing fastest; empty for a cell under the minimum count
   */
  public static GroupTable table(
      Map<String, List<String>> levels,
      List<String> columns,
      IntFunction<Optional<GroupSums>> cells) {
    List<Map<String, String>> groups = List.of(Map.of());
    for (Map.Entry<String, List<String>> by : levels.entrySet()) {
      List<Map<String, String>> finer = new ArrayList<>();
      for (Map<String, String> group : groups) {
        for (String level : by.getValue()) {
          Map<String, String> longer = new LinkedHashMap<>(group);
          longer.put(by.getKey(), level);
          finer.add(Collections.unmodifiableMap(longer));
        }
      }
      groups = finer;
    }
    List<GroupTable.Cell> rows = new ArrayList<>();
    for (Map<String, String> group : groups) {
      Optional<GroupSums> released = cells.apply(rows.size()).filter(cell -> cell.count != 0);
      rows.add(new GroupTable.Cell(group, released.map(cell -> cell.summary(columns))));
    }
    return new GroupTable(List.copyOf(levels.keySet()), columns, rows);
  }

  private GroupTable.Summary summary(List<String> columns) {
    Map<String, BigDecimal> totals = new LinkedHashMap<>();
    Map<String, BigDecimal> means = new LinkedHashMap<>();
    Map<String, BigDecimal> deviations = new LinkedHashMap<>();
    BigDecimal rows = BigDecimal.valueOf(count);
    for (int column = 0; column < columns.size(); column++) {
      String name = columns.get(column);
      BigDecimal sum = sums.get(column);
      BigDecimal spread = rows.multiply(squares.get(column)).subtract(sum.pow(2));
      if (count < 0 || spread.signum() < 0) {
        throw new IllegalArgumentException("no rows have this cell's sums of " + name);
      }
      totals.put(name, Digits.plain(sum));
      means.put(name, Digits.shown(sum.divide(rows, Digits.SHOWN)));
      if (count > 1) {
        BigDecimal pairs = rows.multiply(rows.subtract(BigDecimal.ONE));
        deviations.put(name, Digits.shown(Digits.root(spread.divide(pairs, Digits.WORKING))));
      }
    }
    return new GroupTable.Summary(
        count,
        Collections.unmodifiableMap(totals),
        Collections.unmodifiableMap(means),
        Collections.unmodifiableMap(deviations));
  }
}
