package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;

/**
 * The groups that one value makes of some rows.
 *
 * @param levels each that the query's text leaves possible, and then none for null
 * @param bits the rows of each
 */
record Factor(List<Optional<Datum.Level>> levels, List<RowValue> bits) {
  /**
   * The largest whole number that makes groups although it has no levels. Each takes a comparison.
   */
  private static final int SMALL = 100;

  /** Of the rows in which a bit is 1. */
  static Factor of(Datum datum, RowValue counts) {
    List<Optional<Datum.Level>> levels = new ArrayList<>();
    List<RowValue> bits = new ArrayList<>();
    for (Datum.Level level : listed(datum).levels()) {
      if (!counts.and(level.is()).equals(RowValue.ZERO)) {
        levels.add(Optional.of(level));
        bits.add(level.is());
      }
    }
    if (levels.isEmpty()
        || !(counts.implies(datum.known())
            || counts.and(datum.known().not()).equals(RowValue.ZERO))) {
      levels.add(Optional.empty());
      bits.add(datum.known().not());
    }
    return new Factor(levels, bits);
  }

  private static Datum listed(Datum datum) {
    RowValue raw = datum.raw(datum.scale());
    if (datum.kind() != Datum.Kind.INTERVAL
        && (datum.kind() == Datum.Kind.NULL || !datum.rawLevels().isEmpty())) {
      return datum;
    } else if (datum.kind() == Datum.Kind.KEY) {
      throw new BadInputException(
          "a group for each key would show single people; group by it in a subquery, and aggregate that");
    } else if (datum.kind() != Datum.Kind.NUMBER
        || datum.scale() > 0
        || raw.bound().compareTo(BigInteger.valueOf(SMALL)) > 0) {
      throw new BadInputException(
          "this has no public list of values to group by; put it into buckets with CASE WHEN, group by a whole number whose bound is at most 100, as in floor(age / 10), or have its owner publish it as a category");
    }
    int most = raw.bound().intValueExact();
    return Datum.of(
            IntStream.rangeClosed(raw.isBit() ? 0 : -most, most)
                .mapToObj(
                    value ->
                        new Datum.Level(
                            BigDecimal.valueOf(value),
                            String.valueOf(value),
                            raw.reaches(value).minus(raw.reaches(value + 1L)).asBit()))
                .toList())
        .onlyWhere(datum.known());
  }

  /** The number of all combinations of levels, or more if that is past any limit. */
  static long combinations(List<Factor> factors) {
    return factors.stream().mapToLong(factor -> factor.bits.size()).reduce(1, Origin::product);
  }

  /** The position among one factor's levels of a combination. The last factor changes fastest. */
  static int levelIn(List<Factor> factors, int factor, int combination) {
    return (int)
        (combination
            / combinations(factors.subList(factor + 1, factors.size()))
            % factors.get(factor).bits.size());
  }
}
