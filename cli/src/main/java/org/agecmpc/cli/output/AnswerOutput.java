package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.cli.text.Json;
import org.agecmpc.cli.text.Legible;
import org.agecmpc.cli.text.TextTable;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.formats.csv.CsvWriter;
import org.agecmpc.internal.formats.xlsx.XlsxWriter;
import org.agecmpc.internal.sql.Answer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the rows of a query: as a table on a terminal, and otherwise as CSV, a workbook or JSON.
 */
public final class AnswerOutput {
  private static final int SHOWN_DIGITS = 6;

  private final OutputFlags output;
  private final boolean json;

  /** Refuses a file that cannot hold such rows. */
  public AnswerOutput(OutputFlags output, boolean json) {
    this.output = output;
    this.json = json || LabelledOutput.extension(output).equals("json");
    if (!this.json) {
      output.check();
      LabelledOutput.check(output);
    }
  }

  public void write(Answer answer) {
    Path file = output.file;
    if (file == null && PythonPipes.areConnected()) {
      output.write(Json.write(typed(answer)));
    } else if (json) {
      output.write(Json.write(objects(answer)));
    } else if (file == null && OutputFlags.isOnScreen()) {
      output.write(text(answer));
    } else if (file != null && LabelledOutput.extension(output).equals("xlsx")) {
      workbook(file, answer);
    } else {
      output.write(
          withHeader(answer).stream()
              .map(row -> LabelledOutput.line(row.stream().map(AnswerOutput::cell), output))
              .collect(Collectors.joining()));
    }
  }

  private List<List<Optional<Object>>> withHeader(Answer answer) {
    List<Optional<Object>> header = answer.columns().stream().map(Optional::<Object>of).toList();
    return Stream.concat(
            output.noLabels ? Stream.empty() : Stream.of(header), answer.rows().stream())
        .toList();
  }

  private static String cell(Optional<Object> cell) {
    return cell.map(
            value ->
                value instanceof BigDecimal number
                    ? number.toPlainString()
                    : CsvWriter.label(value.toString()))
        .orElse("");
  }

  private void workbook(Path file, Answer answer) {
    XlsxWriter.requireRoom(answer.rows().size() + 1, answer.columns().size(), file);
    if (!IntStream.range(0, answer.columns().size())
        .allMatch(
            column ->
                numbers(answer, column)
                    .allMatch(
                        answer.exact().get(column) && !output.round
                            ? XlsxWriter::holds
                            : XlsxWriter::inRange))) {
      throw new BadInputException(
          file
              + " cannot hold the exact result in a spreadsheet's 15 digits; write .csv, which keeps every digit, or pass --round-output");
    }
    OutputFile.write(file, out -> XlsxWriter.writeCells(withHeader(answer), out));
  }

  /** A name that repeats gets its column's number, since an object has each name once. */
  private static List<String> names(Answer answer) {
    Set<String> names = new LinkedHashSet<>();
    for (String column : answer.columns()) {
      String name = column;
      while (names.contains(name) || (!name.equals(column) && answer.columns().contains(name))) {
        name += "_" + (names.size() + 1);
      }
      names.add(name);
    }
    return List.copyOf(names);
  }

  private static List<Map<String, @Nullable Object>> objects(Answer answer) {
    List<String> names = names(answer);
    List<Map<String, @Nullable Object>> objects = new ArrayList<>();
    for (List<Optional<Object>> row : answer.rows()) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      for (int column = 0; column < names.size(); column++) {
        Object value = row.get(column).orElse(null);
        object.put(
            names.get(column),
            value instanceof BigDecimal number && number.scale() < 0
                ? number.toBigInteger()
                : value);
      }
      objects.add(object);
    }
    return objects;
  }

  /** With what the objects alone do not show: the columns of no rows, and which text is dates. */
  private static Map<String, Object> typed(Answer answer) {
    List<String> names = names(answer);
    return Map.of(
        "columns",
        names,
        "exact",
        answer.exact(),
        "rows",
        objects(answer),
        "dates",
        IntStream.range(0, names.size())
            .filter(column -> holds(answer, column, LocalDate.class))
            .mapToObj(names::get)
            .toList());
  }

  static boolean holds(Answer answer, int column, Class<?> kind) {
    return answer.rows().stream()
        .anyMatch(row -> row.get(column).filter(kind::isInstance).isPresent());
  }

  private static String text(Answer answer) {
    int width = answer.columns().size();
    TextTable text =
        new TextTable(
            (int)
                IntStream.range(0, width)
                    .takeWhile(column -> !holds(answer, column, BigDecimal.class))
                    .count());
    text.add(answer.columns().stream().map(Legible::name).toArray());
    int[] decimals = IntStream.range(0, width).map(column -> decimals(answer, column)).toArray();
    for (List<Optional<Object>> row : answer.rows()) {
      text.add(
          IntStream.range(0, width)
              .mapToObj(column -> shown(row.get(column), decimals[column]))
              .toArray());
    }
    return text.render(2) + (answer.rows().isEmpty() ? "(no rows)\n" : "");
  }

  private static Stream<BigDecimal> numbers(Answer answer, int column) {
    return answer.rows().stream()
        .flatMap(row -> row.get(column).stream())
        .filter(BigDecimal.class::isInstance)
        .map(BigDecimal.class::cast);
  }

  /** All that an exact column has, and otherwise enough for each number to be read. */
  static int decimals(Answer answer, int column) {
    List<BigDecimal> numbers =
        numbers(answer, column).filter(number -> number.signum() != 0).toList();
    int all = numbers.stream().mapToInt(BigDecimal::scale).reduce(0, Math::max);
    return answer.exact().get(column)
        ? all
        : Math.min(
            all,
            numbers.stream()
                .mapToInt(number -> SHOWN_DIGITS - number.precision() + number.scale())
                .reduce(2, Math::max));
  }

  static String shown(Optional<Object> cell, int decimals) {
    return cell.map(
            value ->
                value instanceof BigDecimal number
                    ? number.setScale(decimals, RoundingMode.HALF_EVEN).toPlainString()
                    : Legible.name(value.toString()))
        .orElse("NULL");
  }
}
