package org.agecmpc.cli.explain;

import static org.agecmpc.cli.explain.JobFacts.count;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.coded.expression.Linear;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.query.Summary;

/** A plan's {@link Leakage} in plain words, with what follows from it. */
record Disclosures(JobFacts job) {
  List<String> everyone() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "The whole job file: names, rows, bounds, decimals, levels and public matrices. A bound or a level that was read off the data says something about it. Also when each owner submits.");
    lines.add(
        "Owners receive no data: as owners they learn nothing more. One that also runs a worker, is the master or is shown the result learns what that role does too.");
    lines.add(
        "Whoever watches the network sees who talks to whom, when and how much."
            + (job.join().isPresent() ? " That shows how many rows match." : ""));
    return lines;
  }

  List<String> master() {
    List<String> lines = new ArrayList<>();
    Leakage leakage = job.contract().protocol().leakage();
    leakage.toMaster().forEach((fact, values) -> lines.addAll(toMaster(fact, values)));
    if (job.splitByRows()) {
      lines.add(
          "These are totals over all owners. Whoever knows all parts but one can subtract them.");
    }
    if (leakage.toMaster().containsKey(Fact.COUNTS_PASS)
        && job.repeating().isPresent()
        && !job.isQuery()) {
      lines.add(
          "Levels and cells count rows, not keys: one person's repeated rows can reach the minimum alone.");
    }
    if (job.minimum().isEmpty()) {
      lines.add(
          "No minimum count applies to this "
              + job.noun()
              + ": a result may rest on any few rows.");
    }
    if (job.isQuery()) {
      return lines;
    }
    lines.add(
        "Whatever follows from all that, from what it knows already and from other jobs. No noise is added. A column that is zero in all rows but one shows that row, and so do two results that differ by one row.");
    if (job.owners().size() > 1) {
      lines.add(
          "If the master is also an owner, or works with one, it can shape that owner's columns to read chosen rows of the others. Nothing checks that an input is true, and no minimum count prevents this.");
    }
    if (!job.contract().answersBindInputs()) {
      lines.add(
          "Until the job is deleted, an owner can replace its input, and the master can collect a result for each version.");
    }
    return lines;
  }

  private Summary summary() {
    return job.contract().protocol().query().summary();
  }

  private List<String> toMaster(Fact fact, long values) {
    return switch (fact) {
      case RESULT -> List.of(result());
      case MOMENTS -> moments(values);
      case GROUP_SUMS ->
          List.of(
              "For each cell of the table with at least %s: its count, and each column's sum and sum of squares, up to %s in all. If all rows of a cell have the same value, that shows."
                  .formatted(count(job.minimum().orElseThrow(), "row"), count(values, "number")));
      case COUNTS_PASS -> List.of(verdicts());
      case USED_ROWS -> List.of("The number of used rows.");
      case DERIVATIVES -> derivatives(values);

      case MATCHED_ROWS ->
          List.of(
              "The number of matched rows. If fewer than %s match, only that; if an input repeats a key although it may not, which input."
                  .formatted(count(job.join().orElseThrow().minCount(), "different key")));
      case KEYS_AGREE ->
          List.of(
              "Whether all owners have the same keys in the same order. If not, it gets no result.");
      case NOISE,
          TAGS,
          KEYS_REPEAT,
          QUANTILES,
          LEFT_OUT_ROWS,
          NOISY_SUMS,
          CURVE_POINTS,
          LOG_RANK,
          ITERATIONS,
          COEFFICIENTS_PASS,
          FIT_SUMS,
          FIT_MEASURES ->
          throw unworded(fact);
    };
  }

  private List<String> toWorkers(Fact fact) {
    return switch (fact) {
      case TAGS -> tags();
      case KEYS_AGREE -> List.of("Whether the owners' keys agree.");
      case COUNTS_PASS -> List.of("Whether the minimum counts were met.");
      case ITERATIONS -> List.of("The number of iterations.");
      case COEFFICIENTS_PASS ->
          List.of(
              "Whether the master's coefficients pass their check, as an honest master's always do. They see neither the coefficients nor the steps.");
      case NOISE,
          MATCHED_ROWS,
          KEYS_REPEAT,
          QUANTILES,
          LEFT_OUT_ROWS,
          NOISY_SUMS,
          CURVE_POINTS,
          LOG_RANK,
          USED_ROWS,
          GROUP_SUMS,
          MOMENTS,
          DERIVATIVES,
          FIT_SUMS,
          FIT_MEASURES,
          RESULT ->
          throw unworded(fact);
    };
  }

  static IllegalStateException unworded(Fact fact) {
    return new IllegalStateException(
        "the plan opens " + fact + " to a party that explain has no words for");
  }

  private String result() {
    Expr.Shape result;
    if (summary() instanceof Summary.Stepwise steps) {
      result = steps.program().shape();
    } else {
      Linear form = ((Summary.MatrixProduct) summary()).circuit().result().form();
      result = new Expr.Shape(form.rows(), form.columns());
    }
    return "The exact result, of %s%s and %s."
        .formatted(
            job.join().isPresent() ? "at most " : "",
            count(result.rows(), "row"),
            count(result.columns(), "column"));
  }

  private List<String> moments(long values) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "More than it prints, %s in all: the number of used rows, the sum of each column, and the sum of the products of each pair of columns and of each column with itself. That gives every mean, correlation and linear fit among them."
            .formatted(count(values, "number")));
    lines.add(
        "Each level and yes/no column is such a column, so this includes its count, the sums of its rows, and the rows that any two of them have in common, however few.");
    if (summary() instanceof Summary.SumsOfProducts sums && sums.weight().isPresent()) {
      lines.add(
          "The sums are weighted by %s, and include the total weight. One weight far above the rest shows its row."
              .formatted(Texts.quote(sums.input().schema().name(sums.weight().getAsInt()))));
    }
    return lines;
  }

  private String verdicts() {
    return summary() instanceof Summary.Aggregate
        ? "Which cells have fewer than %s. If it knows a total, from the job's rows, a join, its own input or another job, it can subtract the cells that it sees and get the blank ones together. A single blank cell is then not hidden."
            .formatted(count(job.minimum().orElseThrow(), "row"))
        : "If the used rows or a level count fewer than %s, it gets no sums. It then learns which levels fell short, or that all rows together did. A yes/no column has no minimum unless it is listed as a category, so a rare answer can show its row."
            .formatted(job.minimum().orElseThrow());
  }

  private List<String> derivatives(long values) {
    // Each worker counts its own iterations, but z of them need not, and the master chooses the
    // members of each round.
    Protocol.ReleaseLimit limit = job.contract().protocol().releaseLimit().orElseThrow();
    int counting = job.contract().workers().size() - job.z();
    int iterations = limit.total() * counting / (job.contract().quorum() - job.z());
    return List.of(
        "More than the fit: in each of up to %s, the gradient and the matrix of second derivatives, summed over all rows, at the coefficients that it has reached. That is up to %s. The first of these give the sums and sums of products of the columns."
            .formatted(count(limit.perRound(), "iteration"), count(values, "number")),
        "It may start again, for %s in all, and keeps what it saw if the fit fails. The closer the classes are to separable, the more these sums tell of a few rows."
            .formatted(count(iterations, "iteration")),
        ((Summary.ModelFit) summary()).model().checksSteps()
            ? "It cannot choose the coefficients: workers check on shares that each is in range, and a step of Newton's method. It can only halve a step that it need not, pass over a short cut, stop, or go on after the fit is found."
            : "Workers check only that the coefficients are in range, so a master that departs from the protocol can choose some that single out rows.");
  }

  List<String> workers() {
    if (job.z() == 0) {
      return List.of("Assume every input, and its keys: with z = 0 the shares are not masked.");
    }
    List<String> lines = new ArrayList<>();
    job.contract()
        .protocol()
        .leakage()
        .toWorkers()
        .keySet()
        .forEach(fact -> lines.addAll(toWorkers(fact)));
    lines.add(
        "%s about the inputs or the result, while no %s of them pool what they hold. Shares look like random numbers."
            .formatted(
                lines.isEmpty()
                    ? job.isQuery()
                        ? "Nothing beyond the query and the schemas"
                        : "Nothing beyond the job file"
                    : "Nothing else",
                job.z() + 1));
    return lines;
  }

  private List<String> tags() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "How many keys match, even under the minimum count, but not the keys."
            + (job.inputs().size() > 2
                ? " Also how many keys each set of inputs has in common."
                : ""));
    job.repeating()
        .ifPresent(
            input ->
                lines.add(
                    "How often each key occurs in %s, and which inputs share it, unmatched keys included. If an owner runs a worker, it can recognise a key by a rare number of repeats."
                        .formatted(job.inputs().get(input).name())));
    lines.add(
        "If an owner runs a worker, it can test whether the others hold one person, by %s. The minimum count does not stop this."
            .formatted(
                job.isQuery()
                    ? "publishing a data set of that key alone, and having it joined"
                    : "submitting that key alone"));
    return lines;
  }
}
