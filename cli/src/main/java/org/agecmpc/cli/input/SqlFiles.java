package org.agecmpc.cli.input;

import java.io.File;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.sql.files.TableOpener;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.internal.table.plain.ReadRules;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how the files of a task in SQL are read. */
public final class SqlFiles {
  @Option(
      names = "--keys",
      paramLabel = "loose|exact|numbers",
      description =
          "Compare the files' keys without case, surrounding spaces and leading zeros, as typed, or as numbers (default: numbers by value, and text as it is).")
  List<String> comparison = new ArrayList<>();

  @Option(
      names = "--categories",
      paramLabel = "[FILE=]LIST",
      description = "Columns that hold levels although some or all of their cells are numbers.")
  List<String> categories = new ArrayList<>();

  @Option(
      names = "--levels-as",
      paramLabel = "COLUMN=text|numbers",
      description =
          "Keep every spelling of this column's levels apart, or merge those of one number.")
  List<String> levelsAs = new ArrayList<>();

  @Mixin ReadFlags read;

  /** How to open each table, given as NAME=FILE or as a file that is called like it. */
  public Map<String, TableOpener> openers(SqlText source, List<String> arguments) {
    Map<String, String> files = files(arguments);
    Map<String, String> comparisons = PerInput.values("--keys", comparison, files);
    Map<String, String> levels = PerInput.values("--categories", categories, files);
    Map<String, TableOpener> openers = new LinkedHashMap<>();
    files.forEach(
        (name, file) -> {
          ReadOptions options = read.options(file);
          if (options.rules().missing() != ReadRules.Missing.ERROR) {
            throw new BadInputException(
                "in SQL a missing cell is null; leave out --missing, and write IS NOT NULL or COALESCE in the query");
          }
          ReadRules rules =
              options.rules().withLevelsAs(TableFlags.levelsAs(levelsAs)).withMayBeEmpty(true);
          // A header that the query names is no data, and nor is a frame's index passed over.
          ReadOptions reading = options.withRules(rules).withKeys(words(source));
          openers.put(
              name,
              new TableOpener(
                  comparisons.containsKey(name)
                      ? rules.withKeys(TableFlags.comparison(comparisons.get(name)))
                      : rules,
                  PerInput.items(levels.get(name)),
                  chooser -> PythonPipes.open(file, reading.withChooser(chooser))));
        });
    return openers;
  }

  /** All that may be a column's name. */
  private static List<String> words(SqlText source) {
    return Pattern.compile("'[^']*+'|\"([^\"]++)\"|([\\p{L}_][\\p{L}\\p{N}_]*+)")
        .matcher(source.canonical())
        .results()
        .flatMap(
            word ->
                Stream.concat(Stream.ofNullable(word.group(1)), Stream.ofNullable(word.group(2))))
        .distinct()
        .toList();
  }

  private static Map<String, String> files(List<String> arguments) {
    Map<String, String> files = new LinkedHashMap<>();
    for (String argument : arguments) {
      int equals = new File(argument).exists() ? -1 : argument.indexOf('=');
      String file = argument.substring(equals + 1);
      String name =
          equals < 0
              ? new File(file).getName().replaceFirst("[.#].*", "")
              : argument.substring(0, equals);
      if (file.startsWith("@") && !new File(file).exists()) {
        throw new BadInputException(
            "SQL names a data set by itself; write FROM %s, leave out %s, and pass --cluster and --name"
                .formatted(file.substring(1), argument));
      } else if (name.isEmpty()
          || file.isEmpty()
          || (equals < 0 && !new File(file.replaceFirst("#.*", "")).exists())) {
        throw new BadInputException(
            "\"%s\" should be NAME=FILE, such as patients=patients.csv; put the SQL in quotes, as one argument"
                .formatted(argument));
      } else if (file.equals("-") && files.containsValue(file)) {
        throw new BadInputException(
            "standard input can be read only once; give it one name, which the query may use several times");
      } else if (files.put(name.toLowerCase(Locale.ROOT), file) != null) {
        throw new BadInputException("two tables are named " + name + "; rename one");
      }
    }
    return files;
  }
}
