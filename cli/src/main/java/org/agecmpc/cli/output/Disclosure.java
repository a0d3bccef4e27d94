package org.agecmpc.cli.output;

import org.agecmpc.GroupTable;
import org.agecmpc.Split;
import org.agecmpc.Statistics;
import org.agecmpc.internal.stats.Analysis;

/** Says exactly what the master of a statistics job has seen. */
final class Disclosure {
  private Disclosure() {}

  static String of(Statistics statistics, Analysis analysis) {
    boolean weighted = !analysis.weights().isEmpty();
    return "the master learned the row count (%s), %sthe %ssum of each of the %s columns and the %ssum of products of each pair%s"
        .formatted(
            statistics.count(),
            weighted ? "the total weight, " : "",
            weighted ? "weighted " : "",
            statistics.columnNames().size(),
            weighted ? "weighted " : "",
            totals(analysis));
  }

  static String of(GroupTable table, Analysis analysis) {
    long shown = table.cells().stream().filter(cell -> cell.summary().isPresent()).count();
    long hidden = table.cells().size() - shown;
    return "the master learned the %s of %s%s%s"
        .formatted(
            table.columns().isEmpty() ? "count" : "count, sums and sums of squares",
            cells(shown),
            totals(analysis),
            hidden == 0
                ? ""
                : "; of %s it learned only that the count is under %s"
                    .formatted(cells(hidden), analysis.minCount()));
  }

  private static String cells(long count) {
    return count + (count == 1 ? " cell" : " cells");
  }

  private static String totals(Analysis analysis) {
    return analysis.split() == Split.ROWS ? ", as totals over all owners" : "";
  }
}
