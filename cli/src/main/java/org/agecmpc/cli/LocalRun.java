package org.agecmpc.cli;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.code.Planner;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.local.LocalCluster;
import org.agecmpc.internal.local.Meter;
import org.agecmpc.internal.local.Observer;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Sharing;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags and the course of a run on one machine: read, plan, compute, write, report. */
final class LocalRun {
  static final String NOTICE =
      "%nThis runs every party in one process, for trying and measuring. Privacy from other people"
          + " needs separate machines: see worker, submit and collect.%n";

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

  private final Map<String, Double> seconds = new LinkedHashMap<>();
  private final long start = System.nanoTime();
  private long clock = start;
  private @Nullable Code code;

  Options options() {
    Options options = planFlags.options();
    options = tables.checksKeys() ? options.withKeyCheck() : options;
    return decimals == null ? options : options.withDecimals(decimals);
  }

  /** Checks the outputs and the options first, so that a long read is never in vain. */
  Inputs read(Map<String, Inputs.Request> requests) {
    Options options = options();
    requests.values().forEach(request -> TableFlags.requirePlain(request.options()));
    output.check();
    if (reportFile != null) {
      OutputFile.checkWritable(reportFile);
    }
    code = Planner.choose(options);
    lap("plan");
    Inputs inputs = new Inputs(requests, options.decimals());
    lap("read");
    return inputs;
  }

  /** Computes an expression, hands the result to the writer, and sums up on standard error. */
  void run(String expression, Inputs inputs, Map<String, Matrix> known, Consumer<Matrix> writer) {
    Circuit circuit =
        Circuit.of(expression, LocalCluster.declare(inputs.tables()), known, tables.checksKeys())
            .requireNamesInOrder();
    Plan plan = new Plan(circuit, Objects.requireNonNull(code), planFlags.modulus != null);
    Report.warn(plan);
    Observer trace = traceDirectory == null ? Observer.NONE : new Trace(plan, traceDirectory);
    lap("plan");
    LocalCluster.Outcome outcome = compute(plan, inputs, trace);
    Meter meter = outcome.meter();
    seconds.putAll(meter.seconds());
    clock = System.nanoTime();

    writer.accept(outcome.result());
    lap("write");
    seconds.put("total", (clock - start) / 1e9);
    if (reportFile != null) {
      Report report = new Report(plan);
      seconds.forEach(report::seconds);
      report
          .bytes(meter.sourceToWorker(), meter.workerToWorker(), meter.workerToMaster())
          .write(reportFile);
    }
    StringBuilder line = new StringBuilder(Report.summary(plan));
    line.append(tables.checksKeys() ? ", keys agree, " : ", ");
    line.append(BigDecimal.valueOf((clock - start) / 10_000_000, 2)).append(" s");
    for (String remark : List.of(inputs.remarks(), plan.code().remark())) {
      line.append(remark.isEmpty() ? "" : "; ").append(remark);
    }
    System.err.println(line);
  }

  private static LocalCluster.Outcome compute(Plan plan, Inputs inputs, Observer trace) {
    try (ProgressDisplay display = new ProgressDisplay("computing")) {
      Observer observer =
          new Observer() {
            @Override
            public void message(
                PartyId from, PartyId to, Sharing sharing, int prime, int firstRow, Block piece) {
              trace.message(from, to, sharing, prime, firstRow, piece);
            }

            @Override
            public void progress(double fraction) {
              display.update(fraction);
            }
          };
      return LocalCluster.run(plan, List.copyOf(inputs.tables().values()), observer);
    }
  }

  private void lap(String phase) {
    long now = System.nanoTime();
    seconds.put(phase, seconds.getOrDefault(phase, 0.0) + (now - clock) / 1e9);
    clock = now;
  }
}
