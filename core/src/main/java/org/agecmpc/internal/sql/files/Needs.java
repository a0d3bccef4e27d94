package org.agecmpc.internal.sql.files;

import java.util.List;

/**
 * What a task reads of the columns that its SQL selects.
 *
 * @param all whether it reads all that are no keys
 * @param values by name; text among them becomes levels
 * @param levels those that it takes as levels even if they are numbers
 * @param released whether the SQL's own groups are the result, and so are levels and not keys
 */
public record Needs(
    boolean all, List<String> values, List<String> levels, List<String> keys, boolean released) {
  /** Of a query that says everything itself. */
  public static final Needs RELEASED = new Needs(false, List.of(), List.of(), List.of(), true);

  /** Of a task on the rows that its SQL selects. */
  public Needs(boolean all, List<String> values, List<String> levels, List<String> keys) {
    this(all, values, levels, keys, false);
  }
}
