package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** Rows of cells in memory, with the key's columns first. A Double is binary, and null missing. */
final class TextTable implements Table {
  private final List<String> names;
  private final ColumnRoles roles;
  private final Iterator<Object[]> rows;
  private final RowBuilder builder;
  private long line = 1;

  TextTable(
      String names, ReadRules rules, int keys, List<Integer> categories, List<Object[]> rows) {
    this.names = List.of(names.split(","));
    this.roles = new ColumnRoles(rules, Collections.nCopies(keys, "\"id\""), categories);
    this.rows = rows.iterator();
    this.builder = RowBuilder.of(this);
  }

  @Override
  public String name() {
    return "t";
  }

  @Override
  public int columns() {
    return names.size();
  }

  @Override
  public List<String> columnNames() {
    return names;
  }

  @Override
  public ColumnRoles roles() {
    return roles;
  }

  @Override
  public void read(Rows batch) {
    int keys = roles.keys().size();
    while (!batch.isFull() && rows.hasNext()) {
      Object[] row = rows.next();
      builder.start(batch, ++line);
      for (int part = 0; part < keys; part++) {
        builder.key(part, (String) row[part]);
      }
      for (int column = 0; column < columns(); column++) {
        Object cell = row[keys + column];
        if (cell == null) {
          builder.missing(column);
        } else if (cell instanceof Double value) {
          builder.binary(column, value);
        } else if (cell instanceof Integer value) {
          builder.number(column, BigDecimal.valueOf(value));
        } else {
          builder.text(column, (String) cell);
        }
      }
      builder.finish();
    }
  }
}
