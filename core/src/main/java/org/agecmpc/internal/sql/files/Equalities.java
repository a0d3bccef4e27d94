package org.agecmpc.internal.sql.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.sql.syntax.Term;

/** The equalities between the tables of one {@code SELECT}, and which of them are joins. */
final class Equalities {

  /** Columns of two tables, of which the first is further out or comes first. */
  private record Pair(Scope.Found left, Scope.Found right) {}

  /**
   * What the equalities of one key have in common.
   *
   * @param outerJoin the table whose {@code LEFT JOIN} they are of, if any
   */
  private record Join(
      Scope.Source left,
      List<Integer> leftScans,
      Scope.Source right,
      List<Integer> rightScans,
      Optional<Scope.Source> outerJoin) {}

  private final Scope scope;
  private final Map<Join, Map<Pair, List<Term>>> joins = new LinkedHashMap<>();

  Equalities(Scope scope) {
    this.scope = scope;
  }

  /** Takes those that hold wherever a condition does. */
  void add(Term condition, Optional<Scope.Source> outerJoin) {
    implied(condition).forEach((pair, terms) -> add(pair, terms, outerJoin));
  }

  void addUsing(Scope.Found left, Scope.Found right, Optional<Scope.Source> outerJoin) {
    add(new Pair(left, right), List.of(), outerJoin);
  }

  private void add(Pair pair, List<Term> terms, Optional<Scope.Source> outerJoin) {
    if (outerJoin.orElse(pair.right.source()).equals(pair.right.source())) {
      Join join =
          new Join(
              pair.left.source(),
              pair.left.column().scans(),
              pair.right.source(),
              pair.right.column().scans(),
              outerJoin);
      merge(joins.computeIfAbsent(join, unused -> new LinkedHashMap<>()), pair, terms);
    }
  }

  private static void merge(Map<Pair, List<Term>> into, Pair pair, List<Term> terms) {
    into.computeIfAbsent(pair, unused -> new ArrayList<>()).addAll(terms);
  }

  private Map<Pair, List<Term>> implied(Term term) {
    Map<Pair, List<Term>> found = new LinkedHashMap<>();
    if (!(term instanceof Term.Call call)) {
      return found;
    } else if (call.function().equals("and") || call.function().equals("or")) {
      List<Map<Pair, List<Term>>> parts = call.operands().stream().map(this::implied).toList();
      parts.forEach(part -> part.forEach((pair, terms) -> merge(found, pair, terms)));
      if (call.function().equals("or")) {
        parts.forEach(part -> found.keySet().retainAll(part.keySet()));
      }
    } else if (call.function().equals("=")) {
      List<Scope.Found> sides =
          call.operands().stream()
              .flatMap(
                  side ->
                      side instanceof Term.Name name ? scope.find(name).stream() : Stream.empty())
              .sorted(Comparator.comparingInt(side -> place(side.source())))
              .toList();
      if (sides.size() == 2 && place(sides.get(0).source()) < place(sides.get(1).source())) {
        merge(found, new Pair(sides.get(0), sides.get(1)), List.of(term));
      }
    }
    return found;
  }

  /** From 1, and 0 for all tables of an outer query. */
  private int place(Scope.Source source) {
    return scope.sources.indexOf(source) + 1;
  }

  /**
   * Makes a key of the equalities that first connect two tables. Any others compare values.
   *
   * @return the terms that need no values
   */
  List<Term> settle(Keys keys) {
    int[] parts = IntStream.rangeClosed(0, scope.sources.size()).toArray();
    List<Term> settled = new ArrayList<>();
    // The tables of a subquery are joined before it meets the outer one.
    for (Join join :
        joins.keySet().stream()
            .sorted(Comparator.comparing(one -> place(one.left) == 0))
            .toList()) {
      Map<Pair, List<Term>> terms = Objects.requireNonNull(joins.get(join));
      List<Pair> pairs = List.copyOf(terms.keySet());
      int from = parts[place(join.left)];
      int to = parts[place(join.right)];
      List<Integer> used =
          from == to || join.leftScans.isEmpty() || join.rightScans.isEmpty()
              ? List.of()
              : keys.join(
                  pairs.stream().map(pair -> pair.left.column()).toList(),
                  pairs.stream().map(pair -> pair.right.column()).toList());
      if (!used.isEmpty()) {
        Arrays.setAll(parts, at -> parts[at] == from ? to : parts[at]);
      }
      for (Pair pair : pairs) {
        if (used.contains(pairs.indexOf(pair))
            || keys.areJoined(pair.left.column(), pair.right.column())) {
          settled.addAll(Objects.requireNonNull(terms.get(pair)));
        } else {
          pair.left.column().read();
          pair.right.column().read();
        }
      }
    }
    return settled;
  }
}
