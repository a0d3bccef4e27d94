package org.agecmpc.internal.table.plain;

import java.util.List;

/** Picks the columns of a data set, once a reader has found those of its table. */
public interface ColumnChooser {

  /**
   * Chooses among so many columns.
   *
   * @param table what messages call it
   * @param names one for each column, or none
   */
  ChosenColumns choose(String table, int width, List<String> names);
}
