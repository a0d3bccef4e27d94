package org.agecmpc.internal.job;

import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.table.plain.Secret;

/**
 * A job as a tree, with what its owners and its master do around that.
 *
 * @param finish turns what the tree releases into the job's result
 */
record Lowered(Release query, Owners owners, UnaryOperator<Object> finish) {
  /** What an owner checks in its table, and how it lays that out for its scan. */
  interface Owners {
    Secret prepare(int input, Secret table);

    /** The column of an input that must be 0 or 1 before any rounding, if it has one. */
    default OptionalInt yesNoColumn(int input) {
      return OptionalInt.empty();
    }
  }
}
