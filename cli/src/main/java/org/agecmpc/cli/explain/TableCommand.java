package org.agecmpc.cli.explain;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.formula.FitRequest;
import org.agecmpc.internal.job.FitTask;
import org.agecmpc.internal.job.SummaryTask;
import org.agecmpc.internal.job.SurvivalTask;
import org.agecmpc.internal.job.Task;

/** The command that asks a task on tables. */
final class TableCommand {
  private TableCommand() {}

  /** Its words after {@code cmpc}, without its tables. */
  static List<String> of(Task.OnTables task) {
    String source = task.source().canonical();
    List<String> words = new ArrayList<>();
    if (task instanceof FitTask fit) {
      words.addAll(List.of("fit", fit.request().formula(), "--from", source));
      addSettings(fit.request(), words);
    } else if (task instanceof SummaryTask summary) {
      words.addAll(List.of("summary", "--from", source));
      summary.by().ifPresent(column -> words.addAll(List.of("--by", column)));
    } else if (task instanceof SurvivalTask curves) {
      words.addAll(List.of("survival", "--from", source, "--time", curves.time()));
      words.addAll(List.of("--status", curves.status(), "--at", curves.times()));
      curves.by().ifPresent(column -> words.addAll(List.of("--by", column)));
    } else {
      words.addAll(List.of("query", ((Task.Query) task).source().canonical()));
    }
    task.epsilon().ifPresent(epsilon -> words.addAll(List.of("--epsilon", epsilon.toString())));
    return words;
  }

  private static void addSettings(FitRequest request, List<String> words) {
    request
        .settings()
        .forEach(
            (word, value) ->
                words.addAll(
                    word.equals(FitRequest.AUC)
                        ? List.of("--" + word)
                        : List.of("--" + word, value)));
    request
        .references()
        .forEach((column, level) -> words.addAll(List.of("--reference", column + "=" + level)));
  }
}
