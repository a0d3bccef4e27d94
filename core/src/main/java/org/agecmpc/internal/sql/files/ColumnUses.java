package org.agecmpc.internal.sql.files;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.sql.syntax.Select;
import org.agecmpc.internal.sql.syntax.Term;
import org.agecmpc.internal.table.plain.CellText;
import org.jspecify.annotations.Nullable;

/**
 * Finds from a query's syntax which columns of its tables are keys, levels and other values. It
 * refuses only unknown names, and leaves all else to the lowering.
 */
final class ColumnUses {
  private static final Set<String> ARITHMETIC =
      Set.of("+", "-", "*", "/", "negate", "abs", "floor", "ceil", "round", "year");
  private static final Set<String> MATCHING = Set.of("=", "<>", "in", "like", "ilike", "case of");

  /** Entries of WITH could double them again and again. */
  private static final int MOST_PARTS = 1000;

  final Keys keys = new Keys();

  private final Map<String, TableUse> tables;

  /** The stored columns that unions put below each other. */
  private final List<List<Selected.Origin>> stacked = new ArrayList<>();

  /** The equalities that keys take care of. */
  private final Set<Term> joining = Collections.newSetFromMap(new IdentityHashMap<>());

  private int scans;

  /** Fills in the uses of the tables, which are by their names in lower case. */
  ColumnUses(Select query, Needs needs, Map<String, TableUse> tables) {
    this.tables = tables;
    List<Selected> columns = select(query, Map.of(), null, needs.released());
    needs.values().forEach(name -> named(columns, name).read());
    needs.levels().forEach(name -> named(columns, name).readLevels());
    needs.keys().forEach(name -> keys.count(named(columns, name)));
    keys.settle();
    for (Selected column : needs.all() ? columns : List.<Selected>of()) {
      if (column.origins().stream()
          .noneMatch(origin -> origin.table().isInKey(origin.position()))) {
        column.read();
      }
    }
    alignUnions();
  }

  private static Selected named(List<Selected> columns, String name) {
    List<Selected> found = columns.stream().filter(column -> column.isCalled(name)).toList();
    if (found.isEmpty()) {
      throw new BadInputException(Scope.lacking(name, columns));
    }
    found.forEach(Selected::mention);
    return found.get(0);
  }

  /** A star stands for the used columns alone, so the parts of a union must use the same ones. */
  private void alignUnions() {
    for (boolean changed = true; changed; ) {
      changed = false;
      for (List<Selected.Origin> column : stacked) {
        boolean used =
            column.stream()
                .anyMatch(one -> one.table().isUsed(one.position()) || one.table().published);
        boolean value =
            column.stream().anyMatch(one -> one.table().values.contains(one.position()));
        boolean level =
            column.stream().anyMatch(one -> one.table().levels.contains(one.position()));
        boolean listed =
            column.stream().anyMatch(one -> one.table().listed.contains(one.position()));
        for (Selected.Origin one : column) {
          changed |= used && one.table().named.add(one.position());
          changed |= value && one.table().values.add(one.position());
          changed |= level && one.table().levels.add(one.position());
          changed |= listed && one.table().listed.add(one.position());
        }
      }
    }
  }

  private List<Selected> select(
      Select query,
      Map<String, List<Selected>> outerWith,
      @Nullable Scope outer,
      boolean released) {
    Map<String, List<Selected>> with = new HashMap<>(outerWith);
    for (Select.Named entry : query.with()) {
      with.put(entry.name().toLowerCase(Locale.ROOT), select(entry.query(), with, null, false));
    }
    List<List<Selected>> parts = new ArrayList<>();
    for (Select.Block block : query.blocks()) {
      Scope scope = new Scope(with, outer);
      scope.released = released;
      parts.add(block(block, scope));
      if (query.blocks().size() == 1) {
        for (Select.Order order : query.order()) {
          if (own(order.term(), parts.get(0)).isEmpty()) {
            column(order.term(), scope);
          }
        }
      } else if (parts.get(parts.size() - 1).size() != parts.get(0).size()) {
        throw block
            .place()
            .error(
                "this part of the UNION ALL has %s columns, and the first has %s; select the same ones in each"
                    .formatted(parts.get(parts.size() - 1).size(), parts.get(0).size()));
      }
    }
    return parts.size() == 1
        ? parts.get(0)
        : IntStream.range(0, parts.get(0).size())
            .mapToObj(at -> unite(parts.stream().map(part -> part.get(at)).toList()))
            .toList();
  }

  private Selected unite(List<Selected> parts) {
    List<Selected.Origin> results =
        parts.stream().flatMap(part -> part.results().stream()).distinct().toList();
    stacked.add(results);
    List<Selected.Origin> operands =
        parts.stream().flatMap(part -> part.operands().stream()).distinct().toList();
    if (parts.stream().anyMatch(part -> part.origins().isEmpty())) {
      parts.forEach(Selected::read);
      return new Selected(parts.get(0).name(), List.of(), results, operands);
    }
    List<Selected.Origin> origins =
        parts.stream().flatMap(part -> part.origins().stream()).toList();
    if (origins.size() > MOST_PARTS) {
      throw new BadInputException("a union takes up to " + MOST_PARTS + " tables; stack fewer");
    }
    return new Selected(parts.get(0).name(), origins, results, operands);
  }

