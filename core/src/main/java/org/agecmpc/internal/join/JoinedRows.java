package org.agecmpc.internal.join;

import java.util.List;
import org.agecmpc.internal.number.Secret;

/** What one worker holds after a join. Closing it frees the temporary file behind the tables. */
public final class JoinedRows implements AutoCloseable {
  private final int rows;
  private final List<Secret> tables;
  private final Scratch scratch;

  JoinedRows(int rows, List<? extends Secret> tables, Scratch scratch) {
    this.rows = rows;
    this.tables = List.copyOf(tables);
    this.scratch = scratch;
  }

  /** The number of matched rows. */
  public int rows() {
    return rows;
  }

  /**
   * For each input, shares of degree z of the matched rows, lined up, with the declared columns.
   */
  public List<Secret> tables() {
    return tables;
  }

  @Override
  public void close() {
    scratch.close();
  }
}
