package org.agecmpc.internal.sql;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.sql.syntax.Term;
import org.jspecify.annotations.Nullable;

/** The columns that a term can name. */
final class Scope {
  private static final int MOST_LISTED = 60;

  /**
   * A column of one entry of {@code FROM}. A left join gives it nulls, and {@code USING} hides it.
   */
  static final class Entry {
    final String table;
    final String name;
    Datum datum;
    boolean hidden;

    Entry(String table, Derived.Named column) {
      this.table = table;
      this.name = column.name();
      this.datum = column.datum();
    }
  }

  private final List<Entry> entries;
  private final @Nullable Scope outer;

  /** Those of its own, which go before those of the query around it. */
  Scope(List<Entry> entries, @Nullable Scope outer) {
    this.entries = List.copyOf(entries);
    this.outer = outer;
  }

  static boolean same(String a, String b) {
    return DatasetInput.fold(a).equals(DatasetInput.fold(b));
  }

  Scope within(Scope around) {
    return new Scope(entries, around);
  }

  /** Its own columns, also those that {@code USING} hides. */
  List<Entry> own() {
    return entries;
  }

  /** All columns of one table, or of all. */
  List<Entry> star(String table) {
    return entries.stream()
        .filter(entry -> table.isEmpty() ? !entry.hidden : same(entry.table, table))
        .toList();
  }

  Optional<Entry> find(Term.Name name) {
    List<Entry> candidates = star(name.table());
    List<Entry> found =
        candidates.stream().filter(entry -> same(entry.name, name.column())).toList();
    if (found.size() > 1) {
      throw name.place()
          .error(
              "%s could be any of %s; put its table before it, or give the columns other names"
                  .formatted(name, list(found, true)));
    } else if (found.isEmpty()
        && outer != null
        && (name.table().isEmpty() || candidates.isEmpty())) {
      return outer.find(name);
    }
    return found.stream().findFirst();
  }

  Entry get(Term.Name name) {
    return find(name)
        .orElseThrow(
            () ->
                name.place()
                    .error(
                        "there is no column %s; the columns are %s. A name that SELECT gives with AS serves only in GROUP BY, HAVING and ORDER BY"
                            .formatted(name, known(name))));
  }

  private String known(Term.Name name) {
    List<Entry> own = star(name.table());
    boolean qualified =
        own.isEmpty() || own.stream().map(entry -> entry.table).distinct().count() > 1;
    return list(own.isEmpty() ? entries : own, qualified)
        + (outer == null ? "" : ", and around this subquery " + outer.known(name));
  }

  private static String list(List<Entry> some, boolean qualified) {
    return some.stream()
            .limit(MOST_LISTED)
            .map(
                entry ->
                    (qualified && !entry.table.isEmpty() ? entry.table + "." : "") + entry.name)
            .collect(Collectors.joining(", "))
        + (some.size() > MOST_LISTED ? " and " + (some.size() - MOST_LISTED) + " more" : "");
  }

  /** Whether two terms say the same of the same columns. */
  boolean areAlike(Term a, Term b) {
    boolean alike;
    if (a instanceof Term.Name x && b instanceof Term.Name y) {
      return find(x).isPresent() && find(x).equals(find(y));
    } else if (a instanceof Term.Literal x && b instanceof Term.Literal y) {
      return x.kind() == y.kind() && x.text().equals(y.text());
    } else if (a instanceof Term.Call x && b instanceof Term.Call y) {
      alike = x.function().equals(y.function());
    } else if (a instanceof Term.Aggregate x && b instanceof Term.Aggregate y) {
      alike =
          x.function().equals(y.function())
              && x.distinct() == y.distinct()
              && x.arguments().size() == y.arguments().size();
    } else {
      return a.equals(b);
    }
    return alike
        && a.operands().size() == b.operands().size()
        && IntStream.range(0, a.operands().size())
            .allMatch(at -> areAlike(a.operands().get(at), b.operands().get(at)));
  }
}
