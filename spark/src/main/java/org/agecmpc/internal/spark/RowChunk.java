package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.util.List;

/**
 * Consecutive checked rows of one part, on their way from a sorted partition to that part's task.
 */
final class RowChunk implements Serializable {
  private static final long serialVersionUID = 1L;

  final int rows;
  final byte[] cells;

  /** One for each row, or none if the job checks no keys. */
  final String[] keys;

  RowChunk(int rows, byte[] cells, List<String> keys) {
    this.rows = rows;
    this.cells = cells;
    this.keys = keys.toArray(String[]::new);
  }
}
