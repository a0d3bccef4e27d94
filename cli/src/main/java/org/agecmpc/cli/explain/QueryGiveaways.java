package org.agecmpc.cli.explain;

import static org.agecmpc.cli.explain.JobFacts.count;
import static org.agecmpc.cli.explain.JobFacts.list;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.TableQuery;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Query;

/** What an analyst can do with a query on data sets, beyond the {@link Giveaways} of any job. */
record QueryGiveaways(Query query, JobFacts job) {
  List<String> warnings() {
    Question question = query.file().question();
    List<String> warnings = new ArrayList<>();
    for (int at = 0; at < question.inputs().size(); at++) {
      DatasetInput input = question.inputs().get(at);
      if (Publication.isOwnTable(input.dataset())) {
        warnings.add(ownTable(job.inputs().get(at)));
      }
      input.missingIn().forEach((column, levels) -> warnings.add(leftOut(input, column, levels)));
    }
    if (query.datasets().stream()
            .filter(dataset -> !Publication.isOwnTable(dataset.name()))
            .flatMap(dataset -> dataset.schema().sources().stream())
            .distinct()
            .count()
        > 1) {
      warnings.add(
          "Nobody checks another owner's rows. One who sides with the analyst can make them up, to lift a group over the minimum count or to single a person out.");
    }
    if (question.task() instanceof Task.Compute compute) {
      warnings.addAll(expression(compute));
    }
    if (question.task().epsilon().isPresent()
        && query.datasets().stream().anyMatch(one -> Publication.isOwnTable(one.name()))) {
      warnings.add(
          "The noise promises nothing here. It is sized by the bounds and keys that the analyst states for its own table, and nobody can check those. Judge this query as if it were exact.");
    }
    if (query.lowered() instanceof TableQuery tables && tables.skipsMinimums()) {
      warnings.add(
          "The minimum count does not hold for each branch or table of this query. Only the noise hides a person there, and a large epsilon adds next to none.");
    }
    if (question.task() instanceof Task.OnTables && question.task().epsilon().isEmpty()) {
      warnings.add(
          "The analyst wrote the conditions and the arithmetic, so read the SQL. "
              + TableExplanation.ONE_PERSON);
    }
    return warnings;
  }

  private String ownTable(JobInput input) {
    String start =
        "%s is the analyst's own table, of %s and %s. Nobody else can see or check its cells, and it can be a weapon."
            .formatted(
                input.name(),
                count(input.declared().rows(), "row"),
                count(JobFacts.terms(input), "column"));
    String columns =
        job.splitByRows()
            ? ""
            : " A column that is 1 for one person and 0 for all others makes the result print that person's values, and so does each further such column.";
    String rows =
        job.splitByRows()
            ? " Made-up rows lift any group over the minimum count, and the analyst can subtract them again, so a result may rest on one real person."
            : job.minimum().isPresent()
                ? " Rows that are zero or made up count towards the minimum, so that protects nobody here."
                : "";
    String keys =
        query.lowered().costOfJoin().isPresent()
            ? " Chosen keys test whether a person is in your data."
            : "";
    return start
        + columns
        + rows
        + keys
        + " Approve only if you would show the analyst those rows.";
  }

  private static String leftOut(DatasetInput input, String column, List<String> levels) {
    return "It takes %s in %s of @%s for a gap. However few rows have that, the same query with them differs by exactly those rows, and no minimum count protects them."
        .formatted(
            list(levels.stream().map(Texts::quote).toList()), Texts.quote(column), input.dataset());
  }

  private List<String> expression(Task.Compute compute) {
    List<String> warnings = new ArrayList<>();
    new TreeMap<>(compute.known())
        .forEach(
            (name, matrix) ->
                warnings.add(
                    "The analyst chose the public matrix %s, of %s and %s, and %s of its cells are not zero. It can pick out single rows, or pack many values into the digits of one number."
                        .formatted(
                            name,
                            count(matrix.rows(), "row"),
                            count(matrix.columns(), "column"),
                            nonZero(matrix))));
    for (JobInput input : job.inputs()) {
      if (input.declared().columnNames().stream().anyMatch(name -> name.contains("="))) {
        warnings.add(
            "An expression holds no level of %s to a minimum count, and a level with one member shows that row."
                .formatted(input.name()));
      }
    }
    return warnings;
  }

  private static long nonZero(Matrix matrix) {
    return IntStream.range(0, matrix.rows() * matrix.columns())
        .filter(cell -> matrix.get(cell / matrix.columns(), cell % matrix.columns()).signum() != 0)
        .count();
  }
}
