package org.agecmpc.cli.output;

import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.agecmpc.cli.text.Json;
import org.agecmpc.cli.text.Legible;
import org.agecmpc.internal.formula.FitRequest;
import org.agecmpc.internal.formula.FormulaFit;
import org.agecmpc.internal.message.Visible;
import org.jspecify.annotations.Nullable;

/** Writes a fit by formula: a table for people, and CSV or JSON for programs. */
public record ModelOutput(FormulaFit fit) {
  /** The measures that stand below a table, by their names in JSON. */
  private static final Map<String, String> WORDS =
      Map.of(
          "rSquared",
          "R-squared",
          "adjustedRSquared",
          "adjusted",
          "residualStandardError",
          "residual standard error",
          "logLikelihood",
          "log-likelihood",
          "aic",
          "AIC",
          "auc",
          "AUC");

  public void write(OutputFlags output, boolean json, @Nullable Path chart) {
    if (json) {
      output.write(Json.write(json()));
      fit.notes().forEach(note -> System.err.println("cmpc: " + note));
    } else if (StatsOutput.isForReading(output)) {
      output.write(table().text());
    } else {
      CoefficientTable table = table();
      FitOutput.inference(table.terms(), table.model().statistic(), output);
      table.notes().forEach(System.err::println);
    }
    fit.warnings().forEach(Report::warn);
    if (chart != null) {
      table().draw(chart);
    }
  }

  private FitLabels labels() {
    return new FitLabels(fit.labels().response(), fit.event(), fit.references());
  }

  private CoefficientTable table() {
    StringBuilder summary = new StringBuilder(fit.rows() + " rows");
    fit.measures()
        .forEach(
            (name, value) -> {
              boolean ofLikelihood = name.equals("aic") || name.equals("logLikelihood");
              summary
                  .append(", ")
                  .append(
                      WORDS.containsKey(name)
                          ? WORDS.get(name)
                              + " "
                              + (ofLikelihood
                                  ? value.setScale(2, RoundingMode.HALF_EVEN).toPlainString()
                                  : Legible.number(value, 4))
                          : value.toPlainString() + " " + name);
            });
    return new CoefficientTable(
        new CoefficientTable.Model(
            fit.fit().freedom().isPresent() ? "t" : "z", fit.labels().request().family().ratio()),
        CoefficientTable.terms(
            fit.coefficients(),
            fit.standardErrors(),
            fit.statistics(),
            fit.pValues(),
            fit.confidenceIntervals()),
        Stream.concat(
                CoefficientTable.notes(summary.toString(), labels()).stream(),
                fit.notes().stream().map(Visible::line))
            .toList());
  }

  private Map<String, @Nullable Object> json() {
    FitRequest request = fit.labels().request();
    Map<String, Object> labels = new LinkedHashMap<>();
    labels().addTo(labels);
    Map<String, @Nullable Object> document = new LinkedHashMap<>();
    document.put("family", request.family().name());
    document.put("coefficients", fit.coefficients());
    document.put("standardErrors", fit.standardErrors());
    document.put(fit.isLinear() ? "tValues" : "zValues", fit.statistics());
    document.put("pValues", fit.pValues());
    document.put("confidenceIntervals", FitOutput.pairs(fit.confidenceIntervals()));
    document.put("covariance", fit.covariance());
    document.put("errors", request.errors().name().toLowerCase(Locale.ROOT));
    fit.fit().clusters().ifPresent(count -> document.put("clusters", count));
    document.put("rows", fit.rows());
    document.put(
        "rowsLeftOut", fit.fit().leftOut().isPresent() ? fit.fit().leftOut().getAsLong() : null);
    document.put("iterations", fit.fit().iterations());
    document.putAll(fit.measures());
    Stream.of("logLikelihood", "aic", "auc").forEach(name -> document.putIfAbsent(name, null));
    document.putAll(labels);
    document.put("columns", fit.labels().columns());
    document.put("sample", fit.sample());
    document.put("notes", fit.notes());
    return document;
  }
}
