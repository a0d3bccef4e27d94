package org.agecmpc.cli.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agecmpc.SurvivalCurves;
import org.agecmpc.cli.output.Report;
import org.agecmpc.cli.output.SurvivalOutput;
import org.agecmpc.internal.job.SurvivalTask;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc survival}. */
@Command(
    name = "survival",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Estimate Kaplan-Meier survival at chosen times, by groups, with the log-rank test.",
      "A time is shown if it has the minimum count of events since the time before. Intervals are 95%% log-log.",
      TableRun.NOTICE
    })
public final class SurvivalCommand implements Runnable {

  @Option(
      names = "--from",
      required = true,
      paramLabel = "SOURCE",
      description = "A table's name, or a SELECT with a row for each person.")
  String from;

  @Option(
      names = "--time",
      required = true,
      paramLabel = "COLUMN",
      description = "The time until the event, or until the last contact.")
  String time;

  @Option(
      names = "--status",
      required = true,
      paramLabel = "COLUMN",
      description = "1 or true for an event, and 0 or false if censored.")
  String status;

  @Option(
      names = "--at",
      required = true,
      paramLabel = "LIST",
      description = "The times to show, such as 365,730,1095.")
  String at;

  @Option(names = "--by", paramLabel = "COLUMN", description = "A curve for each of its values.")
  @Nullable String by;

  @Parameters(paramLabel = "NAME=FILE", description = "The tables that are files.")
  List<String> tables = new ArrayList<>();

  @Mixin TableRun run;

  @Override
  public void run() {
    SurvivalTask task =
        new SurvivalTask(
            SqlText.source(from),
            time,
            status,
            SurvivalTask.parseTimes(at),
            Optional.ofNullable(by));
    SurvivalOutput output = new SurvivalOutput(run.output, run.json);
    run.ask(
        task,
        tables,
        outcome -> {
          SurvivalCurves curves = outcome.as(SurvivalCurves.class);
          output.write(curves, task.by());
          curves.notes().forEach(Report::warn);
          if (run.chart != null) {
            SurvivalOutput.draw(run.chart, curves, time);
          }
        });
  }
}
