package org.agecmpc.internal.table.plain;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The columns that a data set takes of a table, by their positions in it. A table that is read so
 * keeps its gaps, and may have dates and several keys.
 *
 * @param names what the data set calls each column of the table
 * @param values those that are read as values, which may serve in keys too
 * @param levels those of them that hold levels
 * @param dates those of them that are known to hold dates
 * @param rules whose settings call columns by these names
 * @param declared whether a schema gives the types; otherwise any column may turn out to be dates
 * @param forSql whether the table is read for SQL, where any column may turn out to be text too
 * @param unread values of which only the gaps are kept, so that they may hold anything
 * @param listed values that become levels if they turn out to have few different ones
 */
public record ChosenColumns(
    List<String> names,
    List<Integer> values,
    Set<Integer> levels,
    Set<Integer> dates,
    List<Key> keys,
    ReadRules rules,
    boolean declared,
    boolean forSql,
    Set<Integer> unread,
    Set<Integer> listed) {

  /** Columns whose text is all among the levels. */
  public ChosenColumns(
      List<String> names,
      List<Integer> values,
      Set<Integer> levels,
      Set<Integer> dates,
      List<Key> keys,
      ReadRules rules,
      boolean declared) {
    this(names, values, levels, dates, keys, rules, declared, false, Set.of(), Set.of());
  }

  /** The columns of one key. */
  public record Key(List<Integer> parts, ReadRules.Keys comparison) {}

  /** A name for each column. One that has none is called as results call it. */
  public static List<String> called(int width, List<String> names) {
    return IntStream.range(0, width)
        .mapToObj(
            at ->
                names.isEmpty() || names.get(at).isEmpty()
                    ? "column" + (at + 1)
                    : Normalizer.normalize(names.get(at), Normalizer.Form.NFC)
                        .replaceAll(" *\\p{Cc}[\\p{Cc} ]*", " "))
        .toList();
  }

  /** The columns of all keys, one key after another. A reader gives each as one part. */
  public List<Integer> parts() {
    return keys.stream().flatMap(key -> key.parts().stream()).toList();
  }

  /** How each of the {@link #parts} is compared. */
  List<ReadRules.Keys> comparisons() {
    return keys.stream()
        .flatMap(key -> Collections.nCopies(key.parts().size(), key.comparison()).stream())
        .toList();
  }

  /** The roles of the values and the parts. To a reader, a known date is text, as a level is. */
  public ColumnRoles roles() {
    List<Integer> parts = parts();
    Map<String, List<Integer>> named = new HashMap<>();
    Set<String> ruled = rules.namedColumns();
    List<Integer> texts = new ArrayList<>();
    for (int at = 0; at < values.size() + parts.size(); at++) {
      boolean value = at < values.size();
      int position = value ? values.get(at) : parts.get(at - values.size());
      if (ruled.contains(names.get(position))) {
        named
            .computeIfAbsent(names.get(position), unused -> new ArrayList<>())
            .add(value ? at : ColumnRoles.keyPlace(at - values.size()));
      }
      if (value
          && (levels.contains(position) || dates.contains(position) || unread.contains(position))) {
        texts.add(at);
      }
    }
    Set<Integer> used = new HashSet<>(values);
    used.addAll(parts);
    return new ColumnRoles(
        rules,
        parts.stream().map(position -> ColumnRoles.label(names, position)).toList(),
        texts,
        IntStream.range(0, names.size())
            .filter(at -> !used.contains(at))
            .mapToObj(names::get)
            .toList(),
        List.of(),
        named,
        this);
  }
}
