package org.agecmpc.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Times a table and one of ten times its rows, on the same executors. Spark's start-up and a first
 * run are left out, since they would flatter the ratio. Only scripts/spark-scaling runs this.
 */
class Scaling {
  private static final int ROWS = Integer.getInteger("scaling.rows", 500_000);
  private static final int RUNS = Integer.getInteger("scaling.runs", 3);

  /** In seconds. The whole job adds the other source and the master to Spark's submit. */
  private record Times(double submit, double wholeJob) {}

  @Test
  void tenTimesTheRows(@TempDir Path directory) throws Exception {
    try (Processes processes = new Processes(directory)) {
      Parties parties = new Parties(processes, directory);
      SparkCluster spark = new SparkCluster(processes, directory.resolve("spark"));
      Owner owner = new Owner(processes, spark, parties.cluster);
      parties.awaitWorkers();
      LargeTables small = new LargeTables(owner, parties, directory, ROWS);
      LargeTables large = new LargeTables(owner, parties, directory, 10 * ROWS);
      List<ProcessHandle> executors = spark.executors();
      time(owner, large);
      List<Times> ofSmall = new ArrayList<>();
      List<Times> ofLarge = new ArrayList<>();
      for (int run = 0; run < RUNS; run++) {
        ofSmall.add(time(owner, small));
        ofLarge.add(time(owner, large));
      }
      assertThat(executors).as("the executors").hasSize(2).allMatch(ProcessHandle::isAlive);
      System.out.printf(
          "%s columns, two executors of one core and %s, medians of %s, all results exact%n",
          LargeTables.COLUMNS, SparkCluster.EXECUTOR_MEMORY, RUNS);
      System.out.printf("%-12s %,11d rows %,11d rows %7s%n", "", small.rows, large.rows, "ratio");
      compare("Spark submit", median(ofSmall, Times::submit), median(ofLarge, Times::submit));
      compare("whole job", median(ofSmall, Times::wholeJob), median(ofLarge, Times::wholeJob));
    }
  }

  private static Times time(Owner owner, LargeTables tables) throws Exception {
    Path job = tables.newJob();
    long start = System.nanoTime();
    assertThat(owner.submit(job, tables.queryOfA())).isEqualTo("ok");
    long submitted = System.nanoTime();
    tables.finishAndAssertExact(job);
    return new Times((submitted - start) / 1e9, (System.nanoTime() - start) / 1e9);
  }

  private static double median(List<Times> runs, ToDoubleFunction<Times> part) {
    double[] sorted = runs.stream().mapToDouble(part).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static void compare(String what, double small, double large) {
    System.out.printf("%-12s %14.1f s %14.1f s %7.1f%n", what, small, large, large / small);
  }
}
