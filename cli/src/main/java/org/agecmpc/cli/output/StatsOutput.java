package org.agecmpc.cli.output;

import java.nio.file.Path;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Matrix;
import org.agecmpc.Regression;
import org.agecmpc.Statistics;
import org.agecmpc.cli.chart.ChartFile;
import org.agecmpc.cli.chart.HeatMap;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.cli.python.Reply;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Terms;
import org.agecmpc.internal.table.plain.Category;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code stats} and {@code collect} write and draw statistics. */
public final class StatsOutput {
  @Option(names = "--json", description = "Print a regression or a table as JSON.")
  public boolean json;

  @Option(
      names = "--inference",
      description = "regress, logistic: add tests, p values and 95%% intervals to the CSV.")
  boolean inference;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description =
          "Draw a fit's coefficients, a table's groups, or else the correlations, in a .png or .svg file.")
  public @Nullable Path chart;

  @Option(
      names = "--heatmap",
      paramLabel = "FILE",
      description = "Draw the correlations as a heat map, in a .png or .svg file.")
  @Nullable Path heatMap;

  /**
   * Refuses flags that do not suit the result, before any work is done.
   *
   * @param kind the statistic as a job file names it, or null for a job that is none
   */
  public void check(@Nullable String kind, OutputFlags output) {
    boolean pairs = "covariance".equals(kind) || "correlation".equals(kind);
    if (kind != null && PythonPipes.areConnected()) {
      // Python reads no job file, so it cannot ask for a form, and is told which one comes.
      Reply.statistic(kind);
      json = !pairs;
    }
    refuseIf(json && (kind == null || pairs), "--json is for a regression or a table");
    refuseIf(
        inference && !"regress".equals(kind) && !"logistic".equals(kind),
        "--inference is for regress and logistic");
    refuseIf(chart != null && kind == null, "--chart is for statistics");
    refuseIf(
        heatMap != null && !pairs && !"regress".equals(kind),
        "--heatmap is for covariance, correlation and regress");
    if ("table".equals(kind) && !json) {
      LabelledOutput.check(output);
    }
    if (chart != null) {
      ChartFile.check(chart);
    }
    if (heatMap != null) {
      ChartFile.check(heatMap);
    }
  }

  private static void refuseIf(boolean unsuitable, String reason) {
    if (unsuitable) {
      throw new BadInputException(reason + "; leave it out");
    }
  }

  /** Writes what a statistics job found, and says what the master has seen. */
  public void write(JobSpec job, Outcome outcome, OutputFlags output) {
    Analysis analysis = ((Task.Stats) job.task()).analysis();
    if (outcome.value() instanceof LogisticRegression fit) {
      LogisticOutput.write(fit, target(job, analysis), analysis.split(), this, output);
      return;
    }
    if (outcome.value() instanceof GroupTable table) {
      write(table, output);
      job.inputs().stream()
          .flatMap(input -> input.categories().stream().map(Category::name))
          .distinct()
          .filter(name -> !table.by().contains(name))
          .forEach(
              name ->
                  System.err.println(
                      "cmpc: the category \""
                          + name
                          + "\" forms no groups, so it is not in the table"));
      System.err.println(Disclosure.of(table, analysis));
      return;
    }
    Statistics statistics = outcome.as(Statistics.class);
    switch (analysis.kind()) {
      case COVARIANCE -> write(statistics, statistics.covariance(), output);
      case CORRELATION -> write(statistics, statistics.correlation(), output);
      default -> {
        String target = target(job, analysis);
        write(
            statistics,
            target,
            statistics.regress(target, analysis.intercept(), analysis.ridge()),
            output);
      }
    }
    System.err.println(Disclosure.of(statistics, analysis));
  }

  private static String target(JobSpec job, Analysis analysis) {
    return new Terms(job.inputs(), analysis).target(analysis.target());
  }

  /** Writes the covariances or the correlations of these statistics. */
  public void write(Statistics statistics, Matrix pairs, OutputFlags output) {
    output.write(pairs, true);
    if (chart != null) {
      HeatMap.write(chart, statistics.correlation());
    }
    drawHeatMap(statistics);
  }

  /** Writes a regression of these statistics. Beside CSV, its fit goes to standard error. */
  public void write(Statistics statistics, String target, Regression fit, OutputFlags output) {
    FitLabels labels = new FitLabels(target, fit.event(), fit.references());
    if (json) {
      output.write(Json.write(FitOutput.json(fit, labels)));
    } else if (isForReading(output)) {
      output.write(CoefficientTable.of(fit, labels).text());
    } else {
      if (inference) {
        FitOutput.inference(CoefficientTable.of(fit, labels).terms(), "t", output);
      } else {
        FitOutput.estimates(fit.coefficients(), fit.standardErrors(), output);
      }
      System.err.println(
          "R-squared "
              + fit.rSquared().toPlainString()
              + ", residual standard error "
              + fit.residualStandardError().toPlainString());
      labels.lines().forEach(System.err::println);
    }
    fit.warnings().forEach(Report::warn);
    boolean tests = json || inference || chart != null || isForReading(output);
    if (tests && !CoefficientTable.of(fit, labels).hasIntervals()) {
      System.err.println(
          "cmpc: a ridge biases the coefficients, so they have no tests or intervals");
    }
    if (chart != null) {
      CoefficientTable.of(fit, labels).draw(chart);
      if (heatMap == null) {
        System.err.println(
            "cmpc: " + chart + " shows the coefficients; --heatmap draws the correlations");
      }
    }
    drawHeatMap(statistics);
  }

  public void write(GroupTable table, OutputFlags output) {
    if (json) {
      output.write(Json.write(GroupOutput.json(table)));
    } else if (isForReading(output)) {
      output.write(GroupOutput.text(table));
    } else {
      GroupOutput.csv(table, output);
    }
    if (chart != null) {
      GroupOutput.draw(chart, table);
    }
  }

  private void drawHeatMap(Statistics statistics) {
    if (heatMap != null) {
      HeatMap.write(heatMap, statistics.correlation());
    }
  }

  /** Returns whether the result goes to a terminal, and no flag asks for bare numbers. */
  static boolean isForReading(OutputFlags output) {
    return output.file == null && !output.noLabels && Boolean.getBoolean("agecmpc.terminal.out");
  }
}
