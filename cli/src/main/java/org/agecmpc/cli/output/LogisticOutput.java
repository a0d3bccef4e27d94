package org.agecmpc.cli.output;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Split;
import org.agecmpc.cli.text.Json;

/** Writes a logistic fit: odds ratios for people, and coefficients for programs. */
final class LogisticOutput {
  private LogisticOutput() {}

  static void write(
      LogisticRegression fit, String target, Split split, StatsOutput flags, OutputFlags output) {
    FitLabels labels = new FitLabels(target, fit.event(), fit.references());
    boolean reading = !flags.json && StatsOutput.isForReading(output);
    Path chart = flags.chart;
    if (flags.json) {
      output.write(Json.write(json(fit, labels)));
    } else if (reading) {
      output.write(table(fit, labels).text());
    } else if (flags.inference) {
      FitOutput.inference(table(fit, labels).terms(), "z", output);
    } else {
      FitOutput.estimates(fit.coefficients(), fit.standardErrors(), output);
    }
    if (!flags.json && !reading) {
      labels.lines().forEach(System.err::println);
    }
    fit.warnings().forEach(Report::warn);
    if ((flags.json || reading || flags.inference || chart != null)
        && !table(fit, labels).hasIntervals()) {
      System.err.println(
          "cmpc: a ridge biases the coefficients, so they have no tests or intervals");
    }
    if (chart != null) {
      table(fit, labels).draw(chart);
    }
    System.err.println(
        "the master learned the row count (%s) and, in each of %s, the gradient and the Hessian of the likelihood%s"
            .formatted(
                fit.rows(),
                iterations(fit),
                split == Split.ROWS ? ", as totals over all owners" : ""));
  }

  private static String iterations(LogisticRegression fit) {
    return fit.iterations() + (fit.iterations() == 1 ? " iteration" : " iterations");
  }

  private static CoefficientTable table(LogisticRegression fit, FitLabels labels) {
    return new CoefficientTable(
        CoefficientTable.Model.LOGISTIC,
        CoefficientTable.terms(
            fit.coefficients(),
            fit.standardErrors(),
            fit.zValues(),
            fit.pValues(),
            fit.confidenceIntervals()),
        CoefficientTable.notes(fit.rows() + " rows, converged in " + iterations(fit), labels));
  }

  private static Map<String, Object> json(LogisticRegression fit, FitLabels labels) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("coefficients", fit.coefficients());
    document.put("standardErrors", fit.standardErrors());
    document.put("zValues", fit.zValues());
    document.put("pValues", fit.pValues());
    document.put("confidenceIntervals", FitOutput.pairs(fit.confidenceIntervals()));
    document.put("rows", fit.rows());
    document.put("iterations", fit.iterations());
    labels.addTo(document);
    return document;
  }
}
