package org.agecmpc.internal.dataset;

import org.agecmpc.internal.table.plain.Secret;

/**
 * An owner's rows of a data set, checked against its schema and laid out as {@link
 * DatasetSchema#upload} says. A row without a value for some key has a random hash for that key.
 */
public interface OwnRows extends Secret, AutoCloseable {

  /** The rows that are uploaded, with any padding. */
  int rows();

  @Override
  void close();
}
