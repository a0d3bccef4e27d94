package org.agecmpc.cli.party;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.agecmpc.CmpcException;
import org.agecmpc.Matrix;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.cli.output.Report;
import org.agecmpc.cli.output.StatsOutput;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.net.client.Handover;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.ReadingCautions;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.results.Finding;
import org.agecmpc.internal.net.results.KeptResults;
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
      "All that the master learns is kept on its disk, and the workers then delete the job."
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

  @Option(
      names = "--kept",
      description = "Write what the last collect of this job kept, and ask no worker.")
  boolean again;

  @Option(
      names = "--keep-in",
      paramLabel = "DIR",
      description = "Where results are kept (default: NAME.results beside your key).")
  @Nullable Path keepIn;

  @Override
  public void run() {
    Identity identity = flags.party.identity();
    Identity.require(identity.self(), Role.MASTER, "collect");
    JobFile job = JobFile.read(flags.file);
    Contract contract = Contract.of(job, identity.cluster());
    contract.requireMaster(identity.self());
    checkOutputs(job.analysis());
    Report.warn(contract.protocol());
    ReadingCautions.of(contract.job()).forEach(Report::warn);
    ReadingCautions.of(job).forEach(Report::warn);
    KeptResults kept =
        keepIn != null
            ? KeptResults.in(keepIn)
            : KeptResults.beside(flags.party.keyFile(), flags.party.name);
    if (again) {
      deliver(contract, kept.read(contract, CollectCommand::say), kept);
    } else {
      collect(identity, contract, kept);
    }
  }

  private void collect(Identity identity, Contract contract, KeptResults kept) {
    Finding finding;
    ProgressDisplay display = new ProgressDisplay();
    try (Session session = flags.open(identity, contract, display)) {
      Handover handover = new Handover(session, kept);
      if (handover.isOwed()) {
        say("warning: this job was already collected, but its result was not written");
        finding = kept.read(contract, CollectCommand::say);
      } else {
        try (display) {
          finding = handover.collect();
        }
        if (!handover.keep(finding, true)) {
          writeOnlyCopy(contract, finding, handover);
          return;
        }
        handover.deleteAtWorkers();
      }
    }
    deliver(contract, finding, kept);
  }

  /** Writes a result that is kept. */
  private void deliver(Contract contract, Finding finding, KeptResults kept) {
    try {
      write(contract, finding);
    } catch (CmpcException failure) {
      if (isOfTheOutput(contract, failure)) {
        say("the result is kept, and " + KeptResults.HOW + " writes it");
      } else {
        kept.settle(contract.job(), CollectCommand::say);
      }
      throw failure;
    }
    kept.settle(contract.job(), CollectCommand::say);
  }

  /**
   * With nowhere to keep a result, the workers hold the job until another output would not help.
   */
  private void writeOnlyCopy(Contract contract, Finding finding, Handover handover) {
    try {
      write(contract, finding);
    } catch (CmpcException failure) {
      if (!isOfTheOutput(contract, failure)) {
        handover.deleteAtWorkers();
      }
      throw failure;
    }
    handover.deleteAtWorkers();
  }

  /** Whether another output would do. Statistics also fail for what they hold, as if collinear. */
  private static boolean isOfTheOutput(Contract contract, CmpcException failure) {
    return contract.job().analysis() == null || failure.getCause() instanceof IOException;
  }

  private void write(Contract contract, Finding finding) {
    long start = System.nanoTime();
    JobFile job = contract.job();
    if (job.analysis() == null) {
      output.write(finding.outcome().as(Matrix.class), false);
    } else {
      results.write(job.spec(), finding.outcome(), output);
    }
    output.sync();
    if (report != null) {
      Protocol protocol = finding.contract().protocol();
      new Report(protocol)
          .seconds("wait", finding.waiting().toNanos() / 1e9)
          .seconds("compute", finding.computing().toNanos() / 1e9)
          .seconds("write", (System.nanoTime() - start) / 1e9)
          .bytes(
              protocol.uploadBytes(), protocol.exchangedBytes(finding.outcome()), finding.bytes())
          .write(report, finding.outcome());
    }
    System.err.println(
        Report.summary(finding.contract().protocol(), finding.outcome())
            + (contract.job().verifiesBySpares() ? ", verified" : ""));
  }

  private static void say(String line) {
    System.err.println("cmpc: " + line);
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
