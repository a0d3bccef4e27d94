package org.agecmpc.cli.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.message.ForColumn;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.ReadRules.Keys;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say what private tables mean: how their rows pair up, and what holds levels. */
public final class TableFlags {
  @Option(
      names = "--key",
      paramLabel = "[FILE=]LIST",
      description = "Release the result only if these columns agree row by row in all inputs.")
  List<String> key = new ArrayList<>();

  @Option(
      names = "--join",
      paramLabel = "[FILE=]LIST",
      description = "Match rows on these columns, privately, and use those that all inputs have.")
  List<String> join = new ArrayList<>();

  @Option(
      names = "--repeats",
      paramLabel = "FILE",
      description = "With --join: this one input may hold a key several times.")
  List<String> repeats = new ArrayList<>();

  @Option(
      names = "--keys",
      paramLabel = "loose|exact|numbers",
      description =
          "With --join: compare keys without case, surrounding spaces and leading zeros (the default), as typed, or as numbers, so that 2.5 is 2.50.")
  List<String> comparison = new ArrayList<>();

  @Option(
      names = "--categories",
      paramLabel = "[FILE=]LIST",
      description = "The columns that hold levels, such as a species, and not numbers.")
  List<String> categories = new ArrayList<>();

  @Option(
      names = "--levels-as",
      paramLabel = "COLUMN=text|numbers",
      description =
          "Keep every spelling of this category's levels apart, as of the codes 250 and 250.0, or merge those of one number, as 0.5 and 0.50.")
  List<String> levelsAs = new ArrayList<>();

  public @Mixin ReadFlags read;

  /** Whether the tables are for statistics, which changes the advice on missing cells. */
  public boolean statistics;

  public boolean checksKeys() {
    return !key.isEmpty();
  }

  public boolean joins() {
    return !join.isEmpty();
  }

  /** Whether the user said how keys are compared. */
  public boolean comparesKeys() {
    return !comparison.isEmpty();
  }

  /** How to read each input, with all its columns, given the files by the inputs' names. */
  public Map<String, Inputs.Request> requests(Map<String, String> files) {
    if (checksKeys() && joins()) {
      throw new BadInputException(
          "--key checks rows that line up, and --join matches rows that do not; pass one of them");
    }
    if (!joins() && !(repeats.isEmpty() && comparison.isEmpty())) {
      throw new BadInputException("--repeats and --keys belong to --join; add it, or drop them");
    }
    String flag = joins() ? "--join" : "--key";
    Map<String, String> keys = PerInput.values(flag, joins() ? join : key, files);
    Map<String, String> comparisons = PerInput.values("--keys", comparison, files);
    Map<String, String> levels = PerInput.values("--categories", categories, files);
    List<String> repeating = repeating(files);
    Map<String, Inputs.Request> requests = new LinkedHashMap<>();
    files.forEach(
        (name, file) -> {
          List<String> columns = PerInput.items(keys.get(name));
          if (columns.isEmpty() && (joins() || checksKeys())) {
            throw new BadInputException(
                flag + " names no column of " + file + "; add " + flag + " " + file + "=COLUMN");
          }

          ReadOptions options = read.options(file);
          ReadRules rules =
              options
                  .rules()
                  .withKeys(
                      joins() ? comparison(comparisons.getOrDefault(name, "loose")) : Keys.CHECKED)
                  .withLevelsAs(levelsAs(levelsAs))
                  .withRepeats(repeating.contains(name))
                  .withStatistics(statistics);
          options = options.withRules(rules).withKeys(columns);
          requests.put(
              name,
              new Inputs.Request(file, options.withCategories(PerInput.items(levels.get(name)))));
        });
    return requests;
  }

  /** How to read one table for a data set, apart from its {@link #datasetKeys}. */
  public Inputs.Request datasetRequest(String file) {
    if (checksKeys() || !repeats.isEmpty()) {
      throw new BadInputException(
          "a data set has no use for --key or --repeats; name each key with --join, and it is found whether it repeats");
    } else if (!joins() && !comparison.isEmpty()) {
      throw new BadInputException("--keys belongs to --join; add it, or drop --keys");
    }
    Map<String, String> files = Map.of(file, file);
    String how = PerInput.values("--keys", comparison, files).getOrDefault(file, "loose");
    ReadOptions options = read.options(file);
    return new Inputs.Request(
        file,
        options
            .withRules(options.rules().withKeys(comparison(how)).withLevelsAs(levelsAs(levelsAs)))
            .withCategories(
                lists("--categories", categories, file).stream().flatMap(List::stream).toList()));
  }

  /** The columns of each key of a data set: one for each {@code --join}. */
  public List<List<String>> datasetKeys(String file) {
    List<List<String>> keys = lists("--join", join, file);
    if (keys.contains(List.<String>of())) {
      throw new BadInputException("--join names no column; write --join COLUMN");
    }
    return keys.stream().distinct().toList();
  }

  private static List<List<String>> lists(String flag, List<String> given, String file) {
    return given.stream()
        .map(
            one ->
                PerInput.items(PerInput.values(flag, List.of(one), Map.of(file, file)).get(file)))
        .toList();
  }

  static Keys comparison(String word) {
    Keys keys = Keys.ofJoin(word.toLowerCase(Locale.ROOT));
    if (keys == null) {
      throw new BadInputException("--keys takes loose, exact or numbers, not \"" + word + "\"");
    }
    return keys;
  }

  static Map<String, LevelsAs> levelsAs(List<String> levelsAs) {
    Map<String, LevelsAs> chosen = new HashMap<>();
    for (String value : levelsAs) {
      ForColumn own = ForColumn.parse(value);
      if (own == null) {
        throw new BadInputException(
            "--levels-as takes a column and a word, as in code=text, not \"" + value + "\"");
      }
      Boolean text =
          ReadFlags.choose("--levels-as", String.join(",", own.words()), "text", "numbers");
      chosen.put(own.column(), Objects.equals(text, true) ? LevelsAs.TEXT : LevelsAs.NUMBERS);
    }
    return chosen;
  }

  private List<String> repeating(Map<String, String> files) {
    if (repeats.isEmpty()) {
      return List.of();
    }
    List<String> inputs = PerInput.named(repeats.get(0), files);
    if (repeats.size() > 1 || inputs.size() != 1) {
      throw new BadInputException(
          "--repeats takes exactly one of the inputs: " + String.join(", ", files.values()));
    }
    return inputs;
  }
}
