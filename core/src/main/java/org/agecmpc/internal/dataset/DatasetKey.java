package org.agecmpc.internal.dataset;

import java.util.List;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * What a data set can be joined on.
 *
 * @param mostRows the most rows of one upload that share a value of it; 1 if it is unique
 */
public record DatasetKey(List<String> columns, ReadRules.Keys comparison, int mostRows) {

  public static final int MAX_COLUMNS = 16;

  public DatasetKey {
    columns = List.copyOf(columns);
  }

  public boolean repeats() {
    return mostRows > 1;
  }
}
