package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.query.Figures;
import org.agecmpc.internal.query.Quantity;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.relation.RowValue;

/**
 * Collects the figures that the master is to get of each group of a cohort. A group is released
 * only if it has enough people, and each figure only if it meets its own thresholds too.
 */
public final class Tallying {
  /** The most groups of a result, with those that have no rows. */
  public static final int MOST_GROUPS = 4096;

  private final Cohort cohort;
  private final Origin origin;
  private final List<Factor> factors;
  private final List<RowValue> columns = new ArrayList<>();
  private final Map<RowValue, Integer> places = new HashMap<>();
  private final List<Key> keys = new ArrayList<>();

  /** Until the columns are known, a count's key is its position among {@link #keys}. */
  private final List<Quantity> quantities = new ArrayList<>();

  private final List<Figures.Figure> figures = new ArrayList<>();

  Tallying(Cohort cohort, List<Factor> factors) {
    if (Factor.combinations(factors) > MOST_GROUPS) {
      throw new BadInputException(
          "the levels make %s groups, and the limit is %s; group by fewer columns, merge levels with CASE, or leave some out with WHERE"
              .formatted(Factor.combinations(factors), MOST_GROUPS));
    }
    this.cohort = cohort;
    this.origin = cohort.frame().origin();
    this.factors = factors;
    columns.add(cohort.counts());
    factors.forEach(factor -> columns.addAll(factor.bits()));
  }

  public int groups() {
    return (int) Factor.combinations(factors);
  }

  /** A group's level of each column, or none for null. */
  public List<Optional<Datum.Level>> levelsOf(int group) {
    return IntStream.range(0, factors.size())
        .mapToObj(at -> factors.get(at).levels().get(Factor.levelIn(factors, at, group)))
        .toList();
  }

  /** The position of the quantity that sums a value over a group's rows. */
  public int total(RowValue value) {
    return add(new Quantity.Total(columnOrAll(value)));
  }

  /**
   * That of a quantile of a number where it is known and a bit is 1, with the fraction's decimals
   * added to its own.
   */
  public int quantile(Datum number, RowValue where, BigDecimal fraction) {
    return add(
        new Quantity.Quantile(
            column(number.raw(number.scale())),
            columnOrAll(where.and(number.known())),
            Constants.plain(fraction)));
  }

  /** Puts the rows in the order of a key, before any is counted. */
  void orderBy(Key key) {
    keys.add(key);
  }

  /** That of the number of different keys where a bit is 1. */
  int distinct(Key key, RowValue where) {
    long repeats = origin.multiplicity(key).rows();
    if (repeats > 1 && !keys.contains(key)) {
      keys.add(key);
    }
    return repeats == 1
        ? total(where)
        : add(new Quantity.Distinct(keys.indexOf(key), repeats, columnOrAll(where)));
  }

  /**
   * What holds the rows of a group in which a bit is 1 to the minimum count of people.
   *
   * @param orNone whether no rows at all pass too
   */
  public List<Figures.Threshold> enoughPeople(RowValue where, boolean orNone) {
    List<Figures.Threshold> thresholds = new ArrayList<>();
    for (Crowd crowd : cohort.frame().crowds()) {
      if (crowd.fewest(cohort.asked()) > 1) {
        RowValue theirs = where.and(crowd.has());
        boolean byKey = crowd.key().isPresent() && crowd.repeats() > 1;
        thresholds.add(
            new Figures.Threshold(
                byKey
                    ? distinct(origin.canonical(crowd.key().orElseThrow()), theirs)
                    : total(theirs),
                byKey ? crowd.fewestKeys(cohort.asked()) : crowd.fewestRows(cohort.asked()),
                orNone || !cohort.counts().and(where).implies(crowd.has())));
      }
    }
    return thresholds;
  }

  /** What holds each of some branches to the minimum, unless the query's text excludes it. */
  public List<Figures.Threshold> enoughIn(List<Datum.Branch> branches) {
    return branches.stream()
        .filter(branch -> !cohort.counts().and(branch.chosen()).equals(RowValue.ZERO))
        .flatMap(branch -> enoughPeople(branch.chosen(), branch.mayBeEmpty()).stream())
        .toList();
  }

