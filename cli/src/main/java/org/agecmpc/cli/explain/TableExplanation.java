package org.agecmpc.cli.explain;

import static org.agecmpc.cli.explain.JobFacts.count;
import static org.agecmpc.cli.explain.JobFacts.list;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.job.FitTask;
import org.agecmpc.internal.job.Minimums;
import org.agecmpc.internal.job.SummaryTask;
import org.agecmpc.internal.job.TableQuery;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.query.Cost;
import org.agecmpc.internal.sql.Catalog;
import org.agecmpc.internal.sql.TableRead;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;

/** What a task in SQL reads, and its {@link Leakage}, in plain words. */
public final class TableExplanation {
  static final String ONE_PERSON =
      "The minimum holds for each figure alone. One person's value can still come out: of two figures that differ in that person, of a factor or a union's part that is 0 for all others, of a quantile that constants move to an end, or of whether a figure is hidden.";

  private final TableQuery query;
  private final Task.OnTables task;
  private final Leakage leakage;
  private final IntFunction<String> owner;

  /** Takes the start of a sentence on each table. */
  TableExplanation(TableQuery query, IntFunction<String> owner) {
    this.query = query;
    this.task = (Task.OnTables) query.protocol().job().task();
    this.leakage = query.protocol().leakage();
    this.owner = owner;
  }

  /** For a run on one machine, as if each file had an owner of its own. */
  public static String ofFiles(TableQuery query) {
    TableExplanation explanation =
        new TableExplanation(
            query, table -> "One owner brings " + query.catalog().tables().get(table).name());
    Sections text = new Sections();
    explanation.addTo(text);
    text.add(
        "Rules",
        List.of(
            minimum(query.minimums()),
            ONE_PERSON,
            "Here every party runs in one process, which sees all the data. Privacy from other people needs a cluster."));
    Cost cost = query.protocol().cost();
    long tags = query.costOfJoin().map(Cost::betweenWorkers).orElse(0L);
    text.add(
        "Cost",
        List.of(
            "The %s send each other up to %s%s, and the master up to %s."
                .formatted(
                    count(query.protocol().plan().code().workers(), "worker"),
                    ByteCount.of(cost.betweenWorkers() + tags),
                    tags == 0 ? "" : ", of which " + ByteCount.of(tags) + " match keys",
                    ByteCount.of(cost.withMaster()))));
    return Visible.line(QueryLine.of(TableCommand.of(explanation.task))) + "\n\n" + text;
  }

  static String minimum(Minimums minimums) {
    return minimums.keys() == 1
        ? "The minimum count is 1, so a result may be one person's values."
        : "The minimum count is " + minimums.keys() + " people.";
  }

  void addTo(Sections text) {
    List<String> subject = new ArrayList<>(List.of("It computes " + task.subject() + "."));
    IntStream.range(0, query.catalog().tables().size()).mapToObj(this::table).forEach(subject::add);
    text.add("What is asked", subject);
    if (!query.noise().isEmpty()) {
      text.add("The noise", query.noise());
    }
    List<String> master = new ArrayList<>();
    leakage.toMaster().forEach((fact, values) -> master.addAll(toMaster(fact, values)));
    if (task instanceof Task.Query) {
      master.add(
          "It applies HAVING, ORDER BY, LIMIT and all arithmetic on aggregates itself. So it also learns the groups that those leave out, and both parts of a ratio.");
    }
    if (task instanceof SummaryTask && query.minimums().keys() > 1) {
      master.add(
          "A column's small counts are hidden with enough of its others that none follows from the group's size. Where that hides how many values are missing, it gets means and quartiles only rounded, though values in coarse steps can still show that number. Another query, two columns of which one follows from the other, or the sums of a number with three values far apart can still give a small count.");
    }
    text.add("The analyst, as the master, learns", master);
    List<String> workers = new ArrayList<>();
    leakage.toWorkers().keySet().forEach(fact -> workers.addAll(toWorkers(fact)));
    int z = query.protocol().job().options().z();
    workers.add(
        "%s about the tables or the result, not even how many rows pass a condition, while no %s of them pool what they hold."
            .formatted(
                workers.isEmpty()
                    ? "Beyond the query, the schemas and the numbers of rows, nothing"
                    : "Nothing else",
                z + 1));
    text.add(
        "The workers learn",
        z == 0
            ? List.of("Assume every table, and its keys: with z = 0 the shares are not masked.")
            : workers);
  }

  private String table(int at) {
    Catalog.Table table = query.catalog().tables().get(at);
    DatasetSchema schema = table.schema();
    Schema layout = schema.schema();
    List<TableRead> reads = query.reads().stream().filter(read -> read.table() == at).toList();
    Set<Integer> cells =
        reads.stream().flatMap(read -> read.columns().stream()).collect(Collectors.toSet());
    List<String> parts = new ArrayList<>();
    for (int column = 0; column < schema.columns().size(); column++) {
      Attribute attribute = layout.get(column);
      if (Arrays.stream(layout.values(column)).anyMatch(cells::contains)) {
        parts.add(Texts.quote(attribute.name()));
      } else if (layout.validity(column).stream().anyMatch(cells::contains)) {
        parts.add("the nulls of " + Texts.quote(attribute.name()));
      }
    }
    reads.stream()
        .flatMap(read -> read.keys().stream())
        .distinct()
        .forEach(key -> parts.add("the key " + key(schema, key)));
    return "%s, of %s%s. The query reads %s. %s"
        .formatted(
            owner.apply(at),
            schema.padded() ? "at most " : "",
            count(table.rows(), "row"),
            parts.isEmpty() ? "none of its columns" : list(parts),
            schema.rowsPerPerson() == 1
                ? "Each row is a person."
                : "Each value of %s is a person, with up to %s."
                    .formatted(key(schema, 0), count(schema.rowsPerPerson(), "row")));
  }

