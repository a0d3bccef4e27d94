package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.mpc.Noising;
import org.agecmpc.internal.relation.RowValue;

/** A count, a sum or a mean that carries noise, with its 95% interval. */
final class Estimate {
  /** Which of its three values. */
  enum End {
    LOW,
    MIDDLE,
    HIGH
  }

  private static final double OUTSIDE = 0.05;

  private final NoisyTally tally;
  private final String function;
  private final int scale;
  private final BigDecimal largest;
  private final List<Integer> quantities;
  private final int figure;
  private List<BigInteger> reaches = List.of();

  /** Adds what an aggregate needs to a tally, or says why it cannot carry noise. */
  Estimate(Groups.Call call, Cohort cohort, NoisyTally tally) {
    Datum x = call.value();
    this.tally = tally;
    this.function = call.term().function();
    if (!List.of("count", "sum", "avg").contains(function)) {
      throw new BadInputException(
          "only count, sum and avg can carry noise, and %s cannot; count the rows in buckets of a CASE, or ask without epsilon, which the owners may have to approve"
              .formatted(function));
    }
    boolean counts = function.equals("count");
    RowValue units = counts ? call.taken() : x.numberWhere(call.filter());
    this.scale = counts ? 0 : x.scale();
    this.largest = new BigDecimal(units.bound(), scale);
    boolean distinct = call.term().distinct();
    int sum = distinct ? tally.distinct(keyOf(x, cohort), units) : tally.total(units);
    // A sum pays for a count only to be held to a minimum.
    boolean alone = counts || (function.equals("sum") && tally.minCount() == 1);
    int count = alone ? sum : tally.total(call.taken());
    this.quantities = function.equals("avg") ? List.of(sum, count) : List.of(sum);
    this.figure =
        tally.figure(quantities, count, distinct ? tally.minCount() : tally.minimumRows());
  }

  private static Key keyOf(Datum column, Cohort cohort) {
    return cohort
        .keyOf(column)
        .orElseThrow(
            () ->
                new BadInputException(
                    "count(DISTINCT) takes a key of one column; to count levels, group by them"));
  }

  Statistic statistic() {
    return new Statistic(figure, noisy -> value(noisy, End.MIDDLE));
  }

  /** Each part of a mean may miss half as often, so that both hold together. */
  private List<BigInteger> reaches() {
    if (reaches.isEmpty()) {
      reaches =
          quantities.stream()
              .map(one -> tally.law(one).reach(Noising.draws(tally.z), OUTSIDE / quantities.size()))
              .toList();
    }
    return reaches;
  }

  /** From its figure's noisy quantities. No count is negative, and no mean past its bound. */
  Datum value(List<BigInteger> noisy, End end) {
    BigInteger sum = moved(noisy, 0, end);
    if (!function.equals("avg")) {
      return Datum.constant(
          new BigDecimal(function.equals("count") ? sum.max(BigInteger.ZERO) : sum, scale));
    }
    List<BigDecimal> means =
        (end == End.MIDDLE ? Stream.of(end) : Stream.of(End.LOW, End.HIGH))
            .map(count -> new BigDecimal(moved(noisy, 1, count).max(BigInteger.ONE)))
            .map(count -> new BigDecimal(sum, scale).divide(count, Arithmetic.WORKING))
            .sorted()
            .toList();
    return Datum.constant(means.get(end == End.HIGH ? 1 : 0).min(largest).max(largest.negate()));
  }

  private BigInteger moved(List<BigInteger> noisy, int at, End end) {
    return switch (end) {
      case LOW -> noisy.get(at).subtract(reaches().get(at));
      case MIDDLE -> noisy.get(at);
      case HIGH -> noisy.get(at).add(reaches().get(at));
    };
  }

  /** How wide its interval is, as the end of a sentence. */
  String width() {
    String reach = new BigDecimal(reaches().get(0), scale).toPlainString();
    return function.equals("avg")
        ? "a mean m of n rows, within about ±(%s + %s·|m|)/n".formatted(reach, reaches().get(1))
        : "a %s, within ±%s".formatted(function, reach);
  }
}
