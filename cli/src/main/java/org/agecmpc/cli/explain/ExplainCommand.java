package org.agecmpc.cli.explain;

import java.nio.file.Path;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc explain}. */
@Command(
    name = "explain",
    sortOptions = false,
    description = {
      "Say in plain words who will learn what from a job, and what it costs.",
      "It needs no key and no data, and reaches no worker. It warns of jobs that are known to give"
          + " an input away, but cannot show that a job is safe."
    })
public final class ExplainCommand implements Runnable {
  @Parameters(paramLabel = "JOB", description = "Your copy of the job file.")
  Path job;

  @Option(
      names = "--cluster",
      required = true,
      paramLabel = "FILE",
      description = "The cluster file.")
  Path cluster;

  @Override
  public void run() {
    Contract contract = Contract.of(JobFile.read(job), Membership.read(cluster));
    contract.protocol().checkAtSource();
    System.out.print(Explanation.of(contract));
  }
}
