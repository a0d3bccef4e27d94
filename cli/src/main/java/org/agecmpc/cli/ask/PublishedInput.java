package org.agecmpc.cli.ask;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.input.Header;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.ColumnRoles;
import org.agecmpc.internal.table.plain.ReadRules;
import org.jspecify.annotations.Nullable;

/**
 * An input {@code @NAME}. Its owner has read the file, so a flag that would read it otherwise is
 * refused, and one that the reading has settled gets a note.
 */
final class PublishedInput {
  private final String name;
  private final String file;
  private final ReadOptions options;
  private final DatasetFile published;
  private final DatasetSchema schema;
  private final Choice choice;

  /** The keys that the command does not match on, and would have taken for variables. */
  private final List<String> idle = new ArrayList<>();

  PublishedInput(String name, Inputs.Request request, DatasetFile published) {
    this.name = name;
    this.file = request.file();
    this.options = request.options();
    this.published = published;
    this.schema = published.schema();
    List<String> names = schema.columns().stream().map(DatasetColumn::name).toList();
    Selection selection = new Selection(file, names.size(), names, options);
    IntPredicate isKey = at -> schema.columns().get(at).type() instanceof Type.Key;
    List<String> values = Choice.numbers(Arrays.stream(selection.positions).filter(isKey.negate()));
    if (options.columns().isEmpty() && !values.isEmpty()) {
      Arrays.stream(selection.positions).filter(isKey).mapToObj(names::get).forEach(idle::add);
      selection = new Selection(file, names.size(), names, options.withColumns(values));
    }
    this.choice = new Choice(names, selection);
  }

  Header header() {
    return choice.header(file, schema.hasNames());
  }

  DatasetInput taken() {
    return choice.taken(name, schema.name(), schema, gaps());
  }

  /** The published key that the rows are matched on. */
  Optional<DatasetKey> key() {
    return choice.key().isEmpty()
        ? Optional.empty()
        : Optional.of(schema.keys().get(taken().keyIn(schema)));
  }

  /**
   * Refuses the flags that would give another answer than on the file, and returns the notes.
   *
   * @param beside whether the asker brings a table of its own
   */
  List<String> check(DatasetRun.Choices choices, boolean beside) {
    requireSameWords();
    List<String> notes = new ArrayList<>();
    if (beside && choices.matrices() && choices.decimals().isPresent()) {
      notes.add(
          "--decimals rounds only your own table; data sets keep the decimals that they were published with");
    } else {
      choices.decimals().ifPresent(this::requireNoRounding);
    }
    key().flatMap(key -> ofComparison(key, choices.tables().comparesKeys())).ifPresent(notes::add);
    choice.ofKeyless(file, schema).ifPresent(warning -> notes.add("warning: " + warning));
    for (String key : idle) {
      notes.add("\"%s\" is a key of %s, so it is left out of the columns".formatted(key, file));
    }
    if (Stream.of(options.columns(), options.keys(), options.categories())
        .flatMap(List::stream)
        .anyMatch(
            item ->
                item.strip().matches("#?\\d+(\\s*(-|\\.\\.)\\s*\\d+)?")
                    && !choice.names().contains(item))) {
      notes.add(
          "numbers count the columns that %s was published with, which may be fewer than its file's: %s"
              .formatted(file, ReadErrors.list(choice.names())));
    }
    List<String> settled = settledFlags();
    if (!settled.isEmpty()) {
      notes.add(
          "%s had no effect on %s, whose owner settled how its file is read"
              .formatted(String.join(", ", settled), file));
    }
    return notes;
  }

  private List<String> settledFlags() {
    Map<String, @Nullable Object> flags = new LinkedHashMap<>();
    flags.put("--date-order", options.rules().dateOrder());
    flags.put("--header", options.header());
    flags.put("--index", options.index());
    flags.put("--skip-rows", options.skipRows());
    flags.put("--delimiter", options.delimiter());
    flags.put("--decimal-mark", options.decimalMark());
    flags.put("--encoding", options.encoding());
    flags.put("--sheet", options.sheet());
    flags.put("--totals", options.skipTotals());
    return flags.keySet().stream().filter(flag -> flags.get(flag) != null).toList();
  }

