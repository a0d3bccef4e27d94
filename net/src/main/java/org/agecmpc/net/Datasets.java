package org.agecmpc.net;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.BaselineTable;
import org.agecmpc.Cmpc;
import org.agecmpc.FittedModel;
import org.agecmpc.GroupTable;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Matrix;
import org.agecmpc.ModelSpec;
import org.agecmpc.Options;
import org.agecmpc.QueryResult;
import org.agecmpc.Split;
import org.agecmpc.Statistics;
import org.agecmpc.SurvivalCurves;
import org.agecmpc.internal.job.FitTask;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.SummaryTask;
import org.agecmpc.internal.job.SurvivalTask;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.local.MatrixTables;
import org.agecmpc.internal.net.client.Asker;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.LedgerLine;
import org.agecmpc.internal.net.client.Ledgers;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.client.TableQuestion;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.WarningLog;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.sql.Answer;
import org.agecmpc.internal.sql.AnswerRows;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Contrasts;
import org.agecmpc.internal.stats.Moments;
import org.jspecify.annotations.Nullable;

/**
 * A cluster's data sets, as one party deals with them. Immutable and thread-safe.
 *
 * <pre>{@code
 * Datasets datasets = cluster.party("analyst").datasets();
 * List<Input> inputs =
 *     List.of(Input.dataset("hospital").withKey("id"), Input.dataset("insurer").withKey("id"));
 * Regression fit =
 *     datasets.statistics(inputs, Split.COLUMNS, "", Options.defaults()).regress("claims");
 * }</pre>
 *
 * <p>A query gives what the method of its name in {@link org.agecmpc.Cmpc} gives on the pooled
 * rows. Of the options it reads the categories, references, event, missing cells, repeating input,
 * check of keys and minimum count. All others were settled when the data sets were published.
 *
 * <p>A query throws a {@link org.agecmpc.RefusedException} if a policy forbids it, or once it has
 * been filed for approval. The same call runs after that approval.
 */
public final class Datasets {
  private static final System.Logger LOG = System.getLogger("org.agecmpc.net");

  private final Identity identity;
  private final TimeLimit limit;
  private final boolean waits;
  private final Consumer<DatasetInfo> listener;

  Datasets(Identity identity, TimeLimit limit) {
    this(identity, limit, false, used -> {});
  }

  private Datasets(
      Identity identity, TimeLimit limit, boolean waits, Consumer<DatasetInfo> listener) {
    this.listener = listener;
    this.identity = identity;
    this.limit = limit;
    this.waits = waits;
  }

  /** Returns the same with queries that wait for their approval, up to the party's time-out. */
  public Datasets waiting() {
    return new Datasets(identity, limit, true, listener);
  }

  /**
   * Returns the same with queries that say whose rows they have used. Before one returns its
   * result, it gives the listener the part of each data set that is behind it, on the caller's
   * thread.
   */
  public Datasets reporting(Consumer<DatasetInfo> listener) {
    return new Datasets(identity, limit, waits, listener);
  }

  /** Returns those that have rows, by name. */
  public List<DatasetInfo> list() {
    return with(
        clerk -> {
          Ledgers ledgers = clerk.read(List.of(), false);
          return ledgers.datasets().stream()
              .map(one -> new DatasetInfo(one, ledgers.balance(one)))
              .toList();
        });
  }

  /** Has the workers delete this source's rows of a data set, and all that was made from them. */
  public void withdraw(String dataset) {
    String name = DatasetFile.checkName(dataset);
    String remark =
        with(
            clerk -> {
              Publisher publisher = new Publisher(clerk);
              return publisher.withdraw(name) ? publisher.remarkOn(name) : "";
            });
    if (!remark.isEmpty()) {
      LOG.log(System.Logger.Level.INFO, "@" + name + ": " + remark);
    }
  }

  /** Returns the queries that await this source's approval, or this master's that have not run. */
  public List<QueryInfo> requests() {
    return with(
        clerk -> {
          List<Requests.Open> open = new Requests(clerk).open();
          return open.stream()
              .map(one -> new QueryInfo(LedgerLine.of(one.request(), open)))
              .toList();
        });
  }

  /** Lets some queries use this source's rows as they are now. */
  public void approve(String... ids) {
    with(clerk -> new Requests(clerk).decide(List.of(ids), true));
  }

  /** Refuses some queries, also ones that this source has approved. */
  public void deny(String... ids) {
    with(clerk -> new Requests(clerk).decide(List.of(ids), false));
  }

  /** Returns every query of one of this source's data sets, oldest first. A master gets its own. */
  public List<QueryInfo> ledger(String dataset) {
    return with(
        clerk ->
            new Requests(clerk)
                .lines(DatasetFile.checkName(dataset)).stream().map(QueryInfo::new).toList());
  }

  /**
   * Computes covariances, correlations and linear fits.
   *
   * @param weights a column of any input, or "" for none
   */
  public Statistics statistics(List<Input> inputs, Split split, String weights, Options options) {
    Analysis moments = Analysis.of(Analysis.Kind.COVARIANCE, split, 1).withWeights(weights);
    return analyse(inputs, moments, options).as(Moments.class).wordedBy(Asking.WORDING);
  }

