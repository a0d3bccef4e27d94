package org.agecmpc;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a query in SQL. Immutable. */
public interface QueryResult {
  /** Returns the names of the columns. */
  List<String> columns();

  /**
   * Returns the rows. A cell is a {@link BigDecimal}, a {@link String}, a {@link Boolean}, a {@link
   * LocalDate} or null.
   */
  List<List<@Nullable Object>> rows();

  /** Returns a cell, by its row from 0 and its column's name in any letter case. */
  @Nullable Object get(int row, String column);

  /** Returns what the minimum count has hidden, in sentences. */
  List<String> notes();
}
