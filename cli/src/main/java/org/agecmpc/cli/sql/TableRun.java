package org.agecmpc.cli.sql;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.cli.ask.AskFlags;
import org.agecmpc.cli.ask.ClusterTables;
import org.agecmpc.cli.chart.ChartFile;
import org.agecmpc.cli.explain.TableExplanation;
import org.agecmpc.cli.input.SqlFiles;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.cli.output.Report;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.local.LocalCluster;
import org.agecmpc.internal.local.LocalTables;
import org.agecmpc.internal.local.Meter;
import org.agecmpc.internal.local.Observer;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.sql.files.OwnTables;
import org.agecmpc.internal.sql.files.TableOpener;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags and the course of any task in SQL, on files or on a cluster. */
final class TableRun {
  static final String NOTICE =
      "%nOn files, this runs every party in one process, for trying and measuring. With --cluster and --name, the tables are published data sets, and a file is your own private table for that query.%n";

  @Option(
      names = "--min-count",
      paramLabel = "K",
      description = "The fewest people behind a number (default: 5, or more if the owners say so).")
  @Nullable Integer minCount;

  @Option(names = "--json", description = "Write the result as JSON.")
  boolean json;

  @Mixin OutputFlags output;

  @Option(names = "--chart", paramLabel = "FILE", description = "Draw the result as .svg or .png.")
  @Nullable Path chart;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the plan, times and traffic as JSON.")
  @Nullable Path reportFile;

  @Mixin AskFlags ask;

  @Option(
      names = "-z",
      paramLabel = "Z",
      description = "On files: workers that may collude (default: 2).")
  @Nullable Integer z;

  @Option(
      names = "--decimals",
      paramLabel = "D",
      description = "Round the files' numbers to D decimals.")
  @Nullable Integer decimals;

  @Mixin SqlFiles files;

  private final long start = System.nanoTime();

  /**
   * Explains a task, or else runs it, hands the outcome to the writer, and sums up on standard
   * error.
   *
   * @param tables the arguments that name files
   */
  void ask(Task.OnTables task, List<String> tables, Consumer<Outcome> writer) {
    boolean onCluster = ask.asksCluster();
    Options options = Options.defaults().withZ(Objects.requireNonNullElse(z, 2));
    options = minCount == null ? options : options.withMinCount(minCount);
    options = decimals == null ? options : options.withDecimals(decimals);
    Stream.of(output.file, reportFile).filter(Objects::nonNull).forEach(OutputFile::checkWritable);
    if (chart != null) {
      ChartFile.check(chart);
    }
    Map<String, TableOpener> openers = files.openers(task.source(), tables);
    if (onCluster) {
      ClusterTables.ask(ask, task, openers, options.decimals(), stated(minCount), stated(z))
          .ifPresent(
              asked ->
                  finish(
                      asked.protocol(),
                      asked.outcome(),
                      timed(asked.report()),
                      asked.remarks(),
                      writer));
    } else if (openers.isEmpty()) {
      throw new BadInputException(
          "the query has no tables; add %s=FILE, or --cluster FILE --name NAME to ask data sets"
              .formatted(task.source().tables().stream().findFirst().orElse("NAME")));
    } else {
      runHere(task, openers, options, writer);
    }
  }

  private Supplier<Report> timed(Supplier<Report> report) {
    double computed = elapsed();
    return () -> report.get().seconds("compute", computed);
  }

  private static OptionalInt stated(@Nullable Integer value) {
    return value == null ? OptionalInt.empty() : OptionalInt.of(value);
  }

  private void runHere(
      Task.OnTables task,
      Map<String, TableOpener> openers,
      Options options,
      Consumer<Outcome> writer) {
    try (OwnTables own =
        OwnTables.read(task.source(), task.needs(), openers, Map.of(), options.decimals())) {
      double read = elapsed();
      own.warnings().forEach(Report::warn);
      LocalTables local = new LocalTables(task, own.tables(), options.z(), options.minCount());
      Protocol protocol = local.query().protocol();
      Report.warn(protocol);
      local.warnings().forEach(Report::warn);
      if (ask.explains()) {
        new OutputFlags().write(TableExplanation.ofFiles(local.query()));
        return;
      }
      double planned = elapsed();
      LocalCluster.Run run;
      try (ProgressDisplay display = new ProgressDisplay()) {
        run =
            local.run(
                new Observer() {
                  @Override
                  public void progress(PartyId party, String stage, double fraction) {
                    display.hear(party, stage, fraction);
                  }
                });
      }
      Meter meter = run.meter();
      Report report =
          new Report(protocol)
              .seconds("read", read)
              .seconds("plan", planned - read)
              .seconds("compute", elapsed() - planned)
              .bytes(meter.sourceToWorker(), meter.workerToWorker(), meter.workerToMaster());
      finish(protocol, run.outcome(), () -> report, own.remarks(), writer);
    }
  }

  private void finish(
      Protocol protocol,
      Outcome outcome,
      Supplier<Report> report,
      List<String> remarks,
      Consumer<Outcome> writer) {
    writer.accept(outcome);
    double total = elapsed();
    if (reportFile != null) {
      report.get().seconds("total", total).write(reportFile, outcome);
    }
    System.err.println(
        Report.summary(protocol)
            + ", "
            + BigDecimal.valueOf(Math.round(total * 100), 2)
            + " s"
            + remarks.stream().map(remark -> "; " + remark).collect(Collectors.joining()));
  }

  private double elapsed() {
    return (System.nanoTime() - start) / 1e9;
  }
}