  private Optional<String> ofComparison(DatasetKey key, boolean stated) {
    ReadRules.Keys wanted = options.rules().keys();
    if (wanted == key.comparison() || wanted == ReadRules.Keys.CHECKED) {
      return Optional.empty();
    }
    String word =
        Stream.of("loose", "exact", "numbers")
            .filter(one -> ReadRules.Keys.ofJoin(one) == key.comparison())
            .findFirst()
            .orElseThrow();
    if (stated) {
      throw new BadInputException(
          "%s was published with --keys %s, and a query cannot compare its keys otherwise; leave out --keys"
              .formatted(file, word));
    }
    return Optional.of("keys are compared as the owners published them, by --keys " + word);
  }

  private void requireSameWords() {
    ReadRules asked = options.rules();
    if (!asked.missingWords().equals(ReadRules.USUAL_MISSING_WORDS)
        && !asked.missingWords().equals(published.rules().missingWords())) {
      throw new BadInputException(
          file
              + " was published with other words for no value; leave out --na, or give it for your own table as --na FILE=LIST. To take a level for a gap, pass --na-in COLUMN=LEVEL");
    }
    asked
        .levelsAs()
        .forEach(
            (named, how) -> {
              for (String column : columnsOf(named)) {
                if (published.rules().levelsAs().get(column) != how) {
                  throw new BadInputException(
                      "the levels of \"%s\" in %s were not published so; leave out --levels-as, or have its owner publish with it"
                          .formatted(column, file));
                }
              }
            });
  }

  private void requireNoRounding(int decimals) {
    for (int position : choice.selection().positions) {
      DatasetColumn column = schema.columns().get(position);
      if (decimalsOf(column) > decimals) {
        throw new BadInputException(
            "the column \"%s\" of %s was published with %s decimals, and a query cannot round it; leave out --decimals"
                .formatted(column.name(), file, decimalsOf(column)));
      }
    }
  }

  /** Levels such as 0.5 and 1.5 are numbers, unless the command takes them as levels. */
  private int decimalsOf(DatasetColumn column) {
    if (!(column.type() instanceof Type.Level category)
        || taken().categories().contains(column.name())) {
      return column.type().scale();
    }
    return category.levels().stream()
        .map(CellText::number)
        .mapToInt(number -> number == null ? 0 : number.stripTrailingZeros().scale())
        .max()
        .orElse(0);
  }

  /** By column, the levels that count as gaps, without the words that the owner took for gaps. */
  private Map<String, List<String>> gaps() {
    Map<String, Set<String>> gaps = new HashMap<>();
    options
        .rules()
        .missingIn()
        .forEach(
            (named, words) -> {
              for (String column : columnsOf(named)) {
                Set<String> known = published.rules().missingIn().getOrDefault(column, Set.of());
                words.stream()
                    .filter(word -> !known.contains(word) && !published.rules().isMissing(word))
                    .forEach(
                        word -> gaps.computeIfAbsent(column, unused -> new TreeSet<>()).add(word));
              }
            });
    for (String column : choice.key()) {
      if (gaps.containsKey(column)) {
        throw new BadInputException(
            "\"%s\" is the key of %s, and only its owner can take a key for a gap; leave it out of --na-in"
                .formatted(column, file));
      }
    }
    return gaps.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, one -> List.copyOf(one.getValue())));
  }

  /** The used columns that a flag for one column means. */
  private List<String> columnsOf(String named) {
    return choice.selection().roles.named().getOrDefault(named, List.of()).stream()
        .map(
            place ->
                place < 0
                    ? choice.key().get(ColumnRoles.keyPlace(place))
                    : choice.columns().get(place))
        .toList();
  }
}
