package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.agecmpc.internal.sql.syntax.Term;

/** Two columns that are equal in every row that passes a condition. */
record Link(Scope.Entry one, Scope.Entry other) {
  /** The key of each side of a join. */
  record Keys(Key left, Key right) {}

  static List<Link> in(Term term, Scope scope) {
    if (!(term instanceof Term.Call call)) {
      return List.of();
    }
    List<Term> operands = call.operands();
    if (call.function().equals("=")
        && operands.get(0) instanceof Term.Name a
        && operands.get(1) instanceof Term.Name b) {
      return List.of(new Link(scope.get(a), scope.get(b)), new Link(scope.get(b), scope.get(a)));
    } else if (call.function().equals("and")) {
      return operands.stream().flatMap(each -> in(each, scope).stream()).toList();
    } else if (call.function().equals("or")) {
      List<Link> common = new ArrayList<>(in(operands.get(0), scope));
      operands.stream().skip(1).forEach(each -> common.retainAll(in(each, scope)));
      return common;
    }
    return List.of();
  }

  /**
   * The keys all of whose columns some links match: the longest, and then one with a unique side.
   */
  static Optional<Keys> keys(List<Link> links, Origin left, Origin right) {
    Map<Keys, Set<Integer>> matched = new LinkedHashMap<>();
    for (Link link : links) {
      for (Key.Part a : link.one.datum.keys()) {
        for (Key.Part b : link.other.datum.keys()) {
          if (has(left, a)
              && has(right, b)
              && a.position() == b.position()
              && a.key().matches(b.key())) {
            matched
                .computeIfAbsent(
                    new Keys(left.canonical(a.key()), right.canonical(b.key())),
                    unused -> new HashSet<>())
                .add(a.position());
          }
        }
      }
    }
    return matched.entrySet().stream()
        .filter(entry -> entry.getValue().size() == entry.getKey().left.columns())
        .map(Map.Entry::getKey)
        .min(
            Comparator.comparingInt((Keys keys) -> -keys.left.columns())
                .thenComparing(
                    keys ->
                        left.multiplicity(keys.left).repeats()
                            && right.multiplicity(keys.right).repeats()));
  }

  private static boolean has(Origin origin, Key.Part part) {
    return (origin.tables() >>> part.key().table() & 1) == 1;
  }

  /** Why some links match no key of a table. */
  static String whyNot(List<Link> links, List<Scope.Entry> table) {
    for (Link link : links) {
      if (table.contains(link.other) && !table.contains(link.one)) {
        for (Scope.Entry entry : List.of(link.one, link.other)) {
          if (entry.datum.keys().isEmpty()) {
            return "%s is no key, so it cannot be joined on; a data set's keys are those that its owner published, and a subquery keeps those that it selects as they are"
                .formatted(entry.name);
          }
        }
        return "%s and %s belong to keys that have other columns, or are compared by other rules; match all columns of a key, or have the owners publish them alike"
            .formatted(link.one.name, link.other.name);
      }
    }
    return "nothing matches a key of this table with one of the others; add a condition such as a.id = b.id, with AND and without arithmetic";
  }
}