  /** Computes the count, sums, means and standard deviations for each combination of levels. */
  public GroupTable table(List<Input> inputs, Split split, List<String> by, Options options) {
    return analyse(inputs, Analysis.of(Analysis.Kind.TABLE, split, 1).withGroups(by), options)
        .as(GroupTable.class);
  }

  /** Fits a logistic model of a yes/no column on all the others. */
  public LogisticRegression logistic(
      List<Input> inputs,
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
            1,
            Analysis.DEFAULT_ITERATIONS);
    return analyse(inputs, model, options).as(LogisticRegression.class);
  }

  /**
   * Evaluates an expression such as {@code A'*B}, over inputs by their names in it. The options'
   * decimals round the tables of the caller's own.
   */
  public Matrix compute(String expression, Map<String, Input> inputs, Options options) {
    return ask(new TreeMap<>(inputs), new Task.Compute(expression, Map.of()), options)
        .as(Matrix.class);
  }

  /** Answers a query in SQL on the data sets that it names. */
  public QueryResult query(String sql, Options options) {
    return query(sql, Map.of(), options);
  }

  /**
   * Answers a query in SQL that also reads tables of the analyst's own, which needs approval.
   *
   * @param own by their names in the query
   */
  public QueryResult query(String sql, Map<String, Matrix> own, Options options) {
    return new AnswerRows(
        askTables(new Task.Query(SqlText.parse(sql)), own, options).as(Answer.class));
  }

  /**
   * Answers a query in SQL with noise on each count, sum and mean, and spends ε of its owners'
   * budgets, unless it was answered before. Each such column {@code x} gains {@code x low} and
   * {@code x high}, its 95% interval.
   *
   * @param epsilon of the whole query, from 0.001 to 100
   */
  public QueryResult query(String sql, double epsilon, Options options) {
    return new AnswerRows(
        askTables(Task.Query.of(sql, Optional.of(String.valueOf(epsilon))), Map.of(), options)
            .as(Answer.class));
  }

  /**
   * As {@link Cmpc#summary}, on the data sets that the source names.
   *
   * @param own any tables of the analyst's own, which need approval
   */
  public BaselineTable summary(
      String from, @Nullable String by, Map<String, Matrix> own, Options options) {
    return askTables(new SummaryTask(SqlText.source(from), Optional.ofNullable(by)), own, options)
        .as(BaselineTable.class);
  }

  /**
   * As {@link Cmpc#survival}, on the data sets that the source names.
   *
   * @param own any tables of the analyst's own, which need approval
   */
  public SurvivalCurves survival(
      String from,
      String time,
      String status,
      List<? extends Number> at,
      @Nullable String by,
      Map<String, Matrix> own,
      Options options) {
    return askTables(SurvivalTask.of(from, time, status, at, by), own, options)
        .as(SurvivalCurves.class);
  }

  /** Fits a model on the data sets that its SQL names. */
  public FittedModel fit(ModelSpec model, Options options) {
    return fit(model, Map.of(), options);
  }

  /** Fits a model that also reads tables of the analyst's own, which needs approval. */
  public FittedModel fit(ModelSpec model, Map<String, Matrix> own, Options options) {
    return askTables(FitTask.of(model, options), own, options).as(FittedModel.class);
  }

  private Outcome askTables(Task.OnTables task, Map<String, Matrix> own, Options options) {
    WarningLog log = new WarningLog(LOG);
    return with(
        clerk -> {
          try (TableQuestion question =
              TableQuestion.of(
                  clerk,
                  task,
                  MatrixTables.of(own, options),
                  options.decimals(),
                  Asking.statedMinimum(options))) {
            Asker.Answer answer = question.asker().ask(waits);
            Stream.of(
                    question.own().warnings(),
                    answer.query().lowered().warnings(),
                    answer.query().turnouts(),
                    question.raisedMinimum(answer.query()).stream().toList())
                .flatMap(List::stream)
                .map(Asking.WORDING::apply)
                .forEach(log::note);
            return answer.collected().outcome();
          }
        });
  }

  private Outcome analyse(List<Input> inputs, Analysis analysis, Options options) {
    Map<String, Input> named = new LinkedHashMap<>();
    for (Input input : inputs) {
      named.put(
          named.containsKey(input.name) ? input.name + (named.size() + 1) : input.name, input);
    }
    Contrasts contrasts = new Contrasts(options.references(), options.event().orElse(""));
    return ask(named, new Task.Stats(analysis.with(contrasts)), options);
  }

  private Outcome ask(Map<String, Input> inputs, Task task, Options options) {
    return with(
        clerk ->
            new Asking(clerk, new WarningLog(LOG), task, options).ask(inputs, waits, listener));
  }

  private <T> T with(Function<Clerk, T> action) {
    try (Clerk clerk = new Clerk(identity, limit, new WarningLog(LOG))) {
      return Asking.WORDING.call(() -> action.apply(clerk));
    }
  }
}
