package org.agecmpc.internal.table.plain;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** The search for ids that a spreadsheet cut short, in a table that is read in pieces. */
public final class LongIds implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TruncatedIds[] columns;

  public LongIds(int keyColumns) {
    columns = Stream.generate(TruncatedIds::new).limit(keyColumns).toArray(TruncatedIds[]::new);
  }

  /** Adds a row's key, as a {@link RowBuilder} with these roles made it. */
  void add(ColumnRoles roles, String key) {
    if (key.length() > KeyText.SPREADSHEET_DIGITS) {
      List<String> parts = KeyText.hasLengths(roles) ? KeyText.parts(key) : List.of(key);
      for (int part = 0; part < columns.length; part++) {
        columns[part].add(parts.get(part), 0);
      }
    }
  }

  /** Adds another piece of the table. */
  public void add(LongIds piece) {
    for (int part = 0; part < columns.length; part++) {
      columns[part].add(piece.columns[part]);
    }
  }

  /** Refuses a whole table whose key columns have these names, if one of them has lost digits. */
  public void requireIntact(String table, List<String> names) {
    for (int part = 0; part < columns.length; part++) {
      if (columns[part].found()) {
        throw RowBuilder.refusal(table, ColumnRoles.label(names, part), TruncatedIds.CAUSE);
      }
    }
  }
}
