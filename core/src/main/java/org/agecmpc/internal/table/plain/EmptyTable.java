package org.agecmpc.internal.table.plain;

import java.util.List;

/** The table of an owner that has no rows for a split by rows. */
public record EmptyTable(Declaration declared, ReadRules rules) implements Table {
  /** An export that failed looks the same, so its owner is told. */
  public static String warning(String name) {
    return name + " has no rows, so it adds nothing to the result";
  }

  @Override
  public String name() {
    return declared.name();
  }

  @Override
  public int columns() {
    return declared.sourceColumns().size();
  }

  @Override
  public List<String> columnNames() {
    return declared.sourceNames();
  }

  @Override
  public ColumnRoles roles() {
    return new ColumnRoles(rules, List.of(), declared.sourceCategories())
        .naming(columnNames(), List.of());
  }

  /** Leaves the batch empty, which ends the table. */
  @Override
  public void read(Rows batch) {}
}
