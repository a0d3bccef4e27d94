package org.agecmpc.internal.table.plain;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.ForColumn;

/** What only all the tables that one process has read can show together. */
public final class TableReview {
  private TableReview() {}

  /**
   * Completes the tables' keys, refuses a setting for a column that none has, and returns all that
   * their owner should be told. It comes between reading and sharing.
   */
  public static List<String> of(Collection<StoredTable> read) {
    List<StoredTable> tables = read.stream().distinct().toList();
    List<String> warnings = new ArrayList<>();
    List<CellNotes> notes =
        tables.stream().map(StoredTable::notes).filter(Objects::nonNull).toList();
    for (StoredTable table : tables) {
      requireNamedColumns(table.roles().rules(), tables);
      table.settleDates(notes);
      warnings.addAll(table.warnings(notes));
    }
    warnings.addAll(CellNotes.ofWideWords(notes));
    return warnings;
  }

  /** A job's settings were checked against its columns. */
  private static void requireNamedColumns(ReadRules rules, List<StoredTable> tables) {
    for (String name : rules.namedColumns()) {
      if (tables.stream().noneMatch(table -> table.roles().named().containsKey(name))) {
        throw new BadInputException(
            "there is no column %s for %s; check its spelling"
                .formatted(
                    ForColumn.literal(name),
                    rules.missingIn().containsKey(name)
                        ? "these words for no value"
                        : "this way to compare levels"));
      }
    }
  }
}
