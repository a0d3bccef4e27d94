package org.agecmpc.cli.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.agecmpc.cli.output.ModelOutput;
import org.agecmpc.internal.formula.FitRequest;
import org.agecmpc.internal.formula.FormulaFit;
import org.agecmpc.internal.job.FitTask;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc fit}. */
@Command(
    name = "fit",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Fit a linear, logistic, Poisson or Cox model to rows that no party sees.",
      "Rows with a null in a used column are left out, and counted.",
      TableRun.NOTICE
    })
public final class FitCommand implements Runnable {
  @Parameters(
      index = "0",
      paramLabel = "FORMULA",
      description = "As in R, such as \"y ~ age*sex + C(grade) + I(bmi^2)\".")
  String formula;

  @Parameters(index = "1..*", paramLabel = "NAME=FILE", description = "The tables that are files.")
  List<String> tables = new ArrayList<>();

  @Option(
      names = "--from",
      required = true,
      paramLabel = "SOURCE",
      description = "A table's name, or a SELECT that gives the rows.")
  String from;

  @Option(
      names = "--family",
      paramLabel = "FAMILY",
      description = "gaussian (default), binomial, poisson or cox.")
  @Nullable String family;

  @Option(
      names = "--exposure",
      paramLabel = "COLUMN",
      description = "poisson: the time or size that each count is of.")
  @Nullable String exposure;

  @Option(
      names = "--time",
      paramLabel = "COLUMN",
      description = "cox: the time to the event or the last contact. The response is the event.")
  @Nullable String time;

  @Option(names = "--weights", paramLabel = "COLUMN", description = "A weight for each row.")
  @Nullable String weights;

  @Option(
      names = "--counts",
      paramLabel = "COLUMN",
      description = "How many rows each row stands for.")
  @Nullable String counts;

  @Option(
      names = "--errors",
      paramLabel = "KIND",
      description = "Robust standard errors: hc0 or hc1.")
  @Nullable String errors;

  @Option(
      names = "--cluster-by",
      paramLabel = "KEY",
      description = "Standard errors for rows that depend on each other within a key.")
  @Nullable String clusterBy;

  @Option(names = "--auc", description = "binomial: add the area under the ROC curve.")
  boolean auc;

  @Option(
      names = "--reference",
      paramLabel = "COLUMN=LEVEL",
      description = "A category's level that has no term (default: its first). May be repeated.")
  Map<String, String> references = new LinkedHashMap<>();

  @Option(
      names = "--event",
      paramLabel = "LEVEL",
      description = "binomial, cox: which of the response's two levels counts as yes.")
  @Nullable String event;

  @Mixin TableRun run;

  @Override
  public void run() {
    Map<String, String> settings = new HashMap<>();
    BiConsumer<String, @Nullable String> set =
        (word, value) -> Optional.ofNullable(value).ifPresent(given -> settings.put(word, given));
    set.accept(FitRequest.FAMILY, family);
    set.accept(FitRequest.EVENT, event);
    set.accept(FitRequest.EXPOSURE, exposure);
    set.accept(FitRequest.TIME, time);
    set.accept(FitRequest.WEIGHTS, weights);
    set.accept(FitRequest.COUNTS, counts);
    set.accept(FitRequest.ERRORS, errors);
    set.accept(FitRequest.CLUSTER_BY, clusterBy);
    set.accept(FitRequest.AUC, auc ? "true" : null);
    FitRequest request = new FitRequest(formula, settings, references);
    run.ask(
        new FitTask(SqlText.source(from), request),
        tables,
        outcome ->
            new ModelOutput(outcome.as(FormulaFit.class)).write(run.output, run.json, run.chart));
  }
}
