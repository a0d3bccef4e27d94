package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.internal.relation.Merge;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.syntax.Place;
import org.agecmpc.internal.sql.syntax.Select;
import org.agecmpc.internal.sql.syntax.Term;

/** The rows that the {@code FROM} and the {@code WHERE} of one block give, and their columns. */
final class Sources {
  /** One entry of {@code FROM}. */
  private record Source(
      Select.From from, Frame frame, List<Scope.Entry> columns, List<Condition> conditions) {}

  /** What rows must meet. It is evaluated once its tables are joined. */
  private record Condition(List<Link> links, Supplier<RowValue> holds) {}

  private final Lowering lowering;
  private final List<Source> sources = new ArrayList<>();
  private final Map<Term, Datum> subqueries = new HashMap<>();
  final Scope scope;
  private Frame frame;

  /** Reads the tables, and joins none yet. */
  Sources(Lowering lowering, Select.Block block) {
    this.lowering = lowering;
    List<Scope.Entry> before = new ArrayList<>();
    for (Select.From from : block.from()) {
      if (!from.alias().isEmpty()
          && sources.stream().anyMatch(other -> Scope.same(other.from.alias(), from.alias()))) {
        throw from.place()
            .error("two tables are called " + from.alias() + "; give one another name with AS");
      }
      Derived table = lowering.table(from);
      List<Scope.Entry> own =
          table.columns().stream().map(column -> new Scope.Entry(from.alias(), column)).toList();
      List<Condition> conditions = new ArrayList<>();
      from.using()
          .forEach(
              column ->
                  conditions.add(using(new Term.Name(from.place(), "", column), before, own)));
      before.addAll(own);
      from.on()
          .ifPresent(
              on ->
                  conditions.add(
                      condition(
                          from.left() ? withoutExists(on, "the ON of a left join") : on,
                          new Scope(before, null))));
      sources.add(new Source(from, table.frame(), own, conditions));
    }
    if (sources.isEmpty()) {
      throw block.place().error("a query reads a table; add FROM");
    }
    this.scope = new Scope(before, null);
    this.frame = sources.get(0).frame;
  }

  /** The rows so far. Binding an {@code EXISTS} adds a column to them. */
  Frame frame() {
    return frame;
  }

  Binder binder() {
    return binder(scope);
  }

  private Binder binder(Scope names) {
    return new Binder(
        term ->
            term instanceof Term.Name name
                ? Optional.of(names.get(name).datum)
                : term instanceof Term.Exists exists
                    ? Optional.of(exists(exists, names))
                    : Optional.empty(),
        new Site(key -> frame.origin().canonical(key), false, lowering::warn));
  }

  private Condition condition(Term term, Scope names) {
    return new Condition(Link.in(term, names), () -> binder(names).holds(term));
  }

  private Condition using(Term.Name name, List<Scope.Entry> before, List<Scope.Entry> own) {
    Scope.Entry left = new Scope(before, null).get(name);
    Scope.Entry right = new Scope(own, null).get(name);
    right.hidden = true;
    return new Condition(
        List.of(new Link(left, right), new Link(right, left)),
        () -> binder().apply(name.place(), "=", List.of(left.datum, right.datum)).is(true));
  }

  private static Term withoutExists(Term term, String where) {
    term.all()
        .filter(Term.Exists.class::isInstance)
        .findFirst()
        .ifPresent(
            exists -> {
              throw exists
                  .place()
                  .error(
                      "EXISTS cannot stand in " + where + "; filter the table in a subquery first");
            });
    return term;
  }

  /**
   * Joins the tables in their order, but one that no key links yet waits for the next. Then
   * filters.
   */
  Sources where(List<Term> terms) {
    List<Condition> filters =
        Stream.concat(
                sources.stream()
                    .filter(source -> !source.from.left())
                    .flatMap(source -> source.conditions.stream()),
                terms.stream().map(term -> condition(term, scope)))
            .toList();
    List<Source> waiting = new ArrayList<>(sources.subList(1, sources.size()));
    while (!waiting.isEmpty()) {
      Source first = waiting.get(0);
      Source next =
          waiting.stream()
              .takeWhile(source -> !source.from.left())
              .filter(
                  source ->
                      Link.keys(links(filters), frame.origin(), source.frame.origin()).isPresent())
              .findFirst()
              .orElse(first);
      join(next, links(next.from.left() ? next.conditions : filters));
      waiting.remove(next);
    }
    for (Condition filter : filters) {
      RowValue holds = filter.holds.get();
      frame = frame.where(holds);
    }
    return this;
  }

  private static List<Link> links(List<Condition> conditions) {
    return conditions.stream().flatMap(condition -> condition.links.stream()).toList();
  }

