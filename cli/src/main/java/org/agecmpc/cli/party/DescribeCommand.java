package org.agecmpc.cli.party;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.cli.input.TableFlags;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.config.InputReading;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.StoredTable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc describe}. */
@Command(
    name = "describe",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Suggest a data set's file, or a job file's input section, for a table.",
      "All parties will see it, so bounds are rounded up to powers of ten. Raise them further if even"
          + " that says too much."
    })
public final class DescribeCommand implements Runnable {
  @Parameters(paramLabel = "FILE", description = "Your table, or - for standard input.")
  String file;

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      description =
          "Print the schema of a data set of this name, for publish. Each --join is one of its keys, of which the first identifies people.")
  @Nullable String dataset;

  @Option(names = "--input", paramLabel = "NAME", description = "The input's name (default: A).")
  @Nullable String inputName;

  @Option(
      names = "--source",
      paramLabel = "NAME",
      description =
          "Your name or, for a data set, the names of all who publish its rows (default: the data set's, or the input's in lower case).")
  @Nullable String source;

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      split = ",",
      description = "The columns to use, by name or number.")
  List<String> columns = new ArrayList<>();

  @Mixin TableFlags tables;

  @Override
  public void run() {
    if (dataset == null) {
      describeInput(Objects.requireNonNullElse(inputName, "A"));
    } else if (inputName != null) {
      throw new BadInputException(
          "--input is for a job, and --dataset for a data set; pass one of them");
    } else {
      DatasetDescriber.print(
          tables.datasetRequest(file).withColumns(columns, "--columns"),
          tables.datasetKeys(file),
          dataset,
          Stream.of(Objects.requireNonNullElse(source, dataset).split(",", -1))
              .map(String::strip)
              .toList());
    }
  }

  private void describeInput(String input) {
    Map<String, Inputs.Request> requests = tables.requests(Map.of(input, file));
    requests.replaceAll((name, all) -> all.withColumns(columns, "--columns"));
    ReadOptions options = Objects.requireNonNull(requests.get(input)).options();
    Declaration found;
    ReadRules rules;
    try (Inputs inputs = new Inputs(requests, OptionalInt.empty())) {
      StoredTable table = Objects.requireNonNull(inputs.tables().get(input));
      found = table.declare(input);
      rules = table.roles().rulesByNames(table.columnNames(), options.keys());
    }
    List<String> names = found.columnNames();
    boolean picks = !names.contains("") && new HashSet<>(names).size() == names.size();
    List<Column> rounded = found.columns().stream().map(Column::roundedUp).toList();
    JobInput suggestion =
        new JobInput(
            Objects.requireNonNullElse(source, input.toLowerCase(Locale.ROOT)),
            new Declaration(
                input,
                found.rows(),
                rounded,
                picks ? names : List.of(),
                found.presence(),
                found.categories()),
            new InputReading(options.keys(), rules));
    if (!picks && !found.categories().isEmpty()) {
      throw new BadInputException(
          "a job names the columns that have levels; give every column a name of its own");
    }
    // A section without the later settings suits a job file of any version.
    boolean later =
        found.presence()
            || !found.categories().isEmpty()
            || options.keys().size() > 1
            || !options.rules().namedColumns().isEmpty()
            || options.rules().dateOrder() != null
            || !options.rules().missingWords().equals(ReadRules.USUAL_MISSING_WORDS);
    StringBuilder text = new StringBuilder("[inputs." + JobFile.bare(input) + "]\n");
    suggestion
        .settings(later ? JobFile.VERSION : 1)
        .forEach((setting, value) -> text.append(setting + " = " + value + "\n"));
    new OutputFlags().write(Visible.lines(text.toString()));
    if (!found.categories().isEmpty()) {
      System.err.println(
          "cmpc: the levels are public: every party reads them in the job file, so merge or drop any that would give somebody away");
    }
  }
}
