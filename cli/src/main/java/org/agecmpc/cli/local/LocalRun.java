package org.agecmpc.cli.local;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.cli.ask.AskFlags;
import org.agecmpc.cli.ask.DatasetRun;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.cli.input.ReadWarnings;
import org.agecmpc.cli.input.TableFlags;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.cli.output.Report;
import org.agecmpc.cli.planning.PlanFlags;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.job.Cautions;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.job.planning.LocalPlanner;
import org.agecmpc.internal.local.LocalCluster;
import org.agecmpc.internal.local.Meter;
import org.agecmpc.internal.local.Observer;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.plain.StoredTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags and the course of a run on one machine: read, plan, compute, write, report. */
final class LocalRun {
  static final String NOTICE =
      "%nThis runs every party in one process, for trying and measuring. Privacy from other people"
          + " needs separate machines: with --cluster and --name, an input @NAME is a published data set,"
          + " and a file is your own private table for that query.%n";

  @Mixin PlanFlags planFlags;
  @Mixin TableFlags tables;
  @Mixin OutputFlags output;

  @Option(names = "--decimals", paramLabel = "D", description = "Round the inputs to D decimals.")
  @Nullable Integer decimals;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the plan, times and traffic as JSON.")
  @Nullable Path reportFile;

  @Option(
      names = "--trace",
      paramLabel = "DIR",
      description = "Write the first shares that each worker saw.")
  @Nullable Path traceDirectory;

  @Option(
      names = "--min-count",
      paramLabel = "K",
      description = "The fewest rows that a join, a level or a table's cell may have (default: 5).")
  @Nullable Integer minCount;

  @Option(
      names = "--verify",
      description = "Check the result by secret checksums, which any Z workers cannot forge.")
  boolean verify;

  @Mixin AskFlags ask;

  private final Map<String, Double> seconds = new LinkedHashMap<>();

  /** Whether the result is JSON, which any file may hold. */
  boolean writesJson;

  private final long start = System.nanoTime();
  private long clock = start;
  private @Nullable Code code;

  Options options() {
    Options options = planFlags.options();
    options = minCount == null ? options : options.withMinCount(minCount);
    options = tables.joins() ? options.withJoin() : options;
    options = tables.checksKeys() ? options.withKeyCheck() : options;
    options = verify ? options.withVerification() : options;
    return decimals == null ? options : options.withDecimals(decimals);
  }

  /** Whether the command is for a cluster's workers, given all its inputs. Call it first. */
  boolean asksCluster(List<String> inputs) {
    boolean asks = ask.asksCluster(inputs);
    if (asks) {
      tables.read.askAmong(inputs);
    }
    return asks;
  }

  /** Looks up the data sets, and reads the asker's own tables. */
  DatasetRun lookUp(Map<String, Inputs.Request> requests) {
    return lookUp(requests, false);
  }

  private DatasetRun lookUp(Map<String, Inputs.Request> requests, boolean matrices) {
    if (traceDirectory != null) {
      throw new BadInputException("the shares of data sets stay at the workers; leave out --trace");
    }
    if (verify) {
      throw new BadInputException(
          "checksums come from owners, who take no part in a query on data sets; leave out --verify");
    }
    checkOutputs();
    OptionalInt stated = minCount == null ? OptionalInt.empty() : OptionalInt.of(minCount);
    return new DatasetRun(
        ask,
        new DatasetRun.Choices(
            planFlags, tables, options().decimals(), stated, reportFile, matrices),
        requests);
  }

  private void checkOutputs() {
    if (writesJson && output.file != null) {
      OutputFile.checkWritable(output.file);
    } else {
      output.check();
    }
    if (reportFile != null) {
      OutputFile.checkWritable(reportFile);
    }
  }

  /** Checks the outputs and the options first, so that a long read is never in vain. */
  Inputs read(Map<String, Inputs.Request> requests) {
    Options options = options();
    checkOutputs();
    code = Planner.choose(options);
    lap("plan");
    Inputs inputs = new Inputs(requests, options.decimals());
    lap("read");
    return inputs;
  }

