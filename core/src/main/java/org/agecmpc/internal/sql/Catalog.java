package org.agecmpc.internal.sql;

import java.util.List;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.dataset.Privacy;

/**
 * The tables that a query names, as they stand.
 *
 * @param minCount the fewest people behind a released number that the analyst asks for
 * @param z how many workers may pool what they hold, which tells how many add noise
 */
public record Catalog(List<Table> tables, int minCount, int z) {
  /**
   * One of them.
   *
   * @param name what the query calls it
   * @param rows those of all its uploads, with any padding
   * @param people the fewest of its people that its owners allow behind a released number
   */
  public record Table(String name, DatasetSchema schema, int rows, int people, Privacy privacy) {
    /** For a query without noise. */
    public Table(String name, DatasetSchema schema, int rows, int people) {
      this(name, schema, rows, people, Privacy.NONE);
    }
  }

  /** For a query without noise. */
  public Catalog(List<Table> tables, int minCount) {
    this(tables, minCount, 0);
  }

  public Catalog {
    tables = List.copyOf(tables);
  }
}
