package org.agecmpc.internal.net.config;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.internal.job.FitTask;
import org.agecmpc.internal.job.SummaryTask;
import org.agecmpc.internal.job.SurvivalTask;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.mpc.Epsilon;
import org.agecmpc.internal.sql.syntax.SqlText;

/** The lines of a query's text that state a task on tables. Each kind has one here. */
final class TableTasks {
  /** The settings of all kinds. */
  static final String SETTINGS = "sql, epsilon, fit, model, from, summary, survival, time, status";

  private TableTasks() {}

  /** The task of a query's text, if it is one on tables. */
  static Optional<Task> parse(Toml root) {
    if (root.has("sql")) {
      return Optional.of(
          new Task.Query(
              SqlText.parse(root.string("sql")),
              root.has("epsilon")
                  ? Optional.of(
                      Epsilon.parse(root.asNumber("epsilon", root.value("epsilon")).toString()))
                  : Optional.empty()));
    }
    if (root.has("summary")) {
      return Optional.of(new SummaryTask(SqlText.parse(root.string("from")), by(root)));
    }
    if (root.has("survival")) {
      return Optional.of(
          new SurvivalTask(
              SqlText.parse(root.string("from")),
              root.string("time"),
              root.string("status"),
              SurvivalTask.parseTimes(root.string("survival")),
              by(root)));
    }
    if (root.has("fit")) {
      return Optional.of(FitSettings.parse(root));
    }
    return Optional.empty();
  }

  private static Optional<String> by(Toml root) {
    return root.has("by") ? Optional.of(root.string("by")) : Optional.empty();
  }

  /** Each setting with its value as TOML, in a fixed order. */
  static Map<String, String> of(Task.OnTables task) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put(
        task instanceof Task.Query ? "sql" : "from", Texts.quote(task.source().canonical()));
    if (task instanceof SummaryTask summary) {
      settings.put("summary", "true");
      summary.by().ifPresent(column -> settings.put("by", Texts.quote(column)));
    }
    if (task instanceof SurvivalTask curves) {
      settings.put("survival", Texts.quote(curves.times()));
      settings.put("time", Texts.quote(curves.time()));
      settings.put("status", Texts.quote(curves.status()));
      curves.by().ifPresent(column -> settings.put("by", Texts.quote(column)));
    }
    if (task instanceof FitTask fit) {
      settings.putAll(FitSettings.of(fit.request()));
    }
    task.epsilon().ifPresent(epsilon -> settings.put("epsilon", epsilon.toString()));
    return settings;
  }
}
