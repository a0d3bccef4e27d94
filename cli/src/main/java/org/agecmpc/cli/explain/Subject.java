package org.agecmpc.cli.explain;

import static org.agecmpc.cli.explain.JobFacts.count;
import static org.agecmpc.cli.explain.JobFacts.list;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.Declaration;

/** What a job or a query computes, and of which inputs. */
record Subject(JobFacts job) {
  private static final int MOST_NAMED = 50;

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    if (job.task() instanceof Task.Compute compute) {
      lines.add("It computes " + compute.expression().strip().replaceAll("\\s", " ") + ".");
    } else if (job.task() instanceof Task.Stats stats) {
      lines.add("It computes " + name(stats.analysis()) + ".");
    }
    String pairing =
        job.join().isPresent()
            ? "It uses the rows whose key every input has."
            : job.splitByRows()
                ? "Each owner has other rows of the same columns."
                : job.checksKeys()
                    ? "Rows go together by position, and their keys are checked."
                    : "Rows go together by position, and nothing checks that they belong together.";
    if (job.inputs().size() > 1) {
      lines.add(pairing);
    }
    job.inputs().forEach(input -> lines.add(describe(input)));
    return lines;
  }

  private static String name(Analysis analysis) {
    return switch (analysis.kind()) {
      case COVARIANCE -> "covariances";
      case CORRELATION -> "correlations";
      case REGRESS -> "a linear regression of " + Texts.quote(analysis.target());
      case LOGISTIC -> "a logistic regression of " + Texts.quote(analysis.target());
      case TABLE ->
          "a table" + (analysis.by().isEmpty() ? " of one cell" : " by " + quoted(analysis.by()));
    };
  }

  private String describe(JobInput input) {
    Declaration declared = input.declared();
    List<String> names = declared.sourceNames();
    List<String> keys = input.reading().keys();
    return "%s brings %s: %s%s of %s%s.%s"
        .formatted(
            input.source(),
            input.name(),
            job.isPadded(input) ? "at most " : "",
            count(declared.rows(), "row"),
            names.isEmpty() || names.size() > MOST_NAMED
                ? count(declared.sourceColumns().size(), "column")
                : quoted(names),
            keys.isEmpty() ? "" : ", with the key " + quoted(keys),
            switch (input.reading().rules().missing()) {
              case DROP -> " Rows with a missing cell are left out.";
              case ZERO -> " Missing cells count as 0.";
              default -> "";
            });
  }

  private static String quoted(List<String> names) {
    return list(names.stream().map(Texts::quote).toList());
  }
}
