package org.agecmpc.internal.sql.files;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetSchema;

/** What a query takes of one table, by the positions of its columns. */
final class TableUse {
  final String name;
  final List<String> header;

  /** Whether it is a data set, whose keys are as they were published. */
  final boolean published;

  final Set<Integer> named = new HashSet<>();
  final Set<Integer> values = new HashSet<>();
  final Set<Integer> levels = new HashSet<>();

  /** What the user has called categories, whether or not the query reads them. */
  final Set<Integer> categories = new HashSet<>();

  /** Values that serve better as levels, if they have few. */
  final Set<Integer> listed = new HashSet<>();

  /** The first counts its people. */
  final List<List<Integer>> keys = new ArrayList<>();

  TableUse(String name, List<String> header) {
    this.name = name;
    this.header = header;
    this.published = false;
  }

  TableUse(String name, DatasetSchema schema) {
    this.name = name;
    this.header = schema.columns().stream().map(DatasetColumn::name).toList();
    this.published = true;
    schema.keys().forEach(key -> keys.add(key.columns().stream().map(header::indexOf).toList()));
  }

  boolean isInKey(int position) {
    return keys.stream().anyMatch(key -> key.contains(position));
  }

  boolean isUsed(int position) {
    return named.contains(position) || values.contains(position) || isInKey(position);
  }

  void addKey(List<Integer> key) {
    if (!published && !keys.contains(key)) {
      if (keys.size() == DatasetSchema.MAX_KEYS || key.size() > DatasetKey.MAX_COLUMNS) {
        throw new BadInputException(
            "a table takes up to %s keys of up to %s columns, and the query needs more of %s; join and count by fewer"
                .formatted(DatasetSchema.MAX_KEYS, DatasetKey.MAX_COLUMNS, name));
      }
      keys.add(key);
    }
  }
}
