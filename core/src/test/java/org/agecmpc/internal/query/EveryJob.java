package org.agecmpc.internal.query;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.local.LocalCluster;
import org.agecmpc.internal.local.MatrixInputs;
import org.agecmpc.internal.local.ObservedRound;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Analysis.Kind;

/** One small job of each kind that runs on whole shares. */
enum EveryJob {
  TABLE(stats(Kind.TABLE, Split.COLUMNS).withGroups(List.of("g", "h")), Options.defaults()),
  TABLE_BY_ROWS(stats(Kind.TABLE, Split.ROWS).withGroups(List.of("g")), Options.defaults()),
  TABLE_WITH_GAPS(
      stats(Kind.TABLE, Split.COLUMNS).withGroups(List.of("h")),
      Options.defaults().withMissingDropped()),
  MOMENTS(stats(Kind.COVARIANCE, Split.COLUMNS), Options.defaults().withMissingDropped()),
  MOMENTS_BY_ROWS(stats(Kind.COVARIANCE, Split.ROWS), Options.defaults()),
  WEIGHTED(stats(Kind.COVARIANCE, Split.COLUMNS).withWeights("w"), Options.defaults()),
  KEYS_CHECKED(
      stats(Kind.REGRESS, Split.COLUMNS).withTarget("x"), Options.defaults().withKeyCheck()),
  JOINED(stats(Kind.REGRESS, Split.COLUMNS).withTarget("x"), Options.defaults().withJoin()),
  LOGISTIC(stats(Kind.LOGISTIC, Split.COLUMNS).withTarget("y"), Options.defaults()),
  LOGISTIC_WITH_GAPS(
      stats(Kind.LOGISTIC, Split.COLUMNS).withTarget("y"), Options.defaults().withMissingDropped()),
  LOGISTIC_OF_VERSION_2(
      stats(Kind.LOGISTIC, Split.COLUMNS).withTarget("y").withUncheckedSteps(), Options.defaults()),
  LOGISTIC_BY_ROWS(stats(Kind.LOGISTIC, Split.ROWS).withTarget("y"), Options.defaults()),
  JOINED_LOGISTIC(
      stats(Kind.LOGISTIC, Split.COLUMNS).withTarget("y"), Options.defaults().withJoin()),
  JOINED_PRODUCT("A'*B", Options.defaults().withJoin()),
  STEPS("argmax(round(relu(A - 5), 1) > 2)'*B", Options.defaults()),
  JOINED_STEPS("relu(A - 5)'*B", Options.defaults().withJoin()),
  JOINED_ROWS("[A,B]", Options.defaults().withJoin().withRepeatingInput("B"));

  static final int ROWS = 320;

  @SuppressWarnings("ImmutableEnumChecker") // Never changed.
  private final Task task;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Options options;

  EveryJob(Analysis analysis, Options options) {
    this.task = new Task.Stats(analysis);
    this.options = options;
  }

  EveryJob(String expression, Options options) {
    this.task = new Task.Compute(expression, Map.of());
    this.options = options.withMinCount(1);
  }

  private static Analysis stats(Kind kind, Split split) {
    return Analysis.of(kind, split, 5);
  }

  /** From 1 to the most, and not the same for all jobs. */
  int someZ(int most) {
    return 1 + List.of(values()).indexOf(this) % most;
  }

  /** Gives the job's protocol and a round of it that has not run yet. */
  void with(int z, BiConsumer<WholeShareProtocol, ObservedRound> test) {
    boolean byRows = task instanceof Task.Stats stats && stats.splitsByRows();
    Map<String, Matrix> tables = new TreeMap<>();
    tables.put("A", table(1, "x", "g", "y"));
    tables.put("B", byRows ? table(2, "x", "g", "y") : table(2, "w", "h"));
    Options all =
        options.withZ(z).withCategories(byRows ? new String[] {"g"} : new String[] {"g", "h"});
    try (MatrixInputs inputs = new MatrixInputs(tables, task, all)) {
      Protocol protocol = JobSpec.of(LocalCluster.declare(inputs.tables()), task, all).protocol();
      test.accept(
          (WholeShareProtocol) protocol,
          ObservedRound.of(protocol, List.copyOf(inputs.tables().values())));
    }
  }

  private Matrix table(int seed, String... names) {
    Random random = new Random(seed);
    Object[][] cells = new Object[ROWS][names.length];
    for (Object[] row : cells) {
      Arrays.setAll(
          row,
          column ->
              switch (names[column]) {
                case "g", "h" -> "level " + random.nextInt(3);
                case "y" -> random.nextInt(2);
                default ->
                    options.dropsMissing() && random.nextInt(9) == 0
                        ? null
                        : BigDecimal.valueOf(random.nextInt(1000), 2);
              });
    }
    return Matrix.ofCells(cells)
        .withColumnNames(names)
        .withRowNames(IntStream.range(0, ROWS).mapToObj(row -> "p" + row).toList());
  }
}
