package org.agecmpc.internal.study;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.agecmpc.BaselineTable;
import org.agecmpc.internal.query.Dispersion;
import org.agecmpc.internal.query.Figures;
import org.agecmpc.internal.query.Nearest;
import org.agecmpc.internal.query.Quantity;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.Datum;
import org.agecmpc.internal.sql.Tallying;
import org.agecmpc.internal.stats.Digits;

/**
 * A column of numbers or dates. The digits of a mean or a quartile show the number of values, so
 * each has an exact figure for where that is shown, and a rounded one for where a few nulls hide
 * it.
 */
final class Measurement implements Characteristic {

  private static final BigDecimal HALF = new BigDecimal("0.5");
  private static final List<BigDecimal> QUARTERS =
      List.of(new BigDecimal("0.25"), new BigDecimal("0.75"));

  /** The positions of a statistic's figures. */
  private record Versions(int exact, OptionalInt rounded) {}

  private final Sheet sheet;
  private final String name;
  private final Datum column;
  private final Cells cells;
  private final Optional<Versions> moments;
  private final Versions median;
  private final Versions quartiles;

  Measurement(Sheet sheet, String name, Datum column) {
    this.sheet = sheet;
    this.name = name;
    this.column = column;
    RowValue known = column.known();
    this.cells =
        new Cells(
            sheet,
            sheet.isComplete(column) ? List.of(RowValue.ONE) : List.of(known, known.not()),
            false);
    this.moments = isDate() ? Optional.empty() : Optional.of(moments());
    this.median = quantiles(List.of(HALF), List.of(HALF));
    this.quartiles = quantiles(QUARTERS, List.of(QUARTERS.get(0), HALF, QUARTERS.get(1)));
  }

  private boolean isDate() {
    return column.kind() == Datum.Kind.DATE;
  }

  private Versions moments() {
    RowValue value = column.number();
    Tallying tallying = sheet.tallying();
    Quantity middle = tallying.quantity(tallying.quantile(column, RowValue.ONE, HALF));
    Dispersion dispersion =
        new Dispersion(
            sheet.total(RowValue.ONE),
            sheet.total(column.known()),
            sheet.total(value),
            sheet.total(value.times(value)),
            new Quantity.Ties((Quantity.Quantile) middle),
            sheet.least());
    List<Figures.Threshold> needs =
        new ArrayList<>(List.of(sheet.atLeast(dispersion.count(), sheet.least())));
    needs.addAll(sheet.tallying().enoughPeople(column.known(), false));
    if (sheet.hides()) {
      // Otherwise the sum would count a few rows, or be their values.
      RowValue notZero = RowValue.oneOf(List.of(value.reaches(1), value.isNegative()));
      needs.add(new Figures.Threshold(sheet.tallying().total(notZero), sheet.least(), true));
      tallying.add(dispersion.ties());
      needs.add(sheet.holds(dispersion, Dispersion.VARIES));
    }
    return versions(
        List.of(dispersion.sum(), dispersion.squares()),
        List.of(
            new Quantity.Derived(dispersion, Dispersion.MEAN),
            new Quantity.Derived(dispersion, Dispersion.DEVIATION)),
        needs);
  }

  /**
   * Some quantiles with the same decimals, which leave room for all that are released with them.
   */
  private Versions quantiles(List<BigDecimal> fractions, List<BigDecimal> all) {
    Tallying tallying = sheet.tallying();
    List<Quantity> exact =
        fractions.stream()
            .map(fraction -> tallying.quantity(tallying.quantile(column, RowValue.ONE, fraction)))
            .toList();
    Nearest nearest = new Nearest(exact, BigInteger.TEN.pow(fractions.get(0).scale()));
    return versions(
        exact,
        exact.stream()
            .<Quantity>map(one -> new Quantity.Derived(nearest, exact.indexOf(one)))
            .toList(),
        tallying.roomFor(column, RowValue.ONE, all));
  }

