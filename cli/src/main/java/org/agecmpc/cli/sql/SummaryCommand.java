package org.agecmpc.cli.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agecmpc.BaselineTable;
import org.agecmpc.cli.output.BaselineChart;
import org.agecmpc.cli.output.BaselineOutput;
import org.agecmpc.cli.output.Report;
import org.agecmpc.internal.job.SummaryTask;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc summary}. */
@Command(
    name = "summary",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Describe each column of a cohort by groups, as a study's Table 1.",
      "It gives counts, percentages, means, quartiles, missing values and tests between the groups. A small count is hidden, with enough others that it cannot be subtracted.",
      TableRun.NOTICE
    })
public final class SummaryCommand implements Runnable {

  @Option(
      names = "--from",
      required = true,
      paramLabel = "SOURCE",
      description = "A table's name, or a SELECT of the columns to describe.")
  String from;

  @Option(names = "--by", paramLabel = "COLUMN", description = "A group for each of its values.")
  @Nullable String by;

  @Parameters(paramLabel = "NAME=FILE", description = "The tables that are files.")
  List<String> tables = new ArrayList<>();

  @Mixin TableRun run;

  @Override
  public void run() {
    SummaryTask task = new SummaryTask(SqlText.source(from), Optional.ofNullable(by));
    BaselineOutput output = new BaselineOutput(run.output, run.json);
    run.ask(
        task,
        tables,
        outcome -> {
          BaselineTable table = outcome.as(BaselineTable.class);
          output.write(table);
          table.notes().forEach(Report::warn);
          if (run.chart != null) {
            BaselineChart.draw(run.chart, table);
          }
        });
  }
}
