package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.chart.IntervalChart;
import org.agecmpc.cli.text.Legible;
import org.agecmpc.internal.sql.Answer;

/** Draws the rows of a query: a line for each group, and a panel for each aggregate. */
public final class AnswerChart {
  private static final int MAX_PANELS = 5;

  private AnswerChart() {}

  public static void draw(Path file, Answer answer) {
    int width = answer.columns().size();
    List<Integer> groups =
        IntStream.range(0, width).filter(answer.grouping()::get).boxed().toList();
    List<Integer> numbers =
        IntStream.range(0, width)
            .filter(
                column ->
                    !groups.contains(column)
                        && AnswerOutput.holds(answer, column, BigDecimal.class))
            .boxed()
            .toList();
    if (numbers.isEmpty()) {
      throw new BadInputException(
          "the result was written, but it has no aggregate with a number, so "
              + file
              + " was not drawn");
    }
    List<List<Optional<Object>>> rows =
        answer.rows().stream().limit(IntervalChart.MAX_ROWS).toList();
    List<IntervalChart.Panel> panels = new ArrayList<>();
    for (int column : numbers.stream().limit(MAX_PANELS).toList()) {
      List<IntervalChart.Mark> marks = new ArrayList<>();
      for (int row = 0; row < rows.size(); row++) {
        if (rows.get(row).get(column).orElse(null) instanceof BigDecimal number) {
          double value = number.doubleValue();
          marks.add(new IntervalChart.Mark(row, value, Math.min(0, value), Math.max(0, value)));
        }
      }
      panels.add(
          new IntervalChart.Panel(
              Legible.label(answer.columns().get(column)), IntervalChart.Scale.WITH_ZERO, marks));
    }
    List<String> notes = new ArrayList<>();
    if (rows.size() < answer.rows().size()) {
      notes.add("The first " + rows.size() + " of " + answer.rows().size() + " rows.");
    }
    if (MAX_PANELS < numbers.size()) {
      notes.add("The first " + MAX_PANELS + " of " + numbers.size() + " aggregates.");
    }
    if (!answer.notes().isEmpty()) {
      notes.add("What is under the minimum count is left out.");
    }
    String by = groups.stream().map(answer.columns()::get).collect(Collectors.joining(", "));
    String what = numbers.size() == 1 ? answer.columns().get(numbers.get(0)) : "Aggregates";
    List<String> names =
        labels(answer, rows, groups).stream().map(name -> name.isEmpty() ? "all" : name).toList();
    new IntervalChart(
            Legible.label(what) + (by.isEmpty() ? "" : " by " + Legible.label(by)),
            notes,
            names,
            labels(answer, rows, numbers.size() == 1 ? numbers : List.of()),
            panels)
        .write(file);
  }

  private static List<String> labels(
      Answer answer, List<List<Optional<Object>>> rows, List<Integer> columns) {
    Map<Integer, Integer> decimals =
        columns.stream()
            .collect(
                Collectors.toMap(
                    column -> column, column -> AnswerOutput.decimals(answer, column)));
    return rows.stream()
        .map(
            row ->
                columns.stream()
                    .map(
                        column ->
                            AnswerOutput.shown(row.get(column), decimals.getOrDefault(column, 0)))
                    .collect(Collectors.joining(", ")))
        .toList();
  }
}
