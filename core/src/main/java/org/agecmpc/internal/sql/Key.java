package org.agecmpc.internal.sql;

import org.agecmpc.internal.table.plain.ReadRules;

/**
 * A column of key hashes.
 *
 * @param table the number of the {@link Origin} that first has it
 * @param columns how many of the user's columns make it
 */
record Key(int table, int index, int columns, ReadRules.Keys comparison) {
  /** What one of the user's columns is of a key. */
  record Part(Key key, int position) {}

  /** Whether equal values have equal hashes in both. */
  boolean matches(Key other) {
    return columns == other.columns && comparison == other.comparison;
  }

  /** The same kind of key in another table. */
  Key in(int other, int position) {
    return new Key(other, position, columns, comparison);
  }
}
