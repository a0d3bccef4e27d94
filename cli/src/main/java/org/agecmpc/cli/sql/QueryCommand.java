package org.agecmpc.cli.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agecmpc.cli.output.AnswerChart;
import org.agecmpc.cli.output.AnswerOutput;
import org.agecmpc.cli.output.Report;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.sql.Answer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc query}. */
@Command(
    name = "query",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Answer a query in SQL whose outermost SELECT aggregates; no party sees another's rows.",
      "It takes joins on keys, left joins, EXISTS, UNION ALL, WITH, WHERE, CASE, dates, GROUP BY, count, sum, avg, stddev, median and percentile_cont.",
      "An empty cell is null, so --missing has no use here. -o takes .csv, .tsv, .xlsx or .json.",
      TableRun.NOTICE
    })
public final class QueryCommand implements Runnable {
  @Parameters(
      index = "0",
      paramLabel = "SQL",
      description = "Such as \"SELECT sex, avg(age) FROM patients GROUP BY sex\".")
  String sql;

  @Parameters(index = "1..*", paramLabel = "NAME=FILE", description = "The tables that are files.")
  List<String> tables = new ArrayList<>();

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description =
          "Add noise to each count, sum and mean, and spend E of the owners' budgets. Smaller is more private. On files it is only for trying.")
  @Nullable String epsilon;

  @Mixin TableRun run;

  @Override
  public void run() {
    Task.Query task = Task.Query.of(sql, Optional.ofNullable(epsilon));
    AnswerOutput output = new AnswerOutput(run.output, run.json);
    run.ask(
        task,
        tables,
        outcome -> {
          Answer answer = outcome.as(Answer.class);
          output.write(answer);
          answer.notes().forEach(Report::warn);
          if (run.chart != null) {
            AnswerChart.draw(run.chart, answer);
          }
        });
  }
}
