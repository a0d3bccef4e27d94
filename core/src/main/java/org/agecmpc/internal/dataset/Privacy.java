package org.agecmpc.internal.dataset;

import java.util.OptionalInt;

/**
 * What noise must know of a data set beside its schema.
 *
 * @param uploads how many it has; each may hold as many rows of one key as the schema states
 * @param budgeted whether an owner's policy has an epsilon
 * @param rowsPerKey the fewest rows that any owner lets count for one person
 */
public record Privacy(int uploads, boolean budgeted, OptionalInt rowsPerKey) {
  /** That of a file, and of every table in a query without noise, which checks its keys instead. */
  public static final Privacy NONE = new Privacy(1, false, OptionalInt.empty());
}
