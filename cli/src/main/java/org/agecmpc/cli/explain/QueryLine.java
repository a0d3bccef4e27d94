package org.agecmpc.cli.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.agecmpc.Split;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.message.ForColumn;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * The command that asks a query. The analyst's own tables are NAME.csv, after their names in it.
 */
public final class QueryLine {
  private final List<String> words = new ArrayList<>(List.of("cmpc"));
  private final Question question;

  private QueryLine(Question question) {
    this.question = question;
  }

  /** One line for a shell, without --cluster and --name, and with hidden characters spelled out. */
  public static String of(Question question) {
    return Visible.line(new QueryLine(question).write());
  }

  /** The line of some words after {@code cmpc}. */
  static String of(List<String> command) {
    return command.stream().map(QueryLine::quoted).collect(Collectors.joining(" ", "cmpc ", ""));
  }

  private String write() {
    if (question.task() instanceof Task.Compute compute) {
      words.addAll(List.of("compute", compute.expression().replaceAll("\\s", "")));
      question.inputs().forEach(input -> words.add(input.name() + "=" + file(input)));
      new TreeSet<>(compute.known().keySet())
          .forEach(name -> add("--public", name + "=" + name + ".csv"));
    } else if (question.task() instanceof Task.OnTables task) {
      words.addAll(TableCommand.of(task));
      question.inputs().stream()
          .filter(input -> Publication.isOwnTable(input.dataset()))
          .forEach(input -> words.add(input.name() + "=" + file(input)));
    } else {
      statistics(((Task.Stats) question.task()).analysis());
    }
    perInput(question.checksKeys() ? "--key" : "--join", this::called, input -> list(input.key()));
    question.inputs().stream()
        .filter(DatasetInput::repeats)
        .forEach(input -> add("--repeats", called(input)));
    perInput("--columns", this::called, input -> list(input.columns()));
    perInput("--categories", this::called, input -> list(input.categories()));
    perInput(
        "--missing",
        QueryLine::file,
        input -> input.missing() == ReadRules.Missing.ERROR ? "" : lower(input.missing()));
    for (DatasetInput input : question.inputs()) {
      input
          .missingIn()
          .forEach(
              (column, levels) ->
                  add("--na-in", file(input) + "=" + new ForColumn(column, levels)));
    }
    question.minCount().ifPresent(rows -> add("--min-count", String.valueOf(rows)));
    return words.stream().map(QueryLine::quoted).collect(Collectors.joining(" "));
  }

  private void statistics(Analysis analysis) {
    words.addAll(List.of("stats", lower(analysis.kind())));
    question.inputs().forEach(input -> words.add(file(input)));
    if (analysis.split() == Split.ROWS || (question.inputs().size() > 1 && !question.joins())) {
      add("--split", lower(analysis.split()));
    }
    add("--target", analysis.target());
    add("--event", analysis.contrasts().event());
    analysis
        .contrasts()
        .references()
        .forEach((column, level) -> add("--reference", column + "=" + level));
    if (!analysis.intercept()) {
      words.add("--no-intercept");
    }
    if (analysis.ridge().signum() != 0) {
      add("--ridge", analysis.ridge().toString());
    }
    if (analysis.maxIterations() != Analysis.DEFAULT_ITERATIONS) {
      add("--iterations", String.valueOf(analysis.maxIterations()));
    }
    add("--weights", analysis.weights());
    add("--by", String.join(",", analysis.by()));
  }

  private void perInput(
      String flag, Function<DatasetInput, String> called, Function<DatasetInput, String> value) {
    List<String> values = question.inputs().stream().map(value).distinct().toList();
    if (values.size() == 1 && !values.get(0).contains("=")) {
      add(flag, values.get(0));
      return;
    }
    for (DatasetInput input : question.inputs()) {
      if (!value.apply(input).isEmpty()) {
        add(flag, called.apply(input) + "=" + value.apply(input));
      }
    }
  }

  private void add(String flag, String value) {
    if (!value.isEmpty()) {
      words.addAll(List.of(flag, value));
    }
  }

  /** The analyst chooses an input's name, so where a command shows none, the data set's stands. */
  private String called(DatasetInput input) {
    return question.task() instanceof Task.Compute ? input.name() : file(input);
  }

  private static String file(DatasetInput input) {
    return Publication.isOwnTable(input.dataset())
        ? (input.name().startsWith("@") ? "./" : "") + input.name() + ".csv"
        : "@" + input.dataset();
  }

  private static String list(List<String> columns) {
    return columns.stream()
        .map(name -> name.contains(",") ? '"' + name + '"' : name)
        .collect(Collectors.joining(","));
  }

  private static String lower(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static String quoted(String word) {
    if (word.matches("[\\p{L}\\p{N}_@.,=/+:-]+")) {
      return word;
    }
    return word.matches("[^\"$`\\\\!]*")
        ? '"' + word + '"'
        : "'" + word.replace("'", "'\\''") + "'";
  }
}
