package org.agecmpc.spark;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.internal.spark.TableFiles;
import org.agecmpc.net.Job;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.types.DataTypes;

/**
 * An owner's program, for spark-submit. Each line that it reads is SQL, and then perhaps a job file
 * to submit the result to as A, ordered by id. It answers each with "ok" or the exception and its
 * causes.
 */
public final class Application {
  /** Starts a query for which the driver is to send the key. */
  static final String SEND_KEY = "/* send the key */";

  /** Starts a query for which {@link LostTasks} is to act. */
  static final String LOSE_TASKS = "/* lose tasks */";

  /** Starts a query whose key the job names. */
  static final String BY_JOB = "/* by the job's key */";

  /** Marks a query whose rows are published, under a data set's file in place of the job's. */
  static final String PUBLISH = "/* publish */";

  private Application() {}

  public static void main(String[] args) throws IOException {
    SparkSource source = SparkSource.of(Path.of(args[0]), "a").withTimeout(Duration.ofMinutes(5));
    SparkSession spark = SparkSession.builder().getOrCreate();
    UDF0<Integer> stage = () -> TaskContext.get().stageId();
    spark.udf().register("stage", stage, DataTypes.IntegerType);
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] fields = line.split("\t", -1);
      spark.sparkContext().setLocalProperty(LostTasks.PROPERTY, "" + line.startsWith(LOSE_TASKS));
      try {
        if (fields.length == 1) {
          spark.sql(fields[0]).count();
        } else if (fields[0].contains(PUBLISH)) {
          source.publish(Path.of(fields[1]), table(spark, fields[0]), null);
        } else {
          SparkSource sender =
              fields[0].startsWith(SEND_KEY) ? source.withKeySentToExecutors() : source;
          Job job = Job.read(Path.of(fields[1]));
          if (fields[0].startsWith(BY_JOB)) {
            sender.submit(job, "A", table(spark, fields[0]));
          } else {
            sender.submit(job, "A", table(spark, fields[0]), "id");
          }
        }
        System.out.println("ok");
      } catch (Exception e) {
        e.printStackTrace();
        Stream<Throwable> chain = Stream.iterate(e, Objects::nonNull, Throwable::getCause);
        System.out.println(
            chain.map(Throwable::toString).collect(Collectors.joining(" ")).replace('\n', ' '));
      }
    }
    spark.stop();
  }

  /** A file in place of a query is read as the jar's own job reads it. */
  private static Dataset<Row> table(SparkSession spark, String query) {
    if (!query.startsWith("file:")) {
      return spark.sql(query);
    }
    String format = query.substring(query.lastIndexOf('.') + 1);
    return new TableFiles(format, Map.of(), List.of(query)).read(spark, "id", List.of("id"));
  }
}
