package org.agecmpc.internal.sql.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.agecmpc.internal.sql.syntax.Term;
import org.jspecify.annotations.Nullable;

/** The tables that the names of one {@code SELECT} can mean. */
final class Scope {
  private static final int MOST_LISTED = 40;

  /** An entry of {@code FROM}. Two are never equal. */
  static final class Source {
    final String alias;
    final List<Selected> columns;

    /** Those that {@code USING} has merged into an earlier table's. */
    final List<Selected> merged = new ArrayList<>();

    Source(String alias, List<Selected> columns) {
      this.alias = alias;
      this.columns = columns;
    }

    private Stream<Found> under(String table) {
      return columns.stream()
          .filter(
              column -> table.isEmpty() ? !merged.contains(column) : table.equalsIgnoreCase(alias))
          .map(column -> new Found(this, column));
    }
  }

  record Found(Source source, Selected column) {}

  final List<Source> sources = new ArrayList<>();

  /** The entries of {@code WITH}, by their names in lower case. */
  final Map<String, List<Selected>> with;

  /** What the block calls its own columns, which some clauses may use. */
  final List<Selected> aliases = new ArrayList<>();

  /** Whether its groups are the result. */
  boolean released;

  private final @Nullable Scope outer;

  Scope(Map<String, List<Selected>> with, @Nullable Scope outer) {
    this.with = with;
    this.outer = outer;
  }

  /** The columns of one table, or of all if that is empty. */
  List<Found> all(String table) {
    return sources.stream().flatMap(source -> source.under(table)).toList();
  }

  /** The first column of a name. All are mentioned, so that the lowering sees if it has several. */
  Optional<Found> find(Term.Name name) {
    List<Found> found =
        all(name.table()).stream().filter(one -> one.column.isCalled(name.column())).toList();
    found.forEach(one -> one.column.mention());
    return found.isEmpty() && outer != null ? outer.find(name) : found.stream().findFirst();
  }

  /** A column or an alias. Only here are the columns known that the query does not use. */
  Selected require(Term.Name name) {
    return find(name)
        .map(Found::column)
        .or(
            () ->
                aliases.stream()
                    .filter(alias -> name.table().isEmpty() && alias.isCalled(name.column()))
                    .findFirst())
        .orElseThrow(() -> name.place().error(unknown(name)));
  }

  private String unknown(Term.Name name) {
    List<Selected> known = new ArrayList<>();
    List<String> tables = new ArrayList<>();
    for (Scope scope = this; scope != null; scope = scope.outer) {
      scope.all(name.table()).forEach(one -> known.add(one.column));
      scope.sources.stream()
          .map(source -> source.alias)
          .filter(alias -> !alias.isEmpty())
          .forEach(tables::add);
    }
    return known.isEmpty() && !name.table().isEmpty()
        ? "there is no table %s here; the tables are %s"
            .formatted(name.table(), String.join(", ", tables))
        : lacking(name.toString(), known)
            + (name.table().isEmpty() ? ". Text goes in single quotes" : "");
  }

  static String lacking(String name, List<Selected> known) {
    List<String> names = known.stream().map(Selected::name).distinct().toList();
    return "there is no column \"%s\"; the columns are %s%s"
        .formatted(
            name,
            String.join(", ", names.subList(0, Math.min(names.size(), MOST_LISTED))),
            names.size() > MOST_LISTED ? " and more" : "");
  }
}
