package org.agecmpc.internal.sql.files;

import java.util.List;
import org.agecmpc.internal.dataset.DatasetInput;

/**
 * A column of a table or of a subquery, with the stored columns behind it.
 *
 * @param origins one for each part of a union, if all select a stored column as it is; else none
 * @param results all whose values it may take, as through a {@code CASE}
 * @param operands all from which arithmetic makes its value
 */
record Selected(String name, List<Origin> origins, List<Origin> results, List<Origin> operands) {

  /** A stored column, as one mention of its table reads it. */
  record Origin(int scan, TableUse table, int position) {}

  Selected as(String alias) {
    return new Selected(alias, origins, results, operands);
  }

  boolean isCalled(String other) {
    return DatasetInput.fold(name).equals(DatasetInput.fold(other));
  }

  /** Columns with the same scans lie in the same stored rows, so they can make one key. */
  List<Integer> scans() {
    return origins.stream().map(Origin::scan).toList();
  }

  /** The query names it, but may only ask whether it is null. */
  void mention() {
    results.forEach(origin -> origin.table.named.add(origin.position));
  }

  void read() {
    results.forEach(origin -> origin.table.values.add(origin.position));
  }

  /** Arithmetic on one column keeps its levels. */
  void readListed() {
    read();
    results.forEach(origin -> origin.table.listed.add(origin.position));
    if (operands.stream().map(origin -> origin.table.header.get(origin.position)).distinct().count()
        == 1) {
      operands.forEach(origin -> origin.table.listed.add(origin.position));
    }
  }

  void readLevels() {
    readListed();
    results.forEach(origin -> origin.table.levels.add(origin.position));
  }
}
