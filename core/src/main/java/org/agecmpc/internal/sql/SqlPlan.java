package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.mpc.Epsilon;
import org.agecmpc.internal.query.Figures;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.syntax.Select;
import org.agecmpc.internal.sql.syntax.Term;
import org.agecmpc.internal.stats.Digits;

/**
 * The outermost query, which aggregates. Workers give its groups' figures, and the master does the
 * rest.
 */
public final class SqlPlan {
  /** One row of the result, with what it is ordered by. */
  private record Row(List<Datum> cells, List<Datum> order) {}

  /** A sum, a count and a sum of squares, none of which could pass for a condition. */
  private static final List<BigInteger> MADE_UP =
      List.of(BigInteger.valueOf(5), BigInteger.TWO, BigInteger.valueOf(17));

  private final Select query;
  private final Select.Block block;
  private final Groups groups;
  private final List<Term> order;
  private final Cohort cohort;
  private final Tallying tally;
  private final List<Statistic> statistics = new ArrayList<>();

  private final Optional<NoisyResult> noisy;
  private final List<Select.Item.Column> columns;

  private SqlPlan(Select query, Catalog catalog, Optional<Epsilon> epsilon) {
    this.query = query;
    this.block = query.blocks().get(0);
    if (query.blocks().size() > 1) {
      throw query
          .blocks()
          .get(1)
          .place()
          .error(
              "a union stands in a subquery; write SELECT part, count(*) FROM (SELECT 'a' AS part, ... UNION ALL SELECT 'b', ...) GROUP BY part");
    } else if (!block.distinct() && !Groups.aggregates(block)) {
      for (Select.Item item : block.items()) {
        if (item instanceof Select.Item.Column column && column.term() instanceof Term.Call call) {
          Binder.at(call.place(), () -> Functions.named(call.function()));
        }
      }
      throw block
          .place()
          .error(
              "the outermost query must aggregate, since single rows stay secret; select count(*), sum, avg or median, with GROUP BY if you like");
    }
    Lowering lowering = new Lowering(catalog).with(query);
    Sources sources = new Sources(lowering, block).where(block.where().stream().toList());
    this.groups =
        new Groups(block, query.order().stream().map(Select.Order::term).toList(), sources);
    this.order = query.order().stream().map(entry -> groups.selected(entry.term())).toList();
    this.cohort =
        new Cohort(new Derived(groups.frame, List.of()), catalog.minCount(), lowering.warnings());
    List<Factor> factors =
        groups.by.stream()
            .map(by -> Binder.at(by.term().place(), () -> Factor.of(by.datum(), cohort.counts())))
            .toList();
    this.tally = Binder.at(block.place(), () -> new Tallying(cohort, factors));
    this.noisy =
        epsilon.map(
            all ->
                new NoisyResult(
                    block, groups, cohort, new NoisyTally(all, catalog, cohort, tally)));
    this.columns = noisy.map(NoisyResult::columns).orElse(groups.items);
    if (noisy.isPresent()) {
      statistics.addAll(noisy.get().statistics());
      return;
    }
    List<BigDecimal> fractions =
        groups.calls.stream().flatMap(call -> call.fraction().stream()).toList();
    for (Groups.Call call : groups.calls) {
      statistics.add(
          Binder.at(call.term().place(), () -> Statistic.of(call, cohort, tally, fractions)));
    }
  }

  /** Lowers a query, or says why it cannot be answered. Its result is an {@link Answer}. */
  public static TablePlan of(Select query, Catalog catalog) {
    return of(query, catalog, Optional.empty());
  }

  /** The same, with noise if there is an ε. */
  public static TablePlan of(Select query, Catalog catalog, Optional<Epsilon> epsilon) {
    SqlPlan plan = new SqlPlan(query, catalog, epsilon);
    plan.rehearse();
    return plan.noisy.isPresent()
        ? plan.noisy.get().plan(plan::answer)
        : plan.tally.plan(plan::answer);
  }

  /**
   * Does the master's part on made-up figures, so that a mistake in it shows before anything runs.
   */
  private void rehearse() {
    Binder above = above(0, statistics.stream().map(one -> one.value().apply(MADE_UP)).toList());
    block.having().ifPresent(above::holds);
    for (Term term :
        Stream.concat(groups.items.stream().map(Select.Item.Column::term), order.stream())
            .toList()) {
      Datum value = above.bind(term);
      Binder.at(
          term.place(),
          () ->
              value.require(
                  "a result",
                  Datum.Kind.NUMBER,
                  Datum.Kind.DATE,
                  Datum.Kind.BOOLEAN,
                  Datum.Kind.TEXT));
    }
  }

  private Binder above(int group, List<Datum> aggregates) {
    List<Datum> levels =
        tally.levelsOf(group).stream()
            .map(level -> level.map(Datum::constant).orElse(Datum.NULL))
            .toList();
    return groups.above(
        levels, aggregates, new Site(UnaryOperator.identity(), true, warning -> {}));
  }

