package org.agecmpc.internal.number;

import java.util.List;

/**
 * What is public about a private input.
 *
 * @param name its name in the expression
 * @param columnNames one per column, or none
 */
public record Declaration(String name, int rows, List<Column> columns, List<String> columnNames) {
  /** The most rows of an input. */
  public static final int MAX_ROWS = 1_000_000_000;

  public Declaration {
    columns = List.copyOf(columns);
    columnNames = List.copyOf(columnNames);
  }
}
