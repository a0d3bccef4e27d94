package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.syntax.Select;
import org.agecmpc.internal.sql.syntax.Term;

/** A block that aggregates: what it groups by and its aggregates, each bound to the rows below. */
final class Groups {
  /** An entry of {@code GROUP BY}. */
  record By(Term term, Datum datum) {}

  /**
   * An aggregate.
   *
   * @param value the constant 1 for {@code count(*)}
   * @param filter 1 in the rows that its {@code FILTER} passes
   */
  record Call(Term.Aggregate term, Datum value, RowValue filter, Optional<BigDecimal> fraction) {
    /** 1 in the rows that it takes. */
    RowValue taken() {
      return filter.and(value.known());
    }

    /** The groups that it can show apart. */
    List<Datum.Branch> branches() {
      return Stream.concat(
              Stream.of(new Datum.Branch(filter, false), new Datum.Branch(filter.not(), true)),
              value.branches().stream().map(branch -> branch.map(filter::and)))
          .filter(branch -> !branch.chosen().isConstant())
          .toList();
    }
  }

  private static final int FRACTION_DIGITS = 6;

  final List<Select.Item.Column> items = new ArrayList<>();
  final List<By> by = new ArrayList<>();
  final List<Call> calls = new ArrayList<>();
  final Frame frame;
  private final Scope scope;

  /** Of a block, with the terms that its result is ordered by. */
  Groups(Select.Block block, List<Term> order, Sources sources) {
    this.scope = sources.scope;
    for (Select.Item item : block.items()) {
      if (item instanceof Select.Item.Star star) {
        throw star.place().error("* cannot stand beside aggregates or DISTINCT; list the columns");
      }
      items.add((Select.Item.Column) item);
    }
    List<Term> terms =
        aggregates(block)
            ? block.groupBy().stream().map(this::groupTerm).toList()
            : items.stream().map(Select.Item.Column::term).toList();
    for (Term term : terms) {
      if (by.stream().noneMatch(other -> scope.areAlike(other.term, term))) {
        by.add(new By(term, sources.binder().bind(term)));
      }
    }
    Stream.of(items.stream().map(Select.Item.Column::term), block.having().stream(), order.stream())
        .flatMap(some -> some.flatMap(Term::all))
        .filter(Term.Aggregate.class::isInstance)
        .forEachOrdered(
            term -> {
              if (calls.stream().noneMatch(other -> scope.areAlike(other.term, term))) {
                calls.add(call((Term.Aggregate) term, sources.binder()));
              }
            });
    this.frame = sources.frame();
  }

  /** Whether a block turns groups of rows into single ones. */
  static boolean aggregates(Select.Block block) {
    return !block.groupBy().isEmpty()
        || block.having().isPresent()
        || block.items().stream()
            .anyMatch(
                item ->
                    item instanceof Select.Item.Column column
                        && column.term().all().anyMatch(Term.Aggregate.class::isInstance));
  }

  private Term groupTerm(Term term) {
    boolean isColumn = term instanceof Term.Name name && scope.find(name).isPresent();
    return isColumn ? term : selected(term);
  }

  /** The item that a term stands for if it is a position or an item's name, or else that term. */
  Term selected(Term term) {
    if (term instanceof Term.Literal literal && literal.kind() == Term.Literal.Kind.NUMBER) {
      return IntStream.range(0, items.size())
          .filter(at -> literal.text().equals(String.valueOf(at + 1)))
          .mapToObj(at -> items.get(at).term())
          .findFirst()
          .orElseThrow(
              () ->
                  term.place()
                      .error(
                          "a number here is the position of a column, from 1 to " + items.size()));
    }
    return term instanceof Term.Name name ? itemCalled(name).orElse(term) : term;
  }

  private Optional<Term> itemCalled(Term.Name name) {
    List<Term> found =
        items.stream()
            .filter(item -> name.table().isEmpty() && Scope.same(item.name(), name.column()))
            .map(Select.Item.Column::term)
            .toList();
    if (found.stream()
        .anyMatch(term -> !term.equals(found.get(0)) && !scope.areAlike(term, found.get(0)))) {
      throw name.place()
          .error("several selected columns are called " + name + "; rename one with AS");
    }
    return found.stream().findFirst();
  }

