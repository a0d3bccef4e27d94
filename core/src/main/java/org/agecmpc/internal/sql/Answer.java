package org.agecmpc.internal.sql;

import java.util.List;
import java.util.Optional;

/**
 * The result of a query.
 *
 * @param rows each cell is a {@link BigDecimal}, a {@link String}, a {@link Boolean} or a {@link
 *     LocalDate}, or empty for null
 * @param grouping for each column, whether it follows from the group alone
 * @param exact for each column, whether no quotient or root may have rounded it
 * @param notes what the minimum count hid
 */
public record Answer(
    List<String> columns,
    List<Boolean> grouping,
    List<Boolean> exact,
    List<List<Optional<Object>>> rows,
    List<String> notes) {
  @Override
  public String toString() {
    return "Answer[redacted]";
  }
}
