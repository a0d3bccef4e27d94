package org.agecmpc.cli.output;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.csv.CsvWriter;

/** CSV or TSV for results that a matrix cannot hold: several labels in a row, and empty cells. */
final class DelimitedText {
  private static final Set<String> OTHER_FORMATS = Set.of("npy", "mtx", "xlsx", "gz");

  private final OutputFlags output;
  private final String delimiter;
  private final StringBuilder text = new StringBuilder();

  DelimitedText(OutputFlags output) {
    check(output);
    this.output = output;
    this.delimiter = Set.of("tsv", "tab").contains(extension(output)) ? "\t" : ",";
  }

  /** Refuses a file whose name promises another format. */
  static void check(OutputFlags output) {
    if (!suits(output)) {
      throw new BadInputException(
          "cannot write " + output.file + ": this result may have empty cells; use .csv or .tsv");
    }
  }

  static boolean suits(OutputFlags output) {
    return !OTHER_FORMATS.contains(extension(output));
  }

  private static String extension(OutputFlags output) {
    String name = String.valueOf(output.file).toLowerCase(Locale.ROOT);
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }

  /** Adds the names of the columns of labels, and then of those of numbers. */
  void header(List<String> labels, List<String> numbers) {
    if (!output.noLabels) {
      row(labels, numbers.stream().map(CsvWriter::label).toList());
    }
  }

  void row(List<String> labels, List<String> numbers) {
    Stream<String> shown =
        output.noLabels
            ? Stream.of()
            : labels.stream().map(label -> label.isEmpty() ? "" : CsvWriter.label(label));
    String line = Stream.concat(shown, numbers.stream()).collect(Collectors.joining(delimiter));
    // Readers skip a blank line, so a lone empty cell needs quotes.
    text.append(line.isEmpty() ? "\"\"" : line).append('\n');
  }

  void write() {
    output.write(text.toString());
  }
}