  private Versions versions(
      List<Quantity> exact, List<Quantity> rounded, List<Figures.Threshold> own) {
    List<Figures.Threshold> needs =
        Stream.concat(own.stream(), sheet.tallying().enoughIn(column.branches()).stream()).toList();
    // With so many rows the values are enough for any few nulls, so the answer does not count
    // those.
    long rows =
        Math.max(sheet.least(), own.stream().mapToLong(Figures.Threshold::least).max().orElse(0))
            + sheet.least()
            - 1;
    return new Versions(
        sheet.figure(exact, Stream.concat(needs.stream(), cells.shows(0).stream()).toList()),
        cells.anySmall().stream()
            .map(hidden -> Stream.of(hidden, sheet.atLeast(sheet.total(RowValue.ONE), rows)))
            .mapToInt(more -> sheet.figure(rounded, Stream.concat(needs.stream(), more).toList()))
            .findFirst());
  }

  @Override
  public BaselineTable.Entry entry(
      Map<String, String> group, long rows, List<Optional<List<BigInteger>>> released) {
    OptionalLong count = cells.count(released, 0);
    List<BigDecimal> spread =
        moments.map(both -> meanAndDeviation(both, rows, count, released)).orElse(List.of());
    List<BigDecimal> middle = read(median, HALF.scale(), 0, released);
    List<BigDecimal> sides = read(quartiles, QUARTERS.get(0).scale(), 0, released);
    return new BaselineTable.Entry(
        group,
        rows,
        name,
        count,
        count.stream().map(some -> rows - some).findFirst(),
        Map.of(),
        Optional.of(
            new BaselineTable.Numbers(
                at(spread, 0),
                at(spread, 1),
                at(sides, 0).map(Digits::plain),
                at(middle, 0).map(Digits::plain),
                at(sides, 1).map(Digits::plain),
                isDate(),
                count.isEmpty() && !(spread.isEmpty() && middle.isEmpty()))));
  }

  private List<BigDecimal> meanAndDeviation(
      Versions both, long rows, OptionalLong count, List<Optional<List<BigInteger>>> released) {
    List<BigDecimal> found = read(both, 0, Dispersion.decimals(rows, sheet.least()), released);
    if (found.isEmpty() || count.isEmpty()) {
      return found;
    }
    BigDecimal n = BigDecimal.valueOf(count.getAsLong());
    BigDecimal sum = found.get(0);
    BigDecimal mean = Digits.shown(sum.divide(n, Digits.WORKING));
    if (count.getAsLong() == 1) {
      return List.of(mean);
    }
    BigDecimal variance =
        n.multiply(found.get(1).movePointLeft(column.scale()))
            .subtract(sum.pow(2))
            .divide(n.multiply(n.subtract(BigDecimal.ONE)), Digits.WORKING);
    return List.of(mean, Digits.shown(Digits.root(variance)));
  }

  /**
   * The numbers of the version that was released, each with so many decimals beyond the column's.
   */
  private List<BigDecimal> read(
      Versions both, int ofExact, int ofRounded, List<Optional<List<BigInteger>>> released) {
    Optional<List<BigInteger>> exact = released.get(both.exact);
    int scale = column.scale() + (exact.isPresent() ? ofExact : ofRounded);
    return exact
        .or(() -> both.rounded.stream().boxed().findFirst().flatMap(released::get))
        .orElse(List.of())
        .stream()
        .map(units -> new BigDecimal(units, scale))
        .toList();
  }

  private static Optional<BigDecimal> at(List<BigDecimal> values, int position) {
    return values.stream().skip(position).findFirst();
  }

  @Override
  public Optional<BaselineTable.Test> test(List<BaselineTable.Entry> groups) {
    List<GroupTests.Sample> samples = new ArrayList<>();
    for (BaselineTable.Entry group : groups) {
      BaselineTable.Numbers numbers = group.numbers().orElseThrow();
      if (numbers.sd().isEmpty()) {
        return Optional.empty();
      }
      GroupTests.Sample sample =
          new GroupTests.Sample(
              group.count().isPresent()
                  ? (double) group.count().getAsLong()
                  : (double) group.rows() - sheet.least() / 2.0,
              numbers.mean().orElseThrow(),
              numbers.sd().get());
      if (numbers.rounded()
          && sample.mean().ulp().doubleValue() * GroupTests.STEPS_IN_AN_ERROR
              > 1 / Math.sqrt(sample.weight())) {
        return Optional.empty();
      }
      samples.add(sample);
    }
    return GroupTests.welch(samples, groups.stream().anyMatch(group -> group.count().isEmpty()));
  }
}
