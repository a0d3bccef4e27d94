package org.agecmpc.cli.ask;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.cli.input.Header;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * The columns that flags choose of one input, by the names that a question has for them.
 *
 * @param names of all its columns, by position
 */
record Choice(List<String> names, Selection selection) {
  /** Positions as a list of columns writes them, where no name can be mistaken for one. */
  static List<String> numbers(IntStream positions) {
    return positions.mapToObj(at -> "#" + (at + 1)).toList();
  }

  List<String> columns() {
    return Arrays.stream(selection.positions).mapToObj(names::get).toList();
  }

  List<String> key() {
    return Arrays.stream(selection.keys).mapToObj(names::get).toList();
  }

  Header header(String file, boolean named) {
    return new Header(file, named ? columns() : List.of(), selection.roles);
  }

  /** One meaning has one form, so that it is one query to approve and to count. */
  DatasetInput taken(
      String name, String dataset, DatasetSchema schema, Map<String, List<String>> missingIn) {
    List<String> columns = columns();
    List<String> all =
        schema.columns().stream()
            .filter(column -> !(column.type() instanceof Type.Key))
            .map(DatasetColumn::name)
            .toList();
    ReadRules rules = selection.roles.rules();
    return new DatasetInput(
        name,
        dataset,
        columns.equals(all) ? List.of() : columns,
        selection.roles.categories().stream().map(columns::get).toList(),
        key(),
        rules.repeats(),
        rules.missing(),
        missingIn);
  }

  /** A file with a gap in its key is refused unless rows are dropped; a data set cannot be. */
  Optional<String> ofKeyless(String file, DatasetSchema schema) {
    List<String> key = key();
    return schema.columns().stream()
        .filter(column -> key.contains(column.name()) && column.attribute().nullable())
        .filter(column -> selection.roles.rules().missing() != ReadRules.Missing.DROP)
        .findFirst()
        .map(
            column ->
                "the key \"%s\" of %s has gaps, and a row without its key matches nothing"
                    .formatted(column.name(), file));
  }
}