  private static String key(DatasetSchema schema, int key) {
    return Texts.quote(String.join(",", schema.keys().get(key).columns()));
  }

  private List<String> toMaster(Fact fact, long values) {
    String most = count(values, "number");
    return switch (fact) {
      case GROUP_SUMS ->
          List.of(
              "The counts and sums behind each figure that has the minimum count, up to %s in all. A mean gives its sum and its count, and a deviation also the sum of squares. If all rows of a group have the same value, that shows."
                  .formatted(most));
      case NOISY_SUMS ->
          List.of(
              "Counts and sums with noise, and whether each noisy count reaches the minimum: up to %s in all. It gets no exact number, no number of matches, and no exact verdict."
                  .formatted(most));
      case QUANTILES ->
          List.of(
              "The quantiles, and any least and greatest values, up to %s in all. Each is one person's value, or lies between two."
                  .formatted(most));
      case COUNTS_PASS ->
          task instanceof FitTask
              ? List.of(
                  "Whether all rows, each table's part of them, each level, each meeting of levels in a term, each branch of a CASE and each answer of a yes/no column have the minimum count, and which fall short. If all have it, whether two of those groups differ in only a few rows, whether any row has a value that the model cannot take, and whether all have the same answer. In each case it then gets no fit.",
                  "The minimum count holds against accidents. Terms that are made for the purpose can give one person's values in a single fit, so read the formula as well as the SQL.")
              : List.of(
                  "Which groups and figures fall short of the minimum count. If it knows a total, from this query or another, it can subtract what it sees and get the hidden ones together.");
      case KEYS_REPEAT ->
          List.of(
              "Whether a key has more rows than its schema states, and in which table. It then gets no result.");
      case LEFT_OUT_ROWS ->
          List.of(
              "The number of rows that a null leaves out, if that is none or reaches the minimum. Also whether any status is neither 0 nor 1 or any time negative; it then gets no result.");
      case CURVE_POINTS ->
          List.of(
              "For each group and chosen time with enough events since the time before: whether survival is 0, whether few are still at risk, the logarithm of survival, and the standard error of that, rounded to 6 decimals. That is up to %s, and nothing else of the curve."
                  .formatted(most),
              "These give, often exactly, how many had an event, were censored or were still at risk between two times, even if few were censored or at risk. In a small group they can show the order of events and censorings, but no time more closely than the chosen ones do.");
      case LOG_RANK ->
          List.of(
              "The log-rank statistic, rounded to 6 decimals, and the number of groups in it, if no group has only a few rows or events. That tells a group with none from one with a few. It does not get the observed or expected events.");
      case USED_ROWS ->
          List.of(
              "The number of used rows and of any clusters, and that of the rows that are left out if it is none or reaches the minimum.");
      case FIT_SUMS ->
          List.of(
              "Before the search, %s: the totals of the weights, the response and any exposure; for a linear model those of the response's squares and the weights' logarithms; and for a Poisson model that of the counts times the exposure's logarithm. With the first iteration, it has the sums and sums of products of the terms, and so the rows that any two levels have in common, however few. Outside a Cox model it also has each level's sum of the response, such as its events, however few, even if the fit then fails."
                  .formatted(most));
      case FIT_MEASURES ->
          List.of(
              "At the last coefficients that it reaches, which are the fit unless it stops early, %s: the log-likelihood; for robust errors, the sums of the products of the rows' or clusters' scores; for an AUC, the number of pairs in the right order. A row that the model fits far worse than all others can show in the scores."
                  .formatted(most));

      case DERIVATIVES ->
          List.of(
              "More than the fit: in each iteration, the gradient and the matrix of second derivatives, summed over all rows. That is up to %s in one try, and it may start again a few times. With many terms and few rows, these can be more numbers than the rows have cells."
                  .formatted(most),
              "It cannot choose the coefficients: workers check on shares that each is a step of Newton's method. But the further a step leans on a few rows, as with an outlier or nearly separate classes, the more the sums tell of those.");
      case NOISE, TAGS, MATCHED_ROWS, KEYS_AGREE, ITERATIONS, COEFFICIENTS_PASS, MOMENTS, RESULT ->
          throw Disclosures.unworded(fact);
    };
  }

  private List<String> toWorkers(Fact fact) {
    return switch (fact) {
      case TAGS ->
          List.of(
              "Of each key that is joined, grouped or counted: how many rows share each value in each table, and so how many match, but not the values. That is of all rows, before any condition. A key that is used after a join on another is counted among the rows of that join, so they learn how its matches spread over that key's values.",
              "If an owner runs a worker, it can recognise a key by a rare number of repeats, or test whether the others hold one person by publishing that key alone.");
      case COUNTS_PASS ->
          List.of(
              task instanceof FitTask
                  ? "Whether the fit may start: that the minimum counts are met, and that the model can take every row."
                  : "Whether the minimum counts were met.");
      case ITERATIONS -> List.of("The number of iterations.");
      case COEFFICIENTS_PASS ->
          List.of(
              "Whether the master's coefficients pass their check, as an honest master's always do.");
      case NOISE,
          MATCHED_ROWS,
          KEYS_AGREE,
          KEYS_REPEAT,
          QUANTILES,
          LEFT_OUT_ROWS,
          CURVE_POINTS,
          LOG_RANK,
          USED_ROWS,
          NOISY_SUMS,
          GROUP_SUMS,
          MOMENTS,
          DERIVATIVES,
          FIT_SUMS,
          FIT_MEASURES,
          RESULT ->
          throw Disclosures.unworded(fact);
    };
  }
}
