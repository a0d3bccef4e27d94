package org.agecmpc.cli.party;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.agecmpc.Matrix;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.cli.output.Report;
import org.agecmpc.cli.output.StatsOutput;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.net.client.Collector;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.stats.Analysis;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cmpc collect}. */
@Command(
    name = "collect",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Wait for a job's inputs, have the workers compute, and write the result.",
      "The workers delete the job once the result is on disk. Until then, collect can run again."
    })
public final class CollectCommand implements Runnable {
  @Mixin JobFlags flags;
  @Mixin OutputFlags output;
  @Mixin StatsOutput results;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Write the plan, times and traffic as JSON.")
  @Nullable Path report;

  @Override
  public void run() {
    Identity identity = flags.party.identity();
    Identity.require(identity.self(), Role.MASTER, "collect");
    JobFile job = JobFile.read(flags.file);
    Contract contract = Contract.of(job, identity.cluster());
    checkOutputs(job.analysis());
    Report.warn(contract.protocol());
    ProgressDisplay display = new ProgressDisplay();
    try (Session session = flags.open(identity, contract, display)) {
      long start = System.nanoTime();
      Collector.Collected outcome;
      try (display) {
        outcome = new Collector(session).collect();
      }
      long collected = System.nanoTime();
      if (job.analysis() == null) {
        output.write(outcome.outcome().as(Matrix.class), false);
      } else {
        results.write(job.spec(), outcome.outcome(), output);
      }
      // The workers hold the only other copy, which they are about to delete.
      output.sync();
      if (report != null) {

        long waiting = outcome.waiting().toNanos();
        new Report(contract.protocol())
            .seconds("wait", waiting / 1e9)
            .seconds("compute", (collected - start - waiting) / 1e9)
            .seconds("write", (System.nanoTime() - collected) / 1e9)
            .bytes(
                contract.protocol().uploadBytes(),
                contract.protocol().exchangedBytes(),
                outcome.bytes())
            .write(report, outcome.outcome());
      }
      List<Failure> unreached = session.forget();
      if (!unreached.isEmpty()) {
        System.err.println(
            "cmpc: warning: these workers may keep their shares until they expire:"
                + Failure.lines(unreached));
      }
      System.err.println(
          Report.summary(contract.protocol(), outcome.outcome())
              + (job.verifies() ? ", verified" : ""));
    }
  }

  private void checkOutputs(@Nullable Analysis analysis) {
    results.check(
        analysis == null ? null : analysis.kind().name().toLowerCase(Locale.ROOT), output);
    if (results.json && output.file != null) {
      OutputFile.checkWritable(output.file);
    } else {
      output.check();
    }
    if (report != null) {
      OutputFile.checkWritable(report);
    }
  }
}
