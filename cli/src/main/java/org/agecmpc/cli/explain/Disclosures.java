package org.agecmpc.cli.explain;

import static org.agecmpc.cli.explain.JobFacts.count;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.expression.Exposure;
import org.agecmpc.internal.job.Pairing;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.stats.Analysis;

/** What the protocol of a job shows to each party. A protocol that opens more must say so here. */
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
    if (job.task() instanceof Task.Stats stats) {
      statistics(stats.analysis(), lines);
    } else if (job.task() instanceof Task.Compute compute) {
      Exposure result = job.exposure(compute, job.mostRows());
      lines.add(
          "The exact result, of %s%s and %s."
              .formatted(
                  job.join().isPresent() ? "at most " : "",
                  count(result.resultRows(), "row"),
                  count(result.resultColumns(), "column")));
    }
    job.join()
        .ifPresent(
            join ->
                lines.add(
                    "The number of matched rows. If fewer than %s match, only that; if an input repeats a key although it may not, which input."
                        .formatted(count(join.minCount(), "different key"))));
    if (job.checksKeys()) {
      lines.add(
          "Whether all owners have the same keys in the same order. If not, it gets no result.");
    }
    if (job.minimum().isEmpty()) {
      lines.add("No minimum count applies to this job: a result may rest on any few rows.");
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

  private void statistics(Analysis analysis, List<String> lines) {
    lines.addAll(
        switch (analysis.kind()) {
          case COVARIANCE, CORRELATION, REGRESS -> moments(analysis);
          case TABLE -> table(analysis);
          case LOGISTIC -> logistic(analysis);
        });
    if (job.splitByRows()) {
      lines.add(
          "These are totals over all owners. Whoever knows all parts but one can subtract them.");
    }
    if (job.onWholeShares() && analysis.kind() != Analysis.Kind.TABLE) {
      lines.add(
          "If the used rows or a level count fewer than %s, it gets no sums. It then learns which levels fell short, or that all rows together did. A yes/no column has no minimum unless it is listed as a category, so a rare answer can show its row."
              .formatted(analysis.minCount()));
    }
    if (job.join().filter(join -> join.repeating().isPresent()).isPresent()) {
      lines.add(
          "Levels and cells count rows, not keys: one person's repeated rows can reach the minimum alone.");
    }
  }

  private static List<String> moments(Analysis analysis) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "More than it prints: the number of used rows, the sum of each column, and the sum of the products of each pair of columns and of each column with itself. That gives every mean, correlation and linear fit among them.");
    lines.add(
        "Each level and yes/no column is such a column, so this includes its count, the sums of its rows, and the rows that any two of them have in common, however few.");
    if (!analysis.weights().isEmpty()) {
      lines.add(
          "The sums are weighted by %s, and include the total weight. One weight far above the rest shows its row."
              .formatted(Texts.quote(analysis.weights())));
    }
    return lines;
  }

  private static List<String> table(Analysis analysis) {
    return List.of(
        "For each cell of the table with at least %s: its count, and each column's sum and sum of squares. If all rows of a cell have the same value, that shows."
            .formatted(count(analysis.minCount(), "row")),
        "Which cells have fewer rows. If it knows a total, from the job's rows, a join, its own input or another job, it can subtract the cells that it sees and get the blank ones together. A single blank cell is then not hidden.");
  }

  private List<String> logistic(Analysis analysis) {
    // Each worker counts its own iterations, and the master chooses the members of each round.
    int each = job.contract().protocol().releaseLimit().orElseThrow().total();
    int iterations = each * job.contract().workers().size() / job.contract().quorum();
    return List.of(
        "More than the fit: the number of used rows and, in each of up to %s, the gradient and the matrix of second derivatives, summed over all rows, at coefficients that it chooses. The first of these give the sums and sums of products of the columns."
            .formatted(count(analysis.maxIterations(), "iteration")),
        "It may start again, for %s in all, and keeps what it saw if the fit fails. Workers cannot see the coefficients, so a master that departs from the protocol can choose some that single out rows. With the help of one worker it can then read the predictors row by row, so the master's organisation should run no worker."
            .formatted(count(iterations, "iteration")));
  }

  List<String> workers() {
    if (job.z() == 0) {
      return List.of("Assume every input, and its keys: with z = 0 the shares are not masked.");
    }
    List<String> lines = new ArrayList<>();
    job.join().ifPresent(join -> join(join, lines));
    if (job.checksKeys() && job.onWholeShares()) {
      lines.add("Whether the owners' keys agree.");
    }
    if (job.task() instanceof Task.Stats stats
        && stats.analysis().kind() == Analysis.Kind.LOGISTIC) {
      lines.add("Whether the minimum counts were met, and the number of iterations.");
    }
    lines.add(
        "%s about the inputs or the result, while no %s of them pool what they hold. Shares look like random numbers."
            .formatted(
                lines.isEmpty() ? "Nothing beyond the job file" : "Nothing else", job.z() + 1));
    return lines;
  }

  private void join(Pairing.Joined join, List<String> lines) {
    lines.add(
        "How many keys match, even under the minimum count, but not the keys."
            + (job.inputs().size() > 2
                ? " Also how many keys each set of inputs has in common."
                : ""));
    join.repeating()
        .ifPresent(
            input ->
                lines.add(
                    "How often each key occurs in %s, and which inputs share it, unmatched keys included. If an owner runs a worker, it can recognise a key by a rare number of repeats."
                        .formatted(job.inputs().get(input).name())));
    lines.add(
        "If an owner runs a worker, it can test whether the others hold one person, by submitting that key alone. The minimum count does not stop this.");
  }
}