  private Answer answer(Figures.Released released) {
    List<Row> rows = new ArrayList<>();
    int blank = 0;
    int unjudged = 0;
    for (int group : groups.by.isEmpty() ? Set.of(0) : released.groups().keySet()) {
      Optional<List<Optional<List<BigInteger>>>> figures =
          Optional.ofNullable(released.groups().get(group));
      List<Optional<Datum>> found =
          statistics.stream()
              .map(one -> figures.flatMap(all -> all.get(one.figure())).map(one.value()))
              .toList();
      blank += Collections.frequency(found, Optional.empty());
      Binder above = above(group, found.stream().map(one -> one.orElse(Datum.NULL)).toList());
      // A hidden aggregate is not SQL's null, which coalesce or CASE would turn into a wrong value.
      Predicate<Term> hidden =
          term ->
              cohort.minCount() > 1 && groups.callsIn(term).anyMatch(at -> found.get(at).isEmpty());
      Function<Term, Datum> value = term -> hidden.test(term) ? Datum.NULL : above.bind(term);
      unjudged += Stream.concat(block.having().stream(), order.stream()).anyMatch(hidden) ? 1 : 0;
      if (block
          .having()
          .map(term -> value.apply(term).is(true))
          .orElse(RowValue.ONE)
          .equals(RowValue.ONE)) {
        rows.add(
            new Row(
                noisy.isPresent()
                    ? noisy.get().cells(figures, values -> above(group, values), hidden)
                    : columns.stream().map(item -> value.apply(item.term())).toList(),
                order.stream().map(value).toList()));
      }
    }
    Stream<List<Optional<Object>>> cells = rows.stream().sorted(this::compare).map(this::shown);
    return new Answer(
        columns.stream().map(Select.Item.Column::name).toList(),
        columns.stream()
            .map(item -> item.term().all().noneMatch(Term.Aggregate.class::isInstance))
            .toList(),
        columns.stream().map(item -> !Statistic.isInexact(item.term())).toList(),
        (block.distinct() ? cells.distinct() : cells)
            .skip(query.offset())
            .limit(query.limit().orElse(Long.MAX_VALUE))
            .toList(),
        notes(tally.groups() - released.groups().size(), blank, unjudged));
  }

  private int compare(Row a, Row b) {
    int sign = 0;
    for (int at = 0; at < order.size() && sign == 0; at++) {
      Select.Order entry = query.order().get(at);
      Optional<Datum.Level> x = a.order.get(at).level();
      Optional<Datum.Level> y = b.order.get(at).level();
      sign =
          x.isPresent() && y.isPresent()
              ? Constants.compare(x.get().value(), y.get().value()) * (entry.descending() ? -1 : 1)
              : Boolean.compare(x.isEmpty(), y.isEmpty()) * (entry.nullsFirst() ? -1 : 1);
    }
    return sign;
  }

  private List<Optional<Object>> shown(Row row) {
    return IntStream.range(0, row.cells.size())
        .mapToObj(
            at ->
                row.cells
                    .get(at)
                    .level()
                    .map(
                        level -> {
                          if (level.value() instanceof BigDecimal number
                              && Statistic.isInexact(columns.get(at).term())) {
                            return Digits.shown(number);
                          }
                          // A column of yes and no keeps its owner's words.
                          return level.value() instanceof Boolean
                                  && !level.label().equalsIgnoreCase(level.value().toString())
                              ? level.label()
                              : level.value();
                        }))
        .toList();
  }

  private List<String> notes(int leftOut, int blank, int unjudged) {
    List<String> notes = new ArrayList<>();
    if (noisy.isPresent()) {
      notes.addAll(noisy.get().notes(leftOut, blank));
    } else if (cohort.minCount() > 1) {
      notes.addAll(exactNotes(leftOut, blank));
    }
    if (unjudged > 0) {
      notes.add(
          "%s such an aggregate in HAVING, which then leaves a group out, or in ORDER BY, which sorts it as null"
              .formatted(unjudged == 1 ? "1 group has" : unjudged + " groups have"));
    }

    return notes;
  }

  private List<String> exactNotes(int leftOut, int blank) {
    String few = "fewer than " + cohort.minCount() + " people";
    if (groups.by.isEmpty() && leftOut > 0) {
      return List.of(
          "the rows are of " + few + ", which is the minimum count, so every aggregate is null");
    }
    List<String> notes = new ArrayList<>();
    if (leftOut > 0) {
      notes.add(
          "%s of %s possible groups %s left out, with no rows or %s, which is the minimum count"
              .formatted(leftOut, tally.groups(), leftOut == 1 ? "is" : "are", few));
    }
    if (blank > 0) {
      notes.add(
          "%s null under the minimum count, with all that is computed from %s: %s have a value, lie beside or between quantiles, or take one branch of a CASE, FILTER, coalesce, nullif, least, greatest, abs or a yes/no value%s"
              .formatted(
                  blank == 1 ? "1 aggregate is" : blank + " aggregates are",
                  blank == 1 ? "it" : "them",
                  few,
                  cohort.minimumRows() > cohort.minCount()
                          && groups.calls.stream().anyMatch(call -> call.fraction().isPresent())
                      ? "; as a person may have several rows, a quantile takes "
                          + cohort.minimumRows()
                          + " rows on each side"
                      : ""));
    }
    return notes;
  }
}
