package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.Regression;

/** Writes a fit for programs to read. */
final class FitOutput {
  private static final List<String> ESTIMATES = List.of("coefficient", "standard error");

  private FitOutput() {}

  static Map<String, double[]> pairs(Map<String, Regression.Interval> intervals) {
    Map<String, double[]> pairs = new LinkedHashMap<>();
    intervals.forEach((term, ends) -> pairs.put(term, new double[] {ends.low(), ends.high()}));
    return pairs;
  }

  static Map<String, Object> json(Regression fit, FitLabels labels) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("coefficients", fit.coefficients());
    document.put("standardErrors", fit.standardErrors());
    document.put("rSquared", fit.rSquared());
    document.put("residualStandardError", fit.residualStandardError());
    document.put("rows", fit.rows());
    document.put("adjustedRSquared", fit.adjustedRSquared());
    document.put("tValues", fit.tValues());
    document.put("pValues", fit.pValues());
    document.put("confidenceIntervals", pairs(fit.confidenceIntervals()));
    labels.addTo(document);
    return document;
  }

  /** Writes the coefficients and their errors, without loading the distributions. */
  static void estimates(
      Map<String, BigDecimal> coefficients, Map<String, BigDecimal> errors, OutputFlags output) {
    List<String> terms = List.copyOf(coefficients.keySet());
    BigDecimal[][] cells = new BigDecimal[terms.size()][];
    for (int row = 0; row < cells.length; row++) {
      String term = terms.get(row);
      cells[row] = new BigDecimal[] {coefficients.get(term), errors.get(term)};
    }
    output.write(
        Matrix.of(cells).withRowNames(terms).withColumnNames(ESTIMATES.toArray(String[]::new)),
        true);
  }

  /** Text can leave a cell empty, and write a tiny p value without hundreds of zeros. */
  static void inference(List<CoefficientTable.Term> terms, String statistic, OutputFlags output) {
    List<String> header =
        List.of("coefficient", "standard error", statistic, "p", "95% low", "95% high");
    List<List<String>> rows = terms.stream().map(FitOutput::cells).toList();
    if (LabelledOutput.suits(output) || rows.stream().anyMatch(row -> row.contains(""))) {
      LabelledOutput text = new LabelledOutput(output);
      text.header(List.of(""), header);
      for (int row = 0; row < rows.size(); row++) {
        text.row(List.of(terms.get(row).name()), rows.get(row));
      }
      text.write();
      return;
    }
    BigDecimal[][] cells = new BigDecimal[rows.size()][];
    Arrays.setAll(
        cells, row -> rows.get(row).stream().map(BigDecimal::new).toArray(BigDecimal[]::new));
    List<String> names = terms.stream().map(CoefficientTable.Term::name).toList();
    output.write(
        Matrix.of(cells).withRowNames(names).withColumnNames(header.toArray(String[]::new)), true);
  }

  private static List<String> cells(CoefficientTable.Term term) {
    return Stream.concat(
            Stream.of(term.coefficient(), term.error()).map(BigDecimal::toPlainString),
            Stream.of(term.statistic(), term.p(), term.interval().low(), term.interval().high())
                .map(value -> Double.isFinite(value) ? value.toString() : ""))
        .toList();
  }
}
