package org.agecmpc.internal.sql.files;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The keys that a query needs of its tables. Those of joins come first, and so count people. */
final class Keys {

  /** One key of one table. */
  record Key(TableUse table, List<Integer> columns) {}

  /** The keys that each join matches. */
  final List<List<Key>> matched = new ArrayList<>();

  private final List<Set<Selected.Origin>> equal = new ArrayList<>();
  private final List<List<Selected>> groups = new ArrayList<>();
  private final List<Selected> counted = new ArrayList<>();

  /**
   * Joins on some equalities, in the order that a key of either side has already.
   *
   * @return the positions of those that make the key
   */
  List<Integer> join(List<Selected> left, List<Selected> right) {
    List<Integer> distinct =
        IntStream.range(0, left.size())
            .filter(at -> left.indexOf(left.get(at)) == at && right.indexOf(right.get(at)) == at)
            .boxed()
            .toList();
    List<Integer> used =
        Stream.concat(known(left, true), known(right, true))
            .findFirst()
            .or(
                () ->
                    Stream.concat(known(left, false), known(right, false))
                        .filter(distinct::containsAll)
                        .filter(key -> key.size() == distinct.size())
                        .findFirst())
            .orElse(distinct);
    matched.add(Stream.concat(add(left, used).stream(), add(right, used).stream()).toList());
    for (int at : used) {
      Set<Selected.Origin> all = new HashSet<>(left.get(at).origins());
      all.addAll(right.get(at).origins());
      equal.stream()
          .filter(other -> !Collections.disjoint(other, all))
          .toList()
          .forEach(all::addAll);
      equal.removeIf(all::containsAll);
      equal.add(all);
    }
    return used;
  }

  /** Whether the joins so far make two columns equal. */
  boolean areJoined(Selected one, Selected other) {
    return !one.origins().isEmpty()
        && !other.origins().isEmpty()
        && equal.stream()
            .anyMatch(all -> all.containsAll(one.origins()) && all.containsAll(other.origins()));
  }

  /**
   * The keys so far that consist of some of these columns, as positions among them, longest first.
   */
  private static Stream<List<Integer>> known(List<Selected> columns, boolean published) {
    return IntStream.range(0, columns.get(0).origins().size())
        .boxed()
        .flatMap(
            part -> {
              Key own = key(columns, part);
              return own.table.published != published
                  ? Stream.empty()
                  : own.table.keys.stream()
                      .filter(own.columns::containsAll)
                      .map(key -> key.stream().map(own.columns::indexOf).toList());
            })
        .sorted(Comparator.comparingInt(key -> -key.size()));
  }

  private static Key key(List<Selected> columns, int part) {
    return new Key(
        columns.get(0).origins().get(part).table(),
        columns.stream().map(column -> column.origins().get(part).position()).toList());
  }

  private static List<Key> add(List<Selected> columns, List<Integer> used) {
    List<Selected> chosen = used.stream().map(columns::get).toList();
    List<Key> keys =
        IntStream.range(0, chosen.get(0).origins().size())
            .mapToObj(part -> key(chosen, part))
            .toList();
    keys.forEach(key -> key.table.addKey(key.columns));
    return keys;
  }

  /** A subquery has a row for each combination of these. */
  void group(List<Selected> by) {
    groups.add(by);
  }

  void count(Selected column) {
    if (!column.origins().isEmpty()) {
      counted.add(column);
    }
  }

  /** Follows the last join. */
  void settle() {
    groups.forEach(this::settle);
    counted.forEach(column -> add(List.of(column), List.of(0)));
  }

  /** Some of the columns are a key, and the others are levels beside it or follow from it. */
  private void settle(List<Selected> by) {
    List<List<Selected>> tables =
        List.copyOf(
            by.stream()
                .filter(column -> !column.origins().isEmpty())
                .collect(
                    Collectors.groupingBy(Selected::scans, LinkedHashMap::new, Collectors.toList()))
                .values());
    List<Selected> key =
        tables.stream()
            .flatMap(
                own ->
                    Stream.concat(known(own, true), known(own, false))
                        .map(used -> used.stream().map(own::get).toList()))
            .findFirst()
            .or(
                () ->
                    tables.stream()
                        .map(
                            own ->
                                own.stream()
                                    .filter(
                                        column ->
                                            counted.stream()
                                                .anyMatch(
                                                    one -> one.origins().equals(column.origins())))
                                    .limit(1)
                                    .toList())
                        .filter(own -> !own.isEmpty())
                        .findFirst())
            .or(
                () ->
                    tables.stream()
                        .map(own -> own.stream().filter(column -> !isLevel(column)).toList())
                        .filter(own -> !own.isEmpty())
                        .findFirst())
            .orElse(tables.isEmpty() ? List.of() : tables.get(0));
    if (!key.isEmpty()) {
      add(key, IntStream.range(0, key.size()).boxed().toList());
    }
    by.stream()
        .filter(
            column ->
                key.stream().noneMatch(part -> part.equals(column) || areJoined(part, column)))
        .forEach(Selected::readListed);
  }

  private static boolean isLevel(Selected column) {
    return column.origins().stream()
        .anyMatch(
            origin ->
                origin.table().levels.contains(origin.position())
                    || origin.table().categories.contains(origin.position()));
  }
}
