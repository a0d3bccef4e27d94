package org.agecmpc;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.agecmpc.internal.job.Cautions;
import org.agecmpc.internal.job.FitTask;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.SummaryTask;
import org.agecmpc.internal.job.SurvivalTask;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.job.planning.LocalPlanner;
import org.agecmpc.internal.local.LocalCluster;
import org.agecmpc.internal.local.LocalTables;
import org.agecmpc.internal.local.MatrixInputs;
import org.agecmpc.internal.local.Observer;
import org.agecmpc.internal.message.JavaWording;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.message.Wording;
import org.agecmpc.internal.sql.Answer;
import org.agecmpc.internal.sql.AnswerRows;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Contrasts;
import org.agecmpc.internal.stats.Gram;
import org.agecmpc.internal.stats.Moments;
import org.agecmpc.internal.table.plain.StoredTable;
import org.jspecify.annotations.Nullable;

/**
 * Computes on secret shares, with every party in this process.
 *
 * <pre>{@code
 * Matrix a = Matrix.of(new long[][] {{1, 2}, {3, 4}, {5, 6}});
 * Matrix b = Matrix.of(new long[][] {{7}, {8}, {9}});
 * Result result = Cmpc.multiply(a, b, Options.defaults().withZ(2));
 * System.out.println(result.matrix().get(1, 0)); // 100
 * }</pre>
 *
 * <p>This mode is for trying and measuring: one process sees all the data. Privacy from other
 * people needs separate machines, which {@code org.agecmpc.net} connects.
 *
 * <p>Every method throws {@link BadInputException} for input that is wrong or too large, and {@link
 * RefusedException} for a plan that has no privacy proof, keys that differ, or a join or level
 * under the minimum count.
 */
public final class Cmpc {
  private static final Wording WORDING = new JavaWording();

  private Cmpc() {}

  /** Returns AᵀB with the default options. */
  public static Result multiply(Matrix a, Matrix b) {
    return multiply(a, b, Options.defaults());
  }

  /** Returns AᵀB for two matrices with the same number of rows. */
  public static Result multiply(Matrix a, Matrix b, Options options) {
    if (a.rows() != b.rows() && !options.joins()) {
      throw new BadInputException(
          "A has "
              + a.rows()
              + " rows and B has "
              + b.rows()
              + ", but AᵀB needs the same number; to match rows by their names, use Options.withJoin");
    }
    return compute("A'*B", Map.of("A", a, "B", b), options);
  }

  /**
   * Evaluates an expression such as {@code A'*B + C'*D} over private inputs. Intermediate results
   * stay secret.
   */
  public static Result compute(String expression, Map<String, Matrix> inputs, Options options) {
    return compute(expression, inputs, Map.of(), options);
  }

  /** Evaluates an expression over private inputs and over matrices that every party may know. */
  public static Result compute(
      String expression,
      Map<String, Matrix> inputs,
      Map<String, Matrix> publicInputs,
      Options options) {
    return run(
        new TreeMap<>(inputs), new Task.Compute(expression, publicInputs), options, Result::new);
  }

  /**
   * Computes the joint statistics of several owners' tables. The master learns the number of rows,
   * each column's sum and each pair of columns' sum of products, over all owners together.
   */
  public static Statistics statistics(List<Matrix> owners, Split split, Options options) {
    return statistics(owners, split, "", options);
  }

  /**
   * Computes joint statistics in which each row has a weight. Rows of weight zero are left out, and
   * a negative weight is refused.
   *
   * @param weights a column of any owner, or "" for none
   */
  public static Statistics statistics(
      List<Matrix> owners, Split split, String weights, Options options) {
    Analysis moments = Analysis.of(Analysis.Kind.COVARIANCE, split, options.minCount());
    return analyse(owners, moments.withWeights(weights), options, Moments.class).wordedBy(WORDING);
  }

  /**
   * Computes the count, sums, means and standard deviations for each combination of some columns'
   * levels. The master learns nothing else, and nothing of a cell under {@link
   * Options#withMinCount}.
   *
   * @param by the names of the columns that form the groups, which are read as categories
   */
  public static GroupTable table(
      List<Matrix> owners, Split split, List<String> by, Options options) {
    Analysis groups = Analysis.of(Analysis.Kind.TABLE, split, options.minCount()).withGroups(by);
    String[] categories =
        Stream.concat(options.categories().stream(), by.stream()).toArray(String[]::new);
    return analyse(owners, groups, options.withCategories(categories), GroupTable.class);
  }

  /**
   * Fits a logistic model of a column of zeros and ones on all the others, with an intercept. The
   * master learns the number of rows, and the gradient and the Hessian of each iteration.
   *
   * @throws IncompleteException if the classes are separable, the columns are collinear or the fit
   *     does not converge in 40 iterations
   */
  public static LogisticRegression logistic(
      List<Matrix> owners, Split split, String target, Options options) {
    return logistic(owners, split, target, true, BigDecimal.ZERO, options);
  }