  private List<Selected> block(Select.Block block, Scope scope) {
    Equalities equalities = new Equalities(scope);
    block.from().forEach(from -> join(from, scope, equalities));
    block.where().ifPresent(where -> equalities.add(where, Optional.empty()));
    joining.addAll(equalities.settle(keys));
    List<Selected> columns = scope.aliases;
    for (Select.Item item : block.items()) {
      if (item instanceof Select.Item.Column own) {
        columns.add(column(own.term(), scope).as(own.name()));
      } else {
        Select.Item.Star star = (Select.Item.Star) item;
        if (!star.table().isEmpty() && scope.all(star.table()).isEmpty()) {
          throw star.place().error("there is no table " + star.table() + " here; name one of FROM");
        }
        scope.all(star.table()).forEach(found -> columns.add(found.column()));
      }
    }
    Stream.of(
            block.from().stream().flatMap(from -> from.on().stream()),
            block.where().stream(),
            block.having().stream())
        .flatMap(Function.identity())
        .forEach(condition -> column(condition, scope).read());
    List<Selected> by =
        new ArrayList<>(block.distinct() && block.groupBy().isEmpty() ? columns : List.of());
    for (Term term : block.groupBy()) {
      by.add(
          term instanceof Term.Name name
              ? scope.require(name)
              : own(term, columns).orElseGet(() -> column(term, scope)));
    }
    if (scope.released) {
      by.forEach(Selected::readLevels);
    } else if (!by.isEmpty()) {
      keys.group(by);
    }
    return columns;
  }

  /** The selected column that a number or a name stands for. */
  private static Optional<Selected> own(Term term, List<Selected> columns) {
    return IntStream.range(0, columns.size())
        .filter(
            at ->
                term instanceof Term.Name name
                    ? name.table().isEmpty() && columns.get(at).isCalled(name.column())
                    : term instanceof Term.Literal literal
                        && literal.text().equals(String.valueOf(at + 1)))
        .mapToObj(columns::get)
        .findFirst();
  }

  private void join(Select.From from, Scope scope, Equalities equalities) {
    String name = from.table().toLowerCase(Locale.ROOT);
    List<Selected> columns =
        from.subquery().isPresent()
            ? select(from.subquery().orElseThrow(), scope.with, null, false)
            : scope.with.containsKey(name)
                ? scope.with.get(name)
                : scan(Objects.requireNonNull(tables.get(name)));
    Scope.Source source = new Scope.Source(from.alias(), columns);
    Optional<Scope.Source> outerJoin = Optional.of(source).filter(any -> from.left());
    Scope alone = new Scope(Map.of(), null);
    alone.sources.add(source);
    for (String column : from.using()) {
      Term.Name both = new Term.Name(from.place(), "", column);
      Selected own = alone.require(both);
      scope.require(both);
      equalities.addUsing(scope.find(both).orElseThrow(), new Scope.Found(source, own), outerJoin);
      source.merged.add(own);
    }
    scope.sources.add(source);
    from.on().ifPresent(on -> equalities.add(on, outerJoin));
  }

  private List<Selected> scan(TableUse table) {
    int scan = scans++;
    return IntStream.range(0, table.header.size())
        .mapToObj(
            at -> {
              List<Selected.Origin> origin = List.of(new Selected.Origin(scan, table, at));
              return new Selected(table.header.get(at), origin, origin, List.of());
            })
        .toList();
  }

  /** Notes what a term reads, and returns it as a column. A plain name reads nothing yet. */
  private Selected column(Term term, Scope scope) {
    List<Selected.Origin> results = new ArrayList<>();
    List<Selected.Origin> below = new ArrayList<>();
    if (term instanceof Term.Name name) {
      return scope.require(name);
    } else if (term instanceof Term.Exists exists) {
      select(exists.query(), scope.with, scope, false);
    } else if (term instanceof Term.Aggregate aggregate) {
      aggregate.filter().ifPresent(filter -> column(filter, scope).read());
      for (Term argument : aggregate.arguments()) {
        Selected column = column(argument, scope);
        if (!aggregate.function().equals("count")) {
          column.read();
        } else if (aggregate.distinct() && scope.released) {
          keys.count(column);
        } else if (aggregate.distinct()) {
          column.readLevels();
        }
      }
    } else if (term instanceof Term.Call call && !joining.contains(call)) {
      List<Selected> operands =
          call.operands().stream().map(operand -> column(operand, scope)).toList();
      for (int at = 0; at < operands.size() && !call.function().equals("is null"); at++) {
        operands.get(at).read();
        if (isResult(call, at)) {
          results.addAll(operands.get(at).results());
          below.addAll(operands.get(at).operands());
        } else if (ARITHMETIC.contains(call.function())) {
          below.addAll(operands.get(at).results());
          below.addAll(operands.get(at).operands());
        } else if (MATCHING.contains(call.function())
            && IntStream.range(0, operands.size())
                .anyMatch(other -> !isResult(call, other) && isWord(call.operands().get(other)))) {
          operands.get(at).readLevels();
        }
      }
    }
    return new Selected(
        "", List.of(), results.stream().distinct().toList(), below.stream().distinct().toList());
  }

  /** Whether a call may give the value of this operand. */
  private static boolean isResult(Term.Call call, int at) {
    boolean last = at == call.operands().size() - 1;
    return switch (call.function()) {
      case "coalesce" -> true;
      case "nullif" -> at == 0;
      case "case" -> at % 2 == 1 || last;
      case "case of" -> at > 0 && (at % 2 == 0 || last);
      default -> false;
    };
  }

  /** A column that is matched with such text holds codes, even if some look like numbers. */
  private static boolean isWord(Term term) {
    return term instanceof Term.Literal literal
        && literal.kind() == Term.Literal.Kind.TEXT
        && !CellText.isDay(literal.text())
        && CellText.truth(literal.text()) == null;
  }
}
