package org.agecmpc.internal.spark;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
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

  @Option(
      names = "--cluster",
      required = true,
      paramLabel = "FILE",
      description = "The cluster file.")
  Path cluster;

  @Option(names = "--name", required = true, description = "Your name in it.")
  String name;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      description =
          "Your private key, which executors need too (default: keys/NAME.key beside the cluster file).")
  @Nullable Path keyFile;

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

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long the driver or a task may deal with the workers at a time.")
  @Nullable Integer timeout;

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
            .setExecutionExceptionHandler((failure, line, parsed) -> exitCode(failure))
            .execute(args);
    // YARN takes any exit from a driver for a failure.
    if (code != 0) {
      System.exit(code);
    }
  }

  private static int exitCode(Exception failure) throws Exception {
    if (!(failure instanceof CmpcException)) {
      throw failure;
    }
    System.err.println("cmpc: " + failure.getMessage());
    if (failure instanceof RefusedException) {
      return 4;
    }
    return failure instanceof IncompleteException ? 3 : 2;
  }

  @Override
  public void run() {
    JobFile job = JobFile.read(jobFile);
    String column = orderBy != null ? orderBy : job.key();
    if (column == null) {
      throw new BadInputException(
          "a DataFrame's rows have no order, and the job has no key; pass --order-by COLUMN");
    }
    Path file = keyFile != null ? keyFile : Identity.defaultKeyFile(cluster, name);
    Identity identity = Identity.read(Membership.read(cluster), name, file);
    TimeLimit limit =
        timeout == null ? TimeLimit.DEFAULT : TimeLimit.of(Duration.ofSeconds(timeout));
    Submission submission = new Submission(identity, file, limit, job, input);
    SparkSession spark = SparkSession.builder().getOrCreate();
    try {
      System.err.println(submission.run(() -> read(spark), column));
    } finally {
      spark.stop();
    }
  }

  private Dataset<Row> read(SparkSession spark) {
    DataFrameReader reader = spark.read().format(format).options(options);
    return reader.load(paths.toArray(String[]::new));
  }
}