  private void join(Source source, List<Link> links) {
    Place place = source.from.place();
    Frame left = frame;
    Frame right = source.frame;
    Link.Keys keys =
        Link.keys(links, left.origin(), right.origin())
            .orElseThrow(() -> place.error(Link.whyNot(links, source.columns)));
    Origin.Multiplicity partners = right.origin().multiplicity(keys.right());
    if (partners.repeats() && left.origin().multiplicity(keys.left()).repeats()) {
      throw place.error(
          "%s and %s both repeat this key, but one side of a join must be unique; total one by the key in a subquery first, or use EXISTS"
              .formatted(left.origin().name(), right.origin().name()));
    }
    Merge.Kind kind =
        !source.from.left()
            ? Merge.Kind.PAIRS
            : partners.rows() == 1 ? Merge.Kind.LOOKUP : Merge.Kind.PAIRS_AND_REST;
    JoinedOrigin joined = joined(place, kind, right.origin(), keys);
    RowValue matched = RowValue.ONE;
    RowValue stays = right.counts();
    if (kind != Merge.Kind.PAIRS) {
      RowValue on =
          right
              .counts()
              .and(
                  RowValue.all(
                      source.conditions.stream().map(condition -> condition.holds.get()).toList()));
      matched = kind == Merge.Kind.LOOKUP ? joined.paired().and(on) : joined.paired();
      stays =
          kind == Merge.Kind.LOOKUP
              ? RowValue.ONE
              : RowValue.oneOf(
                  List.of(matched.and(on), matched.not().and(joined.marked(on).not())));
    }
    for (Scope.Entry column : source.columns) {
      RowValue rows = matched;
      column.datum =
          column
              .datum
              .onlyWhere(rows)
              .withBranches(column.datum.branches().stream().map(branch -> branch.map(rows::and)));
    }
    frame =
        new Frame(
            joined,
            left.counts().and(stays),
            left.crowdsWith(keys.left(), right, keys.right(), joined, matched));
  }

  /** Moves the frame to a join, so that conditions find its keys matched. */
  private JoinedOrigin joined(Place place, Merge.Kind kind, Origin right, Link.Keys keys) {
    int number = lowering.number(place);
    JoinedOrigin joined =
        Binder.at(
            place,
            () -> new JoinedOrigin(number, kind, frame.origin(), keys.left(), right, keys.right()));
    frame = new Frame(joined, frame.counts(), frame.crowds());
    return joined;
  }

  private Datum exists(Term.Exists term, Scope around) {
    Datum found = subqueries.get(term);
    if (found == null) {
      found = Datum.of(mark(term.query(), around));
      subqueries.put(term, found);
    }
    return found;
  }

  /** 1 in the rows for which a subquery has a row. */
  private RowValue mark(Select query, Scope around) {
    Select.Block block = query.blocks().get(0);
    if (query.blocks().size() > 1
        || query.limit().orElse(1) == 0
        || query.offset() > 0
        || Groups.aggregates(block)) {
      throw query
          .place()
          .error(
              "EXISTS takes a plain SELECT with FROM and WHERE; put a union or totals into a subquery in its FROM");
    }
    Sources inner = new Sources(lowering.with(query), block);
    Scope both = inner.scope.within(around);
    block.items().stream()
        .flatMap(
            item -> item instanceof Select.Item.Column column ? column.term().all() : Stream.of())
        .filter(Term.Name.class::isInstance)
        .forEach(name -> both.get((Term.Name) name));
    List<Term> all = block.where().stream().flatMap(Sources::conjuncts).toList();
    List<Term> correlated =
        all.stream()
            .filter(
                term ->
                    term.all()
                        .anyMatch(
                            part ->
                                part instanceof Term.Name name && inner.scope.find(name).isEmpty()))
            .map(term -> withoutExists(term, "a condition on the outer query"))
            .toList();
    Frame right =
        inner.where(all.stream().filter(term -> !correlated.contains(term)).toList()).frame;
    List<Link> links = correlated.stream().flatMap(term -> Link.in(term, both).stream()).toList();
    Origin left = frame.origin();
    Link.Keys keys =
        Link.keys(links, left, right.origin())
            .orElseThrow(() -> query.place().error(Link.whyNot(links, inner.scope.own())));
    long repeats = left.multiplicity(keys.left()).rows();
    List<Crowd> theirs = new ArrayList<>();
    for (Crowd crowd : right.crowds()) {
      theirs.add(
          crowd
              .by(right.origin(), keys.right(), keys.left(), repeats)
              .where(RowValue.ONE)
              .lookedUp());
    }
    Frame before = frame;
    JoinedOrigin joined;
    RowValue condition;
    if (repeats > 1
        && correlated.size() == keys.left().columns()
        && correlated.stream()
            .allMatch(term -> term instanceof Term.Call call && call.function().equals("="))) {
      // Nothing but the key ties the two, so one row for each key spares pairing many with many.
      Map<Boolean, List<RowValue>> known =
          links.stream()
              .map(Link::one)
              .collect(
                  Collectors.partitioningBy(
                      inner.scope.own()::contains,
                      Collectors.mapping(entry -> entry.datum.known(), Collectors.toList())));
      FoldedOrigin once =
          new FoldedOrigin(
              lowering.number(query.place()),
              right.where(RowValue.all(Objects.requireNonNull(known.get(true)))),
              keys.right(),
              RowValue.ONE,
              List.of(RowValue.ONE));
      joined = joined(query.place(), Merge.Kind.MARK, once, new Link.Keys(keys.left(), once.key));
      condition = once.frame().counts().and(RowValue.all(Objects.requireNonNull(known.get(false))));
    } else {
      joined = joined(query.place(), Merge.Kind.MARK, right.origin(), keys);
      condition =
          right.counts().and(RowValue.all(correlated.stream().map(binder(both)::holds).toList()));
    }
    frame =
        new Frame(
            joined,
            before.counts(),
            Crowd.merged(
                Stream.concat(before.crowds().stream(), theirs.stream()).toList(), joined));
    return joined.marked(condition);
  }

  private static Stream<Term> conjuncts(Term term) {
    return term instanceof Term.Call call && call.function().equals("and")
        ? call.operands().stream().flatMap(Sources::conjuncts)
        : Stream.of(term);
  }
}
