package org.agecmpc.internal.net.config;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.sql.syntax.SqlText;

/** The lines of a query's text that state a task on tables. Each kind has one here. */
final class TableTasks {
  /** The settings of all kinds. */
  static final String SETTINGS = "sql";

  private TableTasks() {}

  /** The task of a query's text, if it is one on tables. */
  static Optional<Task> parse(Toml root) {
    if (root.has("sql")) {
      return Optional.of(new Task.Query(SqlText.parse(root.string("sql"))));
    }
    return Optional.empty();
  }

  /** Each setting with its value as TOML, in a fixed order. */
  static Map<String, String> of(Task.OnTables task) {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put(
        task instanceof Task.Query ? "sql" : "from", Texts.quote(task.source().canonical()));
    return settings;
  }
}
