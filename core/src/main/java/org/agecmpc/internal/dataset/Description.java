package org.agecmpc.internal.dataset;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.ColumnFindings;
import org.agecmpc.internal.table.plain.FoundLevels;
import org.agecmpc.internal.table.plain.TypedTable;

/** Derives a schema from a table. It becomes public, so its limits are rounded up. */
final class Description {

  /** The leading digits to which the rows of one key are rounded up, in tenths. */
  private static final int[] STEPS = {10, 15, 20, 30, 40, 50, 80};

  /** A spreadsheet's numbers for the first days of 1950 and of 2100. */
  private static final int FIRST_SERIAL = 18_264;

  private static final int LAST_SERIAL = 73_051;

  /** Words that name a column of dates. */
  private static final Pattern DATED =
      Pattern.compile(
          "(?i)(date|datum)s?\\b|\\b(date|fecha|(day|dob|dt|born|birth|birthday|death|time|timestamp|when|start|end|since|until|visit|admitted|admission|discharged?|created|updated)\\b)| (at|on)$");

  private final TypedTable table;
  private final ChosenColumns chosen;
  private final List<Column> numbers;
  private final List<String> warnings;

  /** For a table whose numbers are rounded. It adds to the warnings. */
  Description(TypedTable table, List<String> warnings) {
    this.table = table;
    this.chosen = table.chosen();
    this.numbers = table.numbers();
    this.warnings = warnings;
  }

  /** With one type for all plain numbers, if they are to be alike. */
  DatasetSchema schema(String name, List<String> sources, boolean alike) {
    Map<Integer, DatasetColumn> columns = new TreeMap<>();
    int values = chosen.values().size();
    for (int column = 0; column < values; column++) {
      columns.put(chosen.values().get(column), value(column));
    }
    if (alike) {
      unite(columns);
    }
    List<Integer> parts = chosen.parts();
    for (int part = 0; part < parts.size(); part++) {
      boolean gaps = table.findings(values + part).firstGap() > 0;
      Attribute key = new Attribute(chosen.names().get(parts.get(part)), new Type.Key(), gaps);
      columns.putIfAbsent(parts.get(part), new DatasetColumn(key, false, false, List.of()));
    }
    List<DatasetKey> keys = new ArrayList<>();
    for (ChosenColumns.Key key : chosen.keys()) {
      keys.add(
          new DatasetKey(
              key.parts().stream().map(chosen.names()::get).toList(),
              key.comparison(),
              aLittleMore(table.key(keys.size()).mostRows())));
    }
    long rows = BigInteger.TEN.pow(String.valueOf(table.rows()).length()).longValue();
    return new DatasetSchema(
        name,
        sources,
        (int) Math.min(rows, DatasetSchema.mostRows(!keys.isEmpty())),
        false,
        keys,
        List.copyOf(columns.values()));
  }

  private void unite(Map<Integer, DatasetColumn> columns) {
    Map<Integer, Column> plain = new HashMap<>();
    for (int column = 0; column < chosen.values().size(); column++) {
      DatasetColumn own = Objects.requireNonNull(columns.get(chosen.values().get(column)));
      if (own.type() instanceof Type.Decimal || own.words().equals(DatasetColumn.DIGITS)) {
        plain.put(chosen.values().get(column), numbers.get(column));
      }
    }
    Column all =
        plain.values().stream()
            .reduce(
                new Column(0, BigDecimal.ZERO, false),
                (a, b) ->
                    new Column(
                        Math.max(a.decimals(), b.decimals()),
                        a.bound().max(b.bound()),
                        a.rounded() || b.rounded()))
            .roundedUp();
    Type type = new Type.Decimal(all.decimals(), all.unscaledBound());
    columns.replaceAll(
        (position, own) ->
            plain.containsKey(position)
                ? new DatasetColumn(
                    new Attribute(own.name(), type, own.attribute().nullable()),
                    true,
                    all.rounded(),
                    List.of())
                : own);
  }

  private static int aLittleMore(int rows) {
    for (long unit = 1; ; unit *= 10) {
      for (int step : STEPS) {
        if (unit * step / 10 >= rows) {
          return (int) (unit * step / 10);
        }
      }
    }
  }