  /** Runs a task, hands the outcome to the writer, and sums up on standard error. */
  void run(Task task, Inputs inputs, BiConsumer<JobSpec, Outcome> writer) {
    Protocol protocol = protocol(task, inputs);
    Plan plan = protocol.plan();
    Report.warn(protocol);
    if (minCount != null) {
      Cautions.ofStatedMinimum(protocol.job()).forEach(Report::warn);
    }
    if (inputs.tables().values().stream()
        .anyMatch(one -> Cautions.fillsAJoin(one.roles().rules()))) {
      Report.warn(Cautions.ZEROS_IN_A_JOIN);
    }
    Observer trace = traceDirectory == null ? Observer.NONE : new Trace(plan, traceDirectory);
    lap("plan");
    LocalCluster.Run run = compute(protocol, inputs, trace);
    Meter meter = run.meter();
    seconds.putAll(meter.seconds());
    clock = System.nanoTime();

    writer.accept(protocol.job(), run.outcome());
    lap("write");
    seconds.put("total", (clock - start) / 1e9);
    if (reportFile != null) {
      Report report = new Report(protocol);
      seconds.forEach(report::seconds);
      report
          .bytes(meter.sourceToWorker(), meter.workerToWorker(), meter.workerToMaster())
          .write(reportFile, run.outcome());
    }
    StringBuilder line = new StringBuilder(Report.summary(protocol, run.outcome())).append(", ");
    line.append(BigDecimal.valueOf((clock - start) / 10_000_000, 2)).append(" s");
    for (String remark : List.of(inputs.remarks(), plan.code().remark())) {
      line.append(remark.isEmpty() ? "" : "; ").append(remark);
    }
    System.err.println(line);
  }

  /** Computes an expression, and writes its result. */
  void run(String expression, Inputs inputs, Map<String, Matrix> known) {
    ReadWarnings.pairedByPosition(inputs.headers());
    run(new Task.Compute(expression, known), inputs, this::writeMatrix);
  }

  /** The same on data sets. */
  void ask(String expression, Map<String, Inputs.Request> requests, Map<String, Matrix> known) {
    try (DatasetRun run = lookUp(requests, true)) {
      ReadWarnings.pairedByPosition(run.headers());
      run.ask(new Task.Compute(expression, known), this::writeMatrix);
    }
  }

  private void writeMatrix(JobSpec job, Outcome outcome) {
    output.write(outcome.as(Matrix.class), false);
  }

  private Protocol protocol(Task task, Inputs inputs) {
    Options options = options();
    for (Map.Entry<String, StoredTable> input : inputs.tables().entrySet()) {
      boolean repeats = input.getValue().roles().rules().repeats();
      options = repeats ? options.withRepeatingInput(input.getKey()) : options;
    }
    JobSpec job = JobSpec.of(LocalCluster.declare(inputs.tables()), task, options);
    if (job.needsWholeShares()) {
      planFlags.requireWholeShares(job);
      return job.protocol();
    }
    Protocol protocol = LocalPlanner.protocol(job, Objects.requireNonNull(code));
    // A trace is of the workers' product, so they get one even where the owners could do without.
    return traceDirectory != null && protocol.plan().steps().isEmpty()
        ? LocalPlanner.protocol(job.with(Economy.OWN_COLUMNS), code)
        : protocol;
  }

  private static LocalCluster.Run compute(Protocol protocol, Inputs inputs, Observer trace) {
    try (ProgressDisplay display = new ProgressDisplay()) {
      Observer observer =
          new Observer() {
            @Override
            public void operands(
                int worker, Step step, Prime prime, int firstRow, Block left, Block right) {
              trace.operands(worker, step, prime, firstRow, left, right);
            }

            @Override
            public void progress(PartyId party, String stage, double fraction) {
              display.hear(party, stage, fraction);
            }
          };
      return LocalCluster.run(protocol, List.copyOf(inputs.tables().values()), observer);
    }
  }

  private void lap(String phase) {
    long now = System.nanoTime();
    seconds.put(phase, seconds.getOrDefault(phase, 0.0) + (now - clock) / 1e9);
    clock = now;
  }
}
