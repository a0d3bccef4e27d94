package org.agecmpc.internal.spark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.internal.exit.ExitCode;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.client.TimeoutOption;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.JobWording;
import org.agecmpc.internal.net.config.PartyOptions;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The jar's main class, for spark-submit. Its exit codes are those of cmpc. */
@Command(
    name = "spark-submit age-cmpc-spark.jar",
    sortOptions = false,
    description = "Share a table that Spark can read with a job's workers.")
public final class SubmitJob implements Runnable {
  @Parameters(index = "0", paramLabel = "JOB", description = "Your copy of the job file.")
  Path jobFile;

  @Parameters(
      index = "1..*",
      paramLabel = "PATH",
      description = "The table's files, if it has any.")
  List<String> paths = new ArrayList<>();

  @Mixin PartyOptions party;

  @Option(
      names = "--send-key",
      description =
          "Send the key to the executors, if Spark encrypts its traffic and its disks (default: they"
              + " read it from the same path).")
  boolean sendKey;

  @Option(names = "--input", description = "Which input this is, if you own several.")
  @Nullable String input;

  @Option(
      names = "--order-by",
      paramLabel = "COLUMN",
      description = "The key column that orders the rows (default: the job's key).")
  @Nullable String orderBy;

  @Option(names = "--format", description = "Spark's name for it (default: ${DEFAULT-VALUE}).")
  String format = "parquet";

  @Option(
      names = "--option",
      paramLabel = "KEY=VALUE",
      description = "An option of Spark's reader.")
  Map<String, String> options = new LinkedHashMap<>();

  @Mixin TimeoutOption timeout;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private SubmitJob() {}

  public static void main(String[] args) {
    int code =
        new CommandLine(new SubmitJob())
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler(
                (failure, line, parsed) -> ExitCode.report(failure, System.err))
            .execute(args);
    // YARN takes any exit from a driver for a failure.
    if (code != 0) {
      System.exit(code);
    }
  }

  @Override
  public void run() {
    JobWording.ALONE.run(this::submit);
  }

  private void submit() {
    JobFile job = JobFile.read(jobFile);
    Identity identity = party.identity();
    ExecutorKey key = sendKey ? ExecutorKey.sent(identity) : ExecutorKey.at(party.keyFile());
    Submission submission = new Submission(identity, key, timeout.limit(), job, input, orderBy);
    TableFiles files = new TableFiles(format, options, paths);
    SparkSession spark = SparkSession.builder().getOrCreate();
    try {
      System.err.println(
          Visible.message(
              submission.run(
                  () -> files.read(spark, submission.firstKey(), submission.typedKeys()))));
    } finally {
      spark.stop();
    }
  }
}