  /**
   * Like {@link #logistic(List, Split, String, Options)}. The ridge λ takes λ/2 times the squares
   * of all coefficients but the intercept from the log-likelihood.
   */
  public static LogisticRegression logistic(
      List<Matrix> owners,
      Split split,
      String target,
      boolean intercept,
      BigDecimal ridge,
      Options options) {
    Analysis model =
        new Analysis(
            Analysis.Kind.LOGISTIC,
            split,
            target,
            intercept,
            ridge,
            "",
            List.of(),
            options.minCount(),
            Analysis.DEFAULT_ITERATIONS);
    return analyse(owners, model, options, LogisticRegression.class);
  }

  /**
   * Answers a query in SQL whose outermost {@code SELECT} aggregates. Each table has an owner of
   * its own. Groups under {@link Options#withMinCount} are left out, and the result's notes say so.
   * Keys that are text match exactly, unless {@link Options#withJoin} says otherwise.
   *
   * @param tables by their names in the query, with {@linkplain Matrix#withColumnNames names for
   *     their columns}
   */
  public static QueryResult query(String sql, Map<String, Matrix> tables, Options options) {
    return new AnswerRows(
        ask(() -> new Task.Query(SqlText.parse(sql)), tables, options, Answer.class));
  }

  /**
   * The same with noise on each count, sum and mean, for trying: bounds and levels are read off the
   * tables, so nothing is private here. Each such column {@code x} gains {@code x low} and {@code x
   * high}, its 95% interval.
   *
   * @param epsilon of the whole query, from 0.001 to 100
   */
  public static QueryResult query(
      String sql, double epsilon, Map<String, Matrix> tables, Options options) {
    return new AnswerRows(
        ask(
            () -> Task.Query.of(sql, Optional.of(String.valueOf(epsilon))),
            tables,
            options,
            Answer.class));
  }

  /**
   * Describes each column of a cohort by groups, as a study's "Table 1".
   *
   * @param from a table's name, or a {@code SELECT} of the columns
   * @param by the column that makes the groups, or null for one group
   */
  public static BaselineTable summary(
      String from, @Nullable String by, Map<String, Matrix> tables, Options options) {
    return ask(
        () -> new SummaryTask(SqlText.source(from), Optional.ofNullable(by)),
        tables,
        options,
        BaselineTable.class);
  }

  /**
   * Estimates survival at some times, by groups, with the log-rank test.
   *
   * @param from a table's name, or a {@code SELECT} with a row for each person
   * @param time the column of the time until the event or the last contact
   * @param status the column that is 1 or true for an event, and else 0 or false
   * @param by the column that makes the groups, or null for one curve
   */
  public static SurvivalCurves survival(
      String from,
      String time,
      String status,
      List<? extends Number> at,
      @Nullable String by,
      Map<String, Matrix> tables,
      Options options) {
    return ask(
        () -> SurvivalTask.of(from, time, status, at, by), tables, options, SurvivalCurves.class);
  }

  /**
   * Fits a linear, logistic, Poisson or Cox model. Rows with a null in a used column are left out.
   *
   * @param tables by their names in the model's SQL
   * @throws IncompleteException if the fit does not exist or does not converge
   */
  public static FittedModel fit(ModelSpec model, Map<String, Matrix> tables, Options options) {
    return ask(() -> FitTask.of(model, options), tables, options, FittedModel.class);
  }

  private static <T> T ask(
      Supplier<Task.OnTables> task, Map<String, Matrix> tables, Options options, Class<T> result) {
    return WORDING.call(
        () -> result.cast(LocalTables.ask(task.get(), tables, options, Cmpc::warn)));
  }

  private static <T> T analyse(
      List<Matrix> owners, Analysis analysis, Options options, Class<T> result) {
    WORDING.run(() -> Gram.requireUsable(analysis.split(), options));
    Map<String, Matrix> inputs = new LinkedHashMap<>();
    for (Matrix owner : owners) {
      inputs.put("owner" + (inputs.size() + 1), owner);
    }
    Contrasts contrasts = new Contrasts(options.references(), options.event().orElse(""));
    Task task = new Task.Stats(analysis.with(contrasts));
    return run(inputs, task, options, (protocol, outcome) -> outcome.as(result));
  }

  private static <T> T run(
      Map<String, Matrix> inputs,
      Task task,
      Options options,
      BiFunction<Protocol, Outcome, T> wrap) {
    return WORDING.call(() -> execute(inputs, task, options, wrap));
  }

  private static <T> T execute(
      Map<String, Matrix> inputs,
      Task task,
      Options options,
      BiFunction<Protocol, Outcome, T> wrap) {
    try (MatrixInputs read = new MatrixInputs(inputs, task, options)) {
      read.warnings().forEach(Cmpc::warn);
      Map<String, StoredTable> tables = read.tables();
      Protocol protocol =
          LocalPlanner.protocol(JobSpec.of(LocalCluster.declare(tables), task, options));
      if (options.minCount() != Options.defaults().minCount()) {
        Cautions.ofStatedMinimum(protocol.job()).forEach(Cmpc::warn);
      }
      return wrap.apply(
          protocol,
          LocalCluster.run(protocol, List.copyOf(tables.values()), Observer.NONE).outcome());
    }
  }

  private static void warn(String warning) {
    System.getLogger("org.agecmpc")
        .log(System.Logger.Level.WARNING, Visible.message(WORDING.apply(warning)));
  }
}