  /**
   * What leaves enough people on both sides of some quantiles, and between any two. Which people
   * lie where is secret, so it counts the rows that surely are that many.
   */
  public List<Figures.Threshold> roomFor(Datum number, RowValue where, List<BigDecimal> fractions) {
    RowValue taken = where.and(number.known());
    BigDecimal least = BigDecimal.ONE;
    if (cohort.minCount() > 1) {
      List<BigDecimal> cuts = List.copyOf(new TreeSet<>(fractions));
      BigDecimal rows = BigDecimal.valueOf(cohort.minimumRows());
      BigDecimal side = cuts.get(0).min(BigDecimal.ONE.subtract(cuts.get(cuts.size() - 1)));
      if (side.signum() == 0) {
        throw new BadInputException(
            "the least or the greatest value is one person's, so it takes a minimum count of 1%s; use percentile_cont(0.05) or (0.95), or use min and max by a key in a subquery"
                .formatted(
                    cohort.minCount() > cohort.asked()
                        ? ", and the owners ask for " + cohort.minCount()
                        : ""));
      }
      least =
          rows.subtract(BigDecimal.ONE)
              .divide(side, 0, RoundingMode.FLOOR)
              .add(BigDecimal.valueOf(2));
      for (int at = 1; at < cuts.size(); at++) {
        least =
            least.max(
                rows.divide(cuts.get(at).subtract(cuts.get(at - 1)), 0, RoundingMode.CEILING)
                    .add(BigDecimal.ONE));
      }
    }
    return Stream.concat(
            Stream.of(new Figures.Threshold(total(taken), least.longValueExact(), false)),
            enoughPeople(taken, false).stream())
        .toList();
  }

  /** Adds a figure, and returns its position. */
  public int figure(List<Integer> released, List<Figures.Threshold> thresholds) {
    Figures.Figure figure =
        new Figures.Figure(List.copyOf(released), thresholds.stream().distinct().toList());
    if (!figures.contains(figure)) {
      figures.add(figure);
    }
    return figures.indexOf(figure);
  }

  /**
   * Ends it. Without columns to group by, its one group is released even if it is empty, unless a
   * minimum hides it.
   */
  public TablePlan plan(Function<Figures.Released, Object> finish) {
    List<Figures.Threshold> ofGroup = new ArrayList<>(enoughPeople(RowValue.ONE, false));
    if (!factors.isEmpty() && ofGroup.stream().allMatch(Figures.Threshold::orNone)) {
      ofGroup.add(new Figures.Threshold(total(RowValue.ONE), 1, false));
    }
    return plan(ofGroup, finish);
  }

  /** The same, given all that a group must meet. */
  TablePlan plan(List<Figures.Threshold> ofGroup, Function<Figures.Released, Object> finish) {
    Scans scans = new Scans();
    Relation input = cohort.build(columns, keys, scans);
    List<Relation.Tagged> reordered =
        IntStream.range(1, keys.size())
            .mapToObj(
                at ->
                    origin.tagged(
                        input,
                        columns.size() + at,
                        new Origin.Order(keys.get(at), scans.newDomain())))
            .toList();
    List<Quantity> placed =
        quantities.stream()
            .map(
                one ->
                    one instanceof Quantity.Distinct count
                        ? new Quantity.Distinct(
                            columns.size() + count.key(), count.mostRepeats(), count.column())
                        : one)
            .toList();
    Figures all =
        new Figures(
            !cohort.counts().equals(RowValue.ONE),
            factors.stream().map(factor -> factor.bits().size()).toList(),
            placed,
            ofGroup,
            List.copyOf(figures));
    return new TablePlan(
        new Release(
            new Summary.Tabulation(input, all, reordered), OptionalInt.of(cohort.minCount())),
        scans.reads,
        released -> finish.apply((Figures.Released) released),
        cohort.warnings());
  }

  /** The total or the quantile at a position, for a {@link Quantity.Derived} one to take. */
  public Quantity quantity(int position) {
    return quantities.get(position);
  }

  /** The position of a quantity that follows from others of these. */
  public int add(Quantity quantity) {
    if (!quantities.contains(quantity)) {
      quantities.add(quantity);
    }
    return quantities.indexOf(quantity);
  }

  private int columnOrAll(RowValue value) {
    return value.isBit() && cohort.counts().implies(value) ? Quantity.EVERY_ROW : column(value);
  }

  private int column(RowValue value) {
    return places.computeIfAbsent(
        value,
        unused -> {
          columns.add(value);
          return columns.size() - 1;
        });
  }
}