  private static Call call(Term.Aggregate term, Binder rows) {
    String function = term.function();
    boolean quantile = function.endsWith("_cont");
    int expected = quantile ? 2 : 1;
    if (term.arguments().size() != expected
        && !(function.equals("count") && term.arguments().isEmpty())) {
      throw term.place()
          .error(
              quantile
                  ? "write percentile_cont(0.25) WITHIN GROUP (ORDER BY x)"
                  : function + " takes one argument");
    } else if (term.distinct() && !function.equals("count")) {
      throw term.place()
          .error("only count takes DISTINCT; use SELECT DISTINCT with a key in a subquery first");
    }
    Datum given =
        term.arguments().isEmpty()
            ? Datum.constant(BigDecimal.ONE)
            : rows.bind(term.arguments().get(0));
    Datum value =
        Binder.at(
            term.place(),
            () ->
                switch (function) {
                  case "count" -> given;
                  case "min", "max" ->
                      given.require(
                          function, Datum.Kind.NUMBER, Datum.Kind.DATE, Datum.Kind.BOOLEAN);
                  default -> {
                    if (given.kind() == Datum.Kind.DATE) {
                      throw new BadInputException(
                          "%s takes a number, not a date; count the days from one, as in %1$s(day - DATE '2024-01-01')"
                              .formatted(function));
                    }
                    yield given.asNumber().require(function, Datum.Kind.NUMBER);
                  }
                });
    Optional<BigDecimal> fraction =
        switch (function) {
          case "min" -> Optional.of(BigDecimal.ZERO);
          case "max" -> Optional.of(BigDecimal.ONE);
          case "median" -> Optional.of(new BigDecimal("0.5"));
          default ->
              quantile ? Optional.of(fraction(term.arguments().get(1), rows)) : Optional.empty();
        };
    return new Call(term, value, term.filter().map(rows::holds).orElse(RowValue.ONE), fraction);
  }

  private static BigDecimal fraction(Term term, Binder rows) {
    return rows.bind(term)
        .constantOf(BigDecimal.class)
        .filter(
            part ->
                part.signum() >= 0
                    && part.compareTo(BigDecimal.ONE) <= 0
                    && part.scale() <= FRACTION_DIGITS)
        .orElseThrow(
            () ->
                term.place()
                    .error(
                        "a quantile takes a constant from 0 to 1, with at most "
                            + FRACTION_DIGITS
                            + " decimals"));
  }

  /** The positions among {@link #calls} of the aggregates that a term above the groups uses. */
  IntStream callsIn(Term term) {
    return callsIn(term, true);
  }

  private IntStream callsIn(Term term, boolean aliases) {
    if (by.stream().anyMatch(entry -> scope.areAlike(entry.term, term))) {
      return IntStream.empty();
    } else if (term instanceof Term.Aggregate) {
      return IntStream.range(0, calls.size())
          .filter(at -> scope.areAlike(calls.get(at).term, term));
    } else if (term instanceof Term.Name name && aliases) {
      return itemCalled(name).stream().flatMapToInt(item -> callsIn(item, false));
    }
    return term.operands().stream().flatMapToInt(operand -> callsIn(operand, aliases));
  }

  /**
   * Binds the terms above the groups, given a value for each of {@link #by} and of {@link #calls}.
   */
  Binder above(List<Datum> groups, List<Datum> aggregates, Site site) {
    return above(groups, aggregates, site, true);
  }

  private Binder above(List<Datum> groups, List<Datum> aggregates, Site site, boolean aliases) {
    return new Binder(
        term -> {
          for (int at = 0; at < by.size(); at++) {
            if (scope.areAlike(by.get(at).term, term)) {
              return Optional.of(groups.get(at));
            }
          }
          for (int at = 0; at < calls.size() && term instanceof Term.Aggregate; at++) {
            if (scope.areAlike(calls.get(at).term, term)) {
              return Optional.of(aggregates.get(at));
            }
          }
          if (!(term instanceof Term.Name name)) {
            return Optional.empty();
          }
          Optional<Term> item =
              aliases
                  ? itemCalled(name).filter(other -> other.all().noneMatch(name::equals))
                  : Optional.empty();
          if (item.isEmpty()) {
            throw name.place()
                .error(
                    "%s differs within a group; add it to GROUP BY, or put it into an aggregate"
                        .formatted(scope.get(name).name));
          }
          return Optional.of(above(groups, aggregates, site, false).bind(item.get()));
        },
        site);
  }
}