  private DatasetColumn value(int column) {
    String name = chosen.names().get(chosen.values().get(column));
    String place = table.name() + ", column \"" + name + "\": ";
    ColumnFindings found = table.findings(column);
    Function<Type, Attribute> typed = type -> new Attribute(name, type, found.firstGap() > 0);
    Optional<FoundLevels> levels = table.levels(column);
    if (chosen.unread().contains(chosen.values().get(column))) {
      return new DatasetColumn(typed.apply(new Type.Key()), false, false, List.of());
    } else if (levels.isPresent()) {
      if (levels.get().ordered().isEmpty() && !chosen.forSql()) {
        throw new BadInputException(
            place
                + "every cell is a gap, so it has no levels; leave it out with "
                + Setting.COLUMNS);
      }
      List<String> all = levels.get().ordered();
      if (all.isEmpty()) {
        return nulls(place, typed);
      }
      if (chosen.forSql() && all.stream().allMatch(level -> CellText.truth(level) != null)) {

        return new DatasetColumn(
            typed.apply(new Type.Bool()), false, false, words(all, false, place));
      }
      return new DatasetColumn(typed.apply(new Type.Level(all)), false, false, List.of());
    }
    if (found.firstDate() > 0) {
      if (found.firstTime() > 0) {
        warnings.add(
            place + "only the days are kept, and not the times; a time with a zone counts in UTC");
      }
      return new DatasetColumn(
          typed.apply(new Type.Day()), false, found.firstTime() > 0, List.of());
    }
    Column number = numbers.get(column);
    boolean negative = found.firstNegative() > 0;
    if (found.firstNumber() == 0 && found.truths().isEmpty() && chosen.forSql()) {
      return nulls(place, typed);
    } else if (found.firstNumber() == 0 && found.truths().isEmpty()) {
      warnings.add(place + "every cell is a gap, so its type and its bound are guesses");
    } else if (!negative
        && !number.rounded()
        && number.decimals() == 0
        && number.bound().compareTo(BigDecimal.ONE) <= 0) {
      return new DatasetColumn(
          typed.apply(new Type.Bool()),
          false,
          false,
          words(found.truths(), found.firstNumber() > 0, place));
    }
    if (!negative && looksLikeSerials(name, number.bound())) {
      warnings.add(
          place
              + "these may be dates that a spreadsheet wrote as its numbers of days, and they count as plain numbers; if they are dates, format them so, like 2024-01-31, and save the file again");
    }
    Column open = number.roundedUp();
    return new DatasetColumn(
        typed.apply(new Type.Decimal(open.decimals(), open.unscaledBound())),
        negative,
        open.rounded(),
        List.of());
  }

  /** To SQL, a category without levels is the null that fits every type. */
  private DatasetColumn nulls(String place, Function<Type, Attribute> typed) {
    warnings.add(place + "every cell is null");
    return new DatasetColumn(typed.apply(new Type.Level(List.of())), false, false, List.of());
  }

  private static boolean looksLikeSerials(String name, BigDecimal largest) {
    return largest.doubleValue() >= FIRST_SERIAL
        && largest.doubleValue() < LAST_SERIAL
        && DATED
            .matcher(name.replaceAll("(\\p{Ll})(\\p{Lu})", "$1 $2").replaceAll("\\P{L}", " "))
            .find();
  }

  /** The levels that the column has as a category: of several spellings, that in small letters. */
  private List<String> words(List<String> truths, boolean digits, String place) {
    if (truths.isEmpty()) {
      return DatasetColumn.DIGITS;
    }
    String last = Collections.max(truths);
    boolean yesNo = last.matches("(?i)yes|no");
    List<String> words = new ArrayList<>();
    for (String word : yesNo ? List.of("no", "yes") : List.of("false", "true")) {
      words.add(
          truths.stream()
              .filter(word::equalsIgnoreCase)
              .max(Comparator.naturalOrder())
              .orElse(spelledLike(word, last)));
    }
    if ((yesNo && digits)
        || truths.stream().anyMatch(word -> words.stream().noneMatch(word::equalsIgnoreCase))) {
      warnings.add(
          place
              + "its answers are spelled in several ways, which all count as %s or %s"
                  .formatted(words.get(0), words.get(1)));
    }
    return words;
  }

  private static String spelledLike(String word, String other) {
    int capitals =
        Character.isUpperCase(other.charAt(1))
            ? word.length()
            : Character.isUpperCase(other.charAt(0)) ? 1 : 0;
    return word.substring(0, capitals).toUpperCase(Locale.ROOT) + word.substring(capitals);
  }
}
