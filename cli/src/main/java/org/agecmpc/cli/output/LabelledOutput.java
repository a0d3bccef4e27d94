package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.LabelledRow;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.formats.csv.CsvWriter;
import org.agecmpc.internal.formats.xlsx.XlsxWriter;

/**
 * CSV, TSV or a workbook, for results that a matrix cannot hold: several labels in a row, and empty
 * cells.
 */
final class LabelledOutput {
  private static final Set<String> OTHER_FORMATS = Set.of("npy", "mtx", "parquet", "gz");

  private final OutputFlags output;
  private final IntPredicate exact;
  private final List<LabelledRow> rows = new ArrayList<>();

  /** For numbers that are all rounded already, so that a workbook may round them further. */
  LabelledOutput(OutputFlags output) {
    this(output, column -> false);
  }

  /** For numbers of which those in some columns, from 0, are exact. */
  LabelledOutput(OutputFlags output, IntPredicate exact) {
    check(output);
    this.output = output;
    this.exact = exact;
  }

  /** Refuses a file whose name promises another format. */
  static void check(OutputFlags output) {
    if (!suits(output)) {
      throw new BadInputException(
          "cannot write "
              + output.file
              + ": this result may have empty cells; use .csv, .tsv or .xlsx");
    }
  }

  static boolean suits(OutputFlags output) {
    return !OTHER_FORMATS.contains(extension(output));
  }

  static String extension(OutputFlags output) {
    String name = String.valueOf(output.file).toLowerCase(Locale.ROOT);
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }

  /** Adds the names of the columns of labels, and then of those of numbers. */
  void header(List<String> labels, List<String> numbers) {
    if (!output.noLabels) {
      row(Stream.concat(labels.stream(), numbers.stream()).toList(), List.of());
    }
  }

  void row(List<String> labels, List<String> numbers) {
    rows.add(new LabelledRow(output.noLabels ? List.of() : labels, numbers));
  }

  /** Adds a row of text, of which so many cells are labels. */
  void words(List<String> cells, int labels) {
    rows.add(new LabelledRow(cells.subList(output.noLabels ? labels : 0, cells.size()), List.of()));
  }

  void write() {
    Path file = output.file;
    if (file != null && extension(output).equals("xlsx")) {
      rows.forEach(row -> requireRoom(row, file));
      OutputFile.write(file, out -> XlsxWriter.write(rows, out));
    } else {
      output.write(rows.stream().map(this::line).collect(Collectors.joining()));
    }
  }

  private void requireRoom(LabelledRow row, Path file) {
    XlsxWriter.requireRoom(rows.size(), row.labels().size() + row.numbers().size(), file);
    for (int column = 0; column < row.numbers().size(); column++) {
      String text = row.numbers().get(column);
      BigDecimal value = text.isEmpty() ? BigDecimal.ZERO : new BigDecimal(text);
      if (Double.isInfinite(value.doubleValue())) {
        throw new BadInputException(
            file + " cannot hold a number as large as this result's; write .csv");
      } else if (exact.test(column) && !output.round && !XlsxWriter.holds(value)) {
        throw new BadInputException(
            file
                + " cannot hold the exact result: column "
                + (row.labels().size() + column + 1)
                + " does not fit a spreadsheet's 15 digits; write .csv, which keeps every digit, or pass --round-output");
      }
    }
  }

  private String line(LabelledRow row) {
    Stream<String> labels =
        row.labels().stream().map(label -> label.isEmpty() ? "" : CsvWriter.label(label));
    return line(Stream.concat(labels, row.numbers().stream()), output);
  }

  /** One line of cells that are quoted already. */
  static String line(Stream<String> cells, OutputFlags output) {
    String line =
        cells.collect(
            Collectors.joining(Set.of("tsv", "tab").contains(extension(output)) ? "\t" : ","));
    // Readers skip a blank line, so a lone empty cell needs quotes.
    return (line.isEmpty() ? "\"\"" : line) + '\n';
  }
}
