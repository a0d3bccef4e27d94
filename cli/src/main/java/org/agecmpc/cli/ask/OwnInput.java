package org.agecmpc.cli.ask;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.cli.input.Header;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.cli.input.ReadWarnings;
import org.agecmpc.cli.output.Report;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.formats.FlaggedColumns;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.ColumnChooser;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Table;
import org.jspecify.annotations.Nullable;

/** A file among the inputs of a query, read as the flags say. */
record OwnInput(DatasetRows rows, Header header, DatasetInput taken) {
  /**
   * Reads the columns that the command uses, and no others.
   *
   * @param comparison that of the data sets' keys, unless a flag names one
   */
  static OwnInput read(
      String name,
      Inputs.Request request,
      Optional<ReadRules.Keys> comparison,
      DatasetRun.Choices choices) {
    ReadOptions options = request.options();
    Chooser chooser = new Chooser(options, comparison.orElse(options.rules().keys()));
    ReadOptions reading = options.withRules(chooser.keepingGaps()).withChooser(chooser);
    try (Table table = PythonPipes.open(request.file(), reading)) {
      DatasetRows rows =
          DatasetRows.describe(
              table, "own", List.of("analyst"), choices.decimals(), choices.matrices());
      ReadWarnings.print(rows.warnings());
      Choice choice = Objects.requireNonNull(chooser.choice);
      choice.ofKeyless(request.file(), rows.schema()).ifPresent(Report::warn);
      return new OwnInput(
          rows,
          choice.header(request.file(), chooser.named),
          choice.taken(name, "~" + name, rows.schema(), Map.of()));
    }
  }

  /** Resolves the flags as for any file, once the reader has found its columns. */
  private static final class Chooser implements ColumnChooser {
    private final ReadOptions options;
    private final ReadRules.Keys comparison;
    @Nullable Choice choice;
    boolean named;

    Chooser(ReadOptions options, ReadRules.Keys comparison) {
      this.options = options;
      this.comparison = comparison;
    }

    ReadRules keepingGaps() {
      return options
          .rules()
          .withMissing(ReadRules.Missing.ERROR)
          .withRepeats(false)
          .withKeys(comparison);
    }

    @Override
    public ChosenColumns choose(String table, int width, List<String> header) {
      Selection selection = new Selection(table, width, header, options);
      choice = new Choice(ChosenColumns.called(width, header), selection);
      named = !header.isEmpty();
      // The flags may also name the columns of other inputs.
      Set<String> own = selection.roles.named().keySet();
      ReadRules rules = keepingGaps();
      rules =
          rules
              .withMissingIn(only(own, rules.missingIn()))
              .withLevelsAs(only(own, rules.levelsAs()));
      IntStream categories =
          selection.roles.categories().stream().mapToInt(at -> selection.positions[at]);
      ReadOptions chosen =
          options
              .withRules(rules)
              .withColumns(Choice.numbers(Arrays.stream(selection.positions)))
              .withCategories(Choice.numbers(categories));
      List<String> key = Choice.numbers(Arrays.stream(selection.keys));
      return new FlaggedColumns(chosen, key.isEmpty() ? List.of() : List.of(key))
          .choose(table, width, header);
    }

    private static <T> Map<String, T> only(Set<String> columns, Map<String, T> settings) {
      Map<String, T> kept = new HashMap<>(settings);
      kept.keySet().retainAll(columns);
      return kept;
    }
  }
}
