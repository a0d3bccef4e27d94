package org.agecmpc.cli.input;

import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.message.ForColumn;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how tables are read. Each applies to all inputs or, as FILE=VALUE, to one. */
public final class ReadFlags {
  @Option(
      names = "--missing",
      paramLabel = "error|drop|zero",
      description =
          "Refuse empty, NA, NaN and #N/A cells (the default), leave out their rows, or read them as 0. This and the next eleven flags also take FILE=VALUE, for one input only.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--na",
      paramLabel = "LIST",
      description =
          "The words that mean \"missing\", in every column, in place of the usual ones. An empty cell always does.")
  List<String> missingWords = new ArrayList<>();

  @Option(
      names = "--na-in",
      paramLabel = "COLUMN=LIST",
      description = "More words that mean \"missing\", in this column only.")
  List<String> missingIn = new ArrayList<>();

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "Settles dates such as 03/04/2024, where no cell of the column does.")
  List<String> dateOrder = new ArrayList<>();

  @Option(
      names = "--header",
      paramLabel = "yes|no",
      description = "Whether the first row holds column names (default: detected).")
  List<String> header = new ArrayList<>();

  @Option(
      names = "--index",
      paramLabel = "yes|no",
      description =
          "Whether the first column holds row labels, which are dropped (default: if it is unnamed).")
  List<String> index = new ArrayList<>();

  @Option(
      names = "--skip-rows",
      paramLabel = "N",
      description = "The number of lines above the table (default: detected).")
  List<String> skipRows = new ArrayList<>();

  @Option(
      names = "--delimiter",
      paramLabel = "SIGN",
      description = "comma, semicolon, tab, space or one character (default: detected).")
  List<String> delimiter = new ArrayList<>();

  @Option(
      names = "--decimal-mark",
      paramLabel = "point|comma",
      description = "Settles numbers such as 1,234 (default: detected).")
  List<String> decimalMark = new ArrayList<>();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The character set (default: UTF-8, UTF-16 or Windows-1252, detected).")
  List<String> encoding = new ArrayList<>();

  @Option(
      names = "--sheet",
      paramLabel = "NAME|N",
      description = "The sheet of an .xlsx file; or write the file as book.xlsx#NAME.")
  List<String> sheet = new ArrayList<>();

  @Option(
      names = "--totals",
      paramLabel = "skip|keep",
      description = "What to do with rows labelled Total or Sum (default: refuse them).")
  List<String> totals = new ArrayList<>();

  /** All inputs of a command that asks data sets, and otherwise none. */
  private List<String> asked = List.of();

  /** Lets FILE in FILE=VALUE be a data set among these inputs, and nothing but one of them. */
  public void askAmong(List<String> inputs) {
    asked = List.copyOf(inputs);
  }

  /** The options that were given for all inputs. */
  public ReadOptions options() {
    return options("");
  }

  /** The options for one input, named as on the command line. */
  public ReadOptions options(String file) {
    String skip = valueFor(file, skipRows);
    return ReadOptions.defaults()
        .withRules(rules(file))
        .withHeader(choose("--header", valueFor(file, header), "yes", "no"))
        .withIndex(choose("--index", valueFor(file, index), "yes", "no"))
        .withSkipRows(skip == null ? null : count(skip))
        .withDelimiter(sign("--delimiter", valueFor(file, delimiter)))
        .withDecimalMark(sign("--decimal-mark", valueFor(file, decimalMark)))
        .withEncoding(charset(valueFor(file, encoding)))
        .withSkipTotals(choose("--totals", valueFor(file, totals), "skip", "keep"))
        .withSheet(valueFor(file, sheet));
  }

  private ReadRules rules(String file) {
    String policy = Objects.requireNonNullElse(valueFor(file, missing), "error");
    ReadRules rules =
        ReadRules.DEFAULTS.withMissing(
            switch (policy.toLowerCase(Locale.ROOT)) {
              case "error" -> ReadRules.Missing.ERROR;
              case "drop" -> ReadRules.Missing.DROP;
              case "zero" -> ReadRules.Missing.ZERO;
              default ->
                  throw new BadInputException(
                      "--missing takes error, drop or zero, not \"" + policy + "\"");
            });
    Boolean dayFirst = choose("--date-order", valueFor(file, dateOrder), "dmy", "mdy");
    rules =
        rules
            .withMissingIn(missingIn(file))
            .withDateOrder(dayFirst == null ? null : dayFirst ? DateOrder.DMY : DateOrder.MDY);
    String words = valueFor(file, missingWords);
    return words == null
        ? rules
        : rules.withMissingWords(
            Stream.of(words.split(",", -1)).map(String::strip).collect(Collectors.toSet()));
  }

  private Map<String, Set<String>> missingIn(String file) {
    Map<String, Set<String>> words = new HashMap<>();
    for (String value : missingIn) {
      ForColumn own = ForColumn.parse(value);
      if (own == null) {
        throw new BadInputException(
            "--na-in takes a column and its words, as in health=8,9, not \"" + value + "\"");
      }
      ForColumn rest = ForColumn.parse(value.substring(value.indexOf('=') + 1));
      if (rest != null
          && !value.startsWith("\"")
          && (own.column().equals(file)
              || isAsked(own.column())
              || new File(withoutSheet(own.column())).exists())) {
        own = names(own.column(), file) ? rest : null;
      }
      if (own != null) {
        words.computeIfAbsent(own.column(), unused -> new HashSet<>()).addAll(own.words());
      }
    }
    return words;
  }

  /** A value for this file wins over one for all files. */
  private @Nullable String valueFor(String file, List<String> values) {
    String general = null;
    String own = null;
    for (String value : values) {
      int equals = value.lastIndexOf('=');
      if (equals <= 0) {
        general = value;
      } else if (names(value.substring(0, equals), file)) {
        own = value.substring(equals + 1);
      }
    }
    return own == null ? general : own;
  }

  /** Whether FILE in FILE=VALUE means this input. A misspelled one must not go unnoticed. */
  private boolean names(String named, String file) {
    if (named.equals(file)) {
      return true;
    }
    if (!asked.isEmpty() && !isAsked(named)) {
      throw new BadInputException(
          named
              + " is not an input of this command; in FILE=VALUE, write one of "
              + String.join(", ", asked));
    }
    if (asked.isEmpty()
        && !named.equals("-")
        && !new File(named).exists()
        && !new File(withoutSheet(named)).exists()) {
      throw new BadInputException(
          "there is no file " + named + "; spell FILE in FILE=VALUE like the input");
    }
    return isFile(named, file);
  }

  private boolean isAsked(String named) {
    return asked.stream().anyMatch(input -> isFile(named, input));
  }

  /** Whether a word means this input's file, its workbook, or its data set. */
  static boolean isFile(String named, String file) {
    boolean dataset =
        file.startsWith("@")
            && (file.equalsIgnoreCase(named) || file.equalsIgnoreCase("@" + named));
    return dataset || isSame(named, file) || isSame(named, withoutSheet(file));
  }

  private static String withoutSheet(String file) {
    int hash = file.lastIndexOf('#');
    return hash < 0 || new File(file).exists() ? file : file.substring(0, hash);
  }

  private static boolean isSame(String one, String other) {
    try {
      return new File(one).getCanonicalFile().equals(new File(other).getCanonicalFile());
    } catch (IOException failure) {
      throw new BadInputException("cannot find " + one + ": " + failure.getMessage(), failure);
    }
  }

  static @Nullable Boolean choose(String flag, @Nullable String value, String yes, String no) {
    if (value != null && !value.equalsIgnoreCase(yes) && !value.equalsIgnoreCase(no)) {
      throw new BadInputException(flag + " takes " + yes + " or " + no + ", not \"" + value + "\"");
    }
    return value == null ? null : value.equalsIgnoreCase(yes);
  }

  private static int count(String value) {
    try {
      return Integer.parseInt(value);
    } catch (NumberFormatException failure) {
      throw new BadInputException("--skip-rows takes a number, not \"" + value + "\"", failure);
    }
  }

  private static @Nullable Character sign(String flag, @Nullable String value) {
    if (value == null) {
      return null;
    }
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "comma" -> ',';
      case "point", "dot" -> '.';
      case "semicolon" -> ';';
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      default -> {
        if (value.length() != 1) {
          throw new BadInputException(
              flag + " takes one character or its name, such as comma, not \"" + value + "\"");
        }
        yield value.charAt(0);
      }
    };
  }

  private static @Nullable Charset charset(@Nullable String name) {
    try {
      return name == null ? null : Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new BadInputException(
          "--encoding: \"" + name + "\" is unknown; try UTF-8, UTF-16 or windows-1252", unknown);
    }
  }
}
