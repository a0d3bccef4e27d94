package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.party.WrongAnswerException;
import org.agecmpc.internal.query.Figures;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.syntax.Term;

/**
 * An aggregate of the outermost query.
 *
 * @param figure its position among the figures of a group
 * @param value makes it of that figure's quantities
 */
record Statistic(int figure, Function<List<BigInteger>, Datum> value) {
  /**
   * Adds what an aggregate needs to a tally.
   *
   * @param fractions those of all quantiles of the query
   */
  static Statistic of(Groups.Call call, Cohort cohort, Tallying tally, List<BigDecimal> fractions) {
    Datum x = call.value();
    RowValue taken = call.taken();
    String function = call.term().function();
    List<Figures.Threshold> thresholds = new ArrayList<>(tally.enoughIn(call.branches()));
    thresholds.addAll(tally.enoughPeople(taken, false));
    if (function.equals("count")) {
      int count =
          call.term().distinct()
              ? tally.distinct(
                  cohort
                      .keyOf(x)
                      .orElseThrow(
                          () ->
                              new BadInputException(
                                  "count(DISTINCT) takes a key of one column; to count only some, write count(DISTINCT id) FILTER (WHERE ...), and to count levels, group by them")),
                  taken)
              : tally.total(taken);
      return new Statistic(
          tally.figure(List.of(count), thresholds), sums -> number(sums.get(0), 0));
    } else if (call.fraction().isPresent()) {
      BigDecimal fraction = call.fraction().get();
      thresholds.addAll(tally.roomFor(x, call.filter(), fractions));
      return new Statistic(
          tally.figure(List.of(tally.quantile(x, call.filter(), fraction)), thresholds),
          one ->
              switch (x.kind()) {
                case DATE -> Datum.of(Datum.Kind.DATE, 0, RowValue.of(one.get(0)));
                case BOOLEAN -> Datum.constant(one.get(0).signum() > 0);
                default -> number(one.get(0), x.scale() + fraction.scale());
              });
    }
    RowValue units = x.numberWhere(call.filter());
    int sum = tally.total(units);
    int count = tally.total(taken);
    if (thresholds.stream().noneMatch(one -> one.quantity() == count && !one.orNone())) {
      thresholds.add(new Figures.Threshold(count, 1, false));
    }
    return switch (function) {
      case "sum" ->
          new Statistic(
              tally.figure(List.of(sum), thresholds), sums -> number(sums.get(0), x.scale()));
      case "avg" ->
          new Statistic(
              tally.figure(List.of(sum, count), thresholds),
              sums ->
                  Datum.constant(
                      new BigDecimal(sums.get(0), x.scale())
                          .divide(new BigDecimal(sums.get(1)), Arithmetic.WORKING)));
      default ->
          new Statistic(
              tally.figure(List.of(sum, count, tally.total(units.times(units))), thresholds),
              sums -> spread(function, sums, x.scale()));
    };
  }

  private static Datum number(BigInteger units, int scale) {
    return Datum.constant(new BigDecimal(units, scale));
  }

  /** From a sum, a count and a sum of squares. */
  private static Datum spread(String function, List<BigInteger> sums, int scale) {
    BigInteger count = sums.get(1);
    BigInteger pairs =
        count.multiply(function.endsWith("_pop") ? count : count.subtract(BigInteger.ONE));
    BigInteger squares = count.multiply(sums.get(2)).subtract(sums.get(0).pow(2));
    if (squares.signum() < 0 || pairs.signum() < 0) {
      throw new WrongAnswerException(OptionalInt.empty());
    } else if (pairs.signum() == 0) {
      return Datum.NULL;
    }
    BigDecimal variance =
        new BigDecimal(squares, 2 * scale).divide(new BigDecimal(pairs), Arithmetic.WORKING);
    return Datum.constant(
        function.startsWith("var") ? variance : variance.sqrt(Arithmetic.WORKING));
  }

  /** Whether a term's value may have endless digits, of which a result shows some. */
  static boolean isInexact(Term term) {
    return term.all()
        .anyMatch(
            part ->
                (part instanceof Term.Call call && call.function().equals("/"))
                    || (part instanceof Term.Aggregate aggregate
                        && aggregate.function().matches("avg|stddev.*|var.*")));
  }
}
