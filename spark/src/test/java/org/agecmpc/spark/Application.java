package org.agecmpc.spark;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import org.agecmpc.net.Job;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF0;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;

/**
 * An owner's program, for spark-submit. Each line that it reads is SQL, and then perhaps a job file
 * to submit the result to as A, ordered by id. It answers each with "ok" or the exception.
 */
public final class Application {
  private Application() {}

  public static void main(String[] args) throws IOException {
    SparkSource source = SparkSource.of(Path.of(args[0]), "a").withTimeout(Duration.ofMinutes(5));
    SparkSession spark = SparkSession.builder().getOrCreate();
    UDF0<Integer> attempt = () -> TaskContext.get().attemptNumber();
    UDF0<Integer> stage = () -> TaskContext.get().stageId();
    UDF1<Long, Long> hang = Application::hang;
    spark.udf().register("attempt", attempt, DataTypes.IntegerType);
    spark.udf().register("stage", stage, DataTypes.IntegerType);
    spark.udf().register("hang", hang, DataTypes.LongType);
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] fields = line.split("\t", -1);
      try {
        if (fields.length == 1) {
          spark.sql(fields[0]).count();
        } else {
          source.submit(Job.read(Path.of(fields[1])), "A", spark.sql(fields[0]), "id");
        }
        System.out.println("ok");
      } catch (Exception e) {
        e.printStackTrace();
        System.out.println(e.toString().replace('\n', ' '));
      }
    }
    spark.stop();
  }

  /** Ends only when Spark kills the task. */
  private static Long hang(Long value) throws InterruptedException {
    while (!TaskContext.get().isInterrupted()) {
      Thread.sleep(20);
    }
    return value;
  }
}
