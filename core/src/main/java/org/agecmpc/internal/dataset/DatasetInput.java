package org.agecmpc.internal.dataset;

import java.text.Normalizer;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * What a question takes of one data set.
 *
 * @param name what the question calls it, as in an expression
 * @param columns by name; if it is empty, all but those of keys
 * @param categories the columns that are read as levels, where the data set has them
 * @param key the columns of the key that its rows are matched on, or none
 * @param repeats whether that key may occur several times
 * @param missingIn by column, the levels that count as gaps
 */
public record DatasetInput(
    String name,
    String dataset,
    List<String> columns,
    List<String> categories,
    List<String> key,
    boolean repeats,
    ReadRules.Missing missing,
    Map<String, List<String>> missingIn) {

  public DatasetInput {
    columns = List.copyOf(columns);
    categories = List.copyOf(categories);
    key = List.copyOf(key);
    missingIn = Collections.unmodifiableMap(new TreeMap<>(missingIn));
  }

  /** Whether it takes all columns as they are, and the rows by their positions. */
  public boolean isWhole() {
    return columns.isEmpty() && categories.isEmpty() && key.isEmpty() && missingIn.isEmpty();
  }

  /** The position of its key among those of a data set, or an error that lists them. */
  public int keyIn(DatasetSchema schema) {
    List<String> wanted = key.stream().map(DatasetInput::fold).toList();
    for (int at = 0; at < schema.keys().size(); at++) {
      if (schema.keys().get(at).columns().stream()
          .map(DatasetInput::fold)
          .toList()
          .equals(wanted)) {
        return at;
      }
    }
    List<String> known =
        schema.keys().stream().map(one -> String.join(",", one.columns())).toList();
    throw new BadInputException(
        "%s has no key \"%s\"; %s"
            .formatted(
                name,
                String.join(",", key),
                known.isEmpty()
                    ? "it was published without one, so it cannot be joined"
                    : "its keys are: " + String.join("; ", known)));
  }

  /** The position of a column in a data set, or an error that lists the columns. */
  int columnIn(DatasetSchema schema, String column) {
    List<String> names = schema.columns().stream().map(DatasetColumn::name).toList();
    int at =
        names.contains(column)
            ? names.indexOf(column)
            : names.stream().map(DatasetInput::fold).toList().indexOf(fold(column));
    if (at < 0) {
      throw new BadInputException(
          "%s has no column \"%s\"; its columns are %s"
              .formatted(name, column, String.join(", ", names)));
    }
    return at;
  }

  /** What is the same for all spellings of a column's name. */
  public static String fold(String column) {
    return Normalizer.normalize(column.strip(), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }
}
