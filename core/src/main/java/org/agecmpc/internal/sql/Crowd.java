package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.relation.RowValue;

/**
 * The people of some tables, as far as rows can tell them apart.
 *
 * @param tables positions in the catalog
 * @param people the fewest that their owners allow behind a number
 * @param main whether the analyst's minimum counts them too; not so for a table that rows look up
 * @param key what tells them apart, unless each row stands for itself
 * @param own whether that is the first key of each of those tables
 * @param spread the most values of that key that one person has
 * @param repeats the most rows that count for one value, or for one person if there is no key
 * @param strays the most values of that key that stand for null. A subquery's group of null has one
 *     of its own at each use, and its people may be anywhere else too, so it counts as nobody.
 * @param has 1 in the rows that have one of them
 */
record Crowd(
    Set<Integer> tables,
    int people,
    boolean main,
    Optional<Key> key,
    boolean own,
    long spread,
    long repeats,
    long strays,
    RowValue has) {
  /** The fewest people behind a number, given the analyst's minimum. */
  int fewest(int asked) {
    return Math.max(people, main ? asked : 1);
  }

  /** So many values of the key surely belong to that many. */
  long fewestKeys(int asked) {
    return fewest(asked) == 1 ? 1 : Origin.product(fewest(asked) - 1, spread) + strays + 1;
  }

  /** So many rows surely do. */
  long fewestRows(int asked) {
    return Origin.product(fewestKeys(asked) - 1, repeats) + 1;
  }

  /** Whether a key of an origin is theirs. */
  boolean isTold(Origin origin, Key by) {
    return key.map(origin::canonical).equals(Optional.of(origin.canonical(by)));
  }

  /** After each row has become up to so many. */
  Crowd times(long rows) {
    return new Crowd(
        tables, people, main, key, own, spread, Origin.product(repeats, rows), strays, has);
  }

  Crowd where(RowValue bit) {
    return new Crowd(tables, people, main, key, own, spread, repeats, strays, bit);
  }

  Crowd withStrays(long values) {
    return new Crowd(tables, people, main, key, own, spread, repeats, values, has);
  }

  /** Nobody, to stand for a crowd in a union's part that lacks it. */
  Crowd nobody() {
    return new Crowd(Set.of(), 1, false, key, true, 1, 0, 0, RowValue.ZERO);
  }

  Crowd lookedUp() {
    return new Crowd(tables, people, false, key, own, spread, repeats, strays, has);
  }

  /** After all rows of each value of an origin's key have become up to so many of another key's. */
  Crowd by(Origin origin, Key from, Key to, long rows) {
    boolean same = isTold(origin, from);
    return new Crowd(
        tables,
        people,
        main,
        Optional.of(to),
        own && same,
        same ? spread : Origin.product(spread, repeats),
        rows,
        0,
        has);
  }

  /** Counts as one those that one key tells apart, where one of them is in every row. */
  static List<Crowd> merged(List<Crowd> crowds, Origin origin) {
    List<Crowd> merged = new ArrayList<>();
    for (Crowd next : crowds) {
      OptionalInt same =
          IntStream.range(0, merged.size())
              .filter(
                  at ->
                      merged.get(at).has.equals(RowValue.ONE)
                          && next.key.filter(key -> merged.get(at).isTold(origin, key)).isPresent())
              .findFirst();
      if (same.isEmpty()) {
        merged.add(next);
        continue;
      }
      Crowd first = merged.get(same.getAsInt());
      merged.set(
          same.getAsInt(),
          new Crowd(
              tablesOf(List.of(first, next)),
              Math.max(first.people, next.people),
              first.main || next.main,
              first.key,
              first.own && next.own,
              Math.max(first.spread, next.spread),
              first.repeats,
              Math.max(first.strays, next.strays),
              first.has));
    }
    return merged;
  }

  /**
   * Those of a union, given each part's. Crowds with a table in common become one, and then main
   * ones, as of two hospitals. So the doctors of one part never count as the patients of another.
   */
  static List<Crowd> united(List<List<Crowd>> parts, StackedOrigin union) {
    List<Map<Integer, Crowd>> stacks = new ArrayList<>();
    for (int part = 0; part < parts.size(); part++) {
      List<Crowd> strangers = new ArrayList<>();
      for (Crowd crowd : parts.get(part)) {
        if (!crowd.joins(
            stacks, part, other -> !Collections.disjoint(crowd.tables, other.tables))) {
          strangers.add(crowd);
        }
      }
      for (Crowd crowd : strangers) {
        if (!crowd.main || !crowd.joins(stacks, part, Crowd::main)) {
          stacks.add(new TreeMap<>(Map.of(part, crowd)));
        }
      }
    }
    return stacks.stream()
        .map(
            stack ->
                stacked(
                    IntStream.range(0, parts.size())
                        .mapToObj(part -> stack.getOrDefault(part, parts.get(part).get(0).nobody()))
                        .toList(),
                    union))
        .toList();
  }

  /** Enters the first stack that has room for its part and a fitting crowd, if there is one. */
  private boolean joins(List<Map<Integer, Crowd>> stacks, int part, Predicate<Crowd> fits) {
    for (Map<Integer, Crowd> stack : stacks) {
      if (!stack.containsKey(part) && stack.values().stream().anyMatch(fits)) {
        stack.put(part, this);
        return true;
      }
    }
    return false;
  }

  /** One of each part, as one. A table that is in several parts has the same people in all. */
  private static Crowd stacked(List<Crowd> parts, StackedOrigin union) {
    List<Key> keys = parts.stream().flatMap(part -> part.key.stream()).toList();
    Optional<Key> key = keys.size() == parts.size() ? union.key(keys) : Optional.empty();
    long spread = 1;
    long rows = 1;
    for (Crowd part : parts) {
      List<Crowd> same =
          parts.stream().filter(other -> !Collections.disjoint(part.tables, other.tables)).toList();
      spread =
          Math.max(
              spread,
              same.stream().allMatch(Crowd::own)
                  ? part.spread
                  : same.stream().mapToLong(Crowd::spread).sum());
      rows =
          Math.max(
              rows,
              same.stream().mapToLong(other -> Origin.product(other.spread, other.repeats)).sum());
    }
    return new Crowd(
        tablesOf(parts),
        parts.stream().mapToInt(Crowd::people).max().orElseThrow(),
        parts.stream().anyMatch(Crowd::main),
        key,
        parts.stream().allMatch(Crowd::own),
        key.isPresent() ? spread : 1,
        key.isPresent() ? parts.stream().mapToLong(Crowd::repeats).sum() : rows,
        parts.stream().mapToLong(Crowd::strays).sum(),
        union.column(parts.stream().map(Crowd::has).toList()));
  }

  private static Set<Integer> tablesOf(List<Crowd> crowds) {
    return crowds.stream()
        .flatMap(crowd -> crowd.tables.stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
