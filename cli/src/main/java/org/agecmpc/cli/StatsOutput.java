package org.agecmpc.cli;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.Matrix;
import org.agecmpc.Regression;
import org.agecmpc.Split;
import org.agecmpc.Statistics;

/** Writes statistics, for {@code stats} and for {@code collect}. */
final class StatsOutput {
  private StatsOutput() {}

  /** Writes a regression as JSON, or as a table of estimates with the fit on standard error. */
  static void write(Regression fit, boolean json, OutputFlags output) {
    if (json) {
      Map<String, Object> document = new LinkedHashMap<>();
      document.put("coefficients", fit.coefficients());
      document.put("standardErrors", fit.standardErrors());
      document.put("rSquared", fit.rSquared());
      document.put("residualStandardError", fit.residualStandardError());
      output.write(Json.write(document));
      return;
    }
    List<String> terms = List.copyOf(fit.coefficients().keySet());
    BigDecimal[][] cells = new BigDecimal[terms.size()][];
    for (int row = 0; row < cells.length; row++) {
      String term = terms.get(row);
      cells[row] = new BigDecimal[] {fit.coefficients().get(term), fit.standardErrors().get(term)};
    }
    output.write(
        Matrix.of(cells).withRowNames(terms).withColumnNames("coefficient", "standard error"),
        true);
    System.err.println(
        "R-squared "
            + fit.rSquared().toPlainString()
            + ", residual standard error "
            + fit.residualStandardError().toPlainString());
  }

  /** Says exactly what the master of a statistics job has seen. */
  static String disclosure(Statistics statistics, Split split) {
    return "the master learned the row count ("
        + statistics.count()
        + "), the sum of each of the "
        + statistics.columnNames().size()
        + " columns and the sum of products of each pair"
        + (split == Split.ROWS ? ", as totals over all owners" : "");
  }
}
