package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.internal.relation.RowValue;

/**
 * The different columns and keys that a step takes of its input, in the order of their first use.
 */
final class Wanted {
  private final Map<RowValue, Integer> values = new LinkedHashMap<>();
  private final List<Key> keys = new ArrayList<>();

  /** The position of a column. */
  int add(RowValue value) {
    return values.computeIfAbsent(value, unused -> values.size());
  }

  /** The position of a key among the keys. */
  int add(Key key) {
    if (!keys.contains(key)) {
      keys.add(key);
    }
    return keys.indexOf(key);
  }

  /** A value as a column of the input, which starts at some column. A constant stays as it is. */
  RowValue column(RowValue value, int start) {
    return value.isConstant() ? value : value.asColumn(0, start + add(value));
  }

  /** At least one, since no step takes a table without columns. */
  List<RowValue> values() {
    return values.isEmpty() ? List.of(RowValue.ONE) : List.copyOf(values.keySet());
  }

  List<Key> keys() {
    return List.copyOf(keys);
  }

  /** The attribute of a key, once all columns have been added. */
  int attribute(Key key) {
    return values().size() + add(key);
  }

  int attributes() {
    return values().size() + keys.size();
  }
}
