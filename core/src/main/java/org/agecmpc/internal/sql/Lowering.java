package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.sql.syntax.Place;
import org.agecmpc.internal.sql.syntax.Select;

/**
 * Turns a query whose rows stay on shares into those rows. One has the entries of {@code WITH} that
 * are in sight.
 */
final class Lowering {
  /** The most rows that a key matches or groups. */
  static final long MOST_ROWS = 100_000_000;

  /** The most tables, joins, unions and groupings by key of one query. */
  static final int MOST_STEPS = Long.SIZE;

  /** What all parts of one query share. */
  private static final class Whole {
    final Set<String> warnings = new LinkedHashSet<>();
    int steps;
  }

  private record Entry(Select query, Lowering sight) {}

  private final Catalog catalog;
  private final Whole whole;
  private final Map<String, Entry> named;

  Lowering(Catalog catalog) {
    this(catalog, new Whole(), Map.of());
  }

  private Lowering(Catalog catalog, Whole whole, Map<String, Entry> named) {
    this.catalog = catalog;
    this.whole = whole;
    this.named = named;
  }

  void warn(String warning) {
    whole.warnings.add(warning);
  }

  List<String> warnings() {
    return List.copyOf(whole.warnings);
  }

  /** The number of a new {@link Origin}. */
  int number(Place place) {
    if (whole.steps == MOST_STEPS) {
      throw place.error(
          "the query has more than "
              + MOST_STEPS
              + " tables, joins, unions and groupings by key, which is the limit; an entry of WITH counts each time that it is used");
    }
    return whole.steps++;
  }

  /** The same with a query's own entries of {@code WITH} in sight. */
  Lowering with(Select query) {
    Lowering sight = this;
    Set<String> own = new HashSet<>();
    for (Select.Named entry : query.with()) {
      if (!own.add(DatasetInput.fold(entry.name()))) {
        throw entry.place().error("WITH defines " + entry.name() + " twice; rename one");
      }
      Map<String, Entry> more = new HashMap<>(sight.named);
      more.put(DatasetInput.fold(entry.name()), new Entry(entry.query(), sight));
      sight = new Lowering(catalog, whole, more);
    }
    return sight;
  }

  Derived table(Select.From from) {
    Entry entry =
        from.subquery()
            .map(query -> new Entry(query, this))
            .orElse(named.get(DatasetInput.fold(from.table())));
    if (entry != null) {
      return entry.sight.rows(entry.query);
    }
    List<Catalog.Table> tables = catalog.tables();
    int at =
        IntStream.range(0, tables.size())
            .filter(position -> Scope.same(tables.get(position).name(), from.table()))
            .findFirst()
            .orElseThrow(
                () ->
                    from.place()
                        .error(
                            "there is no table %s; the tables are %s"
                                .formatted(
                                    from.table(),
                                    tables.stream()
                                        .map(Catalog.Table::name)
                                        .collect(Collectors.joining(", ")))));
    return new StoredOrigin(number(from.place()), at, tables.get(at)).whole();
  }

  Derived rows(Select query) {
    if (!query.order().isEmpty() || query.limit().isPresent() || query.offset() > 0) {
      throw query
          .place()
          .error(
              "rows on shares have no order, so ORDER BY and LIMIT stand only at the end of the outermost query; for the first or last row of a key, take min or max by that key and join it back");
    }
    Lowering sight = with(query);
    List<Derived> blocks = query.blocks().stream().map(sight::rows).toList();
    return blocks.size() == 1 ? blocks.get(0) : new Unions(number(query.place()), blocks).of(query);
  }

  private Derived rows(Select.Block block) {
    Sources sources = new Sources(this, block).where(block.where().stream().toList());
    if (block.distinct() || Groups.aggregates(block)) {
      return new KeyGroups(this, block, new Groups(block, List.of(), sources)).rows();
    }
    List<Derived.Named> columns = new ArrayList<>();
    for (Select.Item item : block.items()) {
      if (item instanceof Select.Item.Column column) {
        columns.add(new Derived.Named(column.name(), sources.binder().bind(column.term())));
      } else if (item instanceof Select.Item.Star star) {
        if (sources.scope.star(star.table()).isEmpty()) {
          throw star.place().error("FROM has no table " + star.table());
        }
        sources
            .scope
            .star(star.table())
            .forEach(entry -> columns.add(new Derived.Named(entry.name, entry.datum)));
      }
    }
    return new Derived(sources.frame(), columns);
  }
}
