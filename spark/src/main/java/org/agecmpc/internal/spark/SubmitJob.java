package org.agecmpc.internal.spark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.exit.ExitCode;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.client.TimeoutOption;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.JobWording;
import org.agecmpc.internal.net.config.PartyOptions;
import org.agecmpc.internal.net.config.PublishCautions;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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
  @Parameters(
      index = "0",
      paramLabel = "JOB",
      description = "Your copy of the job file or, with --publish, a data set's file.")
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

  @Option(names = "--publish", description = "Publish the table as your rows of a data set.")
  boolean publish;

  @Option(
      names = "--append",
      description = "With --publish: add to the rows that you have published.")
  boolean append;

  @Option(names = "--input", description = "Which input this is, if you own several.")
  @Nullable String input;

  @Option(
      names = "--order-by",
      paramLabel = "COLUMN",
      description =
          "The key column that orders the rows (default: the job's key, or the data set's first).")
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
    if (publish ? input != null : append) {
      throw new BadInputException(
          "--append goes with --publish, and --input with a job; leave one out");
    }
    JobWording.ALONE.run(publish ? this::publish : this::submit);
  }

  private void submit() {
    JobFile job = JobFile.read(jobFile);
    Identity identity = party.identity();
    Submission submission =
        new Submission(identity, key(identity), timeout.limit(), job, input, orderBy);
    share(submission::run, submission.firstKey(), submission.typedKeys());
  }

  private void publish() {
    DatasetFile file = DatasetFile.read(jobFile);
    Identity identity = party.identity();
    Publishing publishing =
        new Publishing(identity, key(identity), timeout.limit(), file, orderBy, append);
    System.err.println(Visible.message("cmpc: " + PublishCautions.whatIsPublic(file)));
    // A column that only orders the rows keeps its type, so that 9 sorts before 10.
    List<String> typed =
        Stream.ofNullable(orderBy)
            .filter(
                name ->
                    file.schema().columns().stream()
                        .noneMatch(column -> column.name().equalsIgnoreCase(name)))
            .toList();
    share(publishing::run, publishing.firstKey(), typed);
  }

  private ExecutorKey key(Identity identity) {
    return sendKey ? ExecutorKey.sent(identity) : ExecutorKey.at(party.keyFile());
  }

  private void share(
      Function<Supplier<Dataset<Row>>, String> run, String firstKey, List<String> typedKeys) {
    TableFiles files = new TableFiles(format, options, paths);
    SparkSession spark = SparkSession.builder().getOrCreate();
    try {
      System.err.println(Visible.message(run.apply(() -> files.read(spark, firstKey, typedKeys))));
    } finally {
      spark.stop();
    }
  }
}
