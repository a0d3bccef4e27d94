package org.agecmpc.internal.sql;

import java.util.List;
import org.agecmpc.internal.dataset.DatasetSchema;

/**
 * The tables that a query names, as they stand.
 *
 * @param minCount the fewest people behind a released number that the analyst asks for
 */
public record Catalog(List<Table> tables, int minCount) {
  /**
   * One of them.
   *
   * @param name what the query calls it
   * @param rows those of all its uploads, with any padding
   * @param people the fewest of its people that its owners allow behind a released number
   */
  public record Table(String name, DatasetSchema schema, int rows, int people) {}

  public Catalog {
    tables = List.copyOf(tables);
  }
}
