package org.agecmpc.internal.sql;

import java.math.BigInteger;
import java.time.LocalDate;
import java.time.Period;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.table.Type;

/** The Gregorian calendar on days that stay secret, by divisions by constants alone. */
final class Dates {
  /** From 1 March of the year 0. A year that starts in March has its leap day last. */
  private static final long DAYS_TO_1970 = 719_468;

  private static final long DAYS_OF_400_YEARS = 146_097;
  private static final long DAYS_OF_4_YEARS = 1461;
  private static final long DAYS_OF_5_MONTHS = 153;

  /** A day as whole months since March of the year 0, and the days since then. */
  private record Civil(RowValue months, RowValue days) {
    static Civil of(Datum date) {
      RowValue quarters = date.raw(0).plus(DAYS_TO_1970).times(4).plus(3);
      RowValue inCentury = quarters.rest(DAYS_OF_400_YEARS).over(4).times(4).plus(3);
      RowValue inYear = inCentury.rest(DAYS_OF_4_YEARS).over(4);
      RowValue month = inYear.times(5).plus(2).over(DAYS_OF_5_MONTHS);
      RowValue years =
          quarters.over(DAYS_OF_400_YEARS).times(100).plus(inCentury.over(DAYS_OF_4_YEARS));
      return new Civil(
          years.times(12).plus(month),
          inYear.minus(daysBefore(month)).within(BigInteger.valueOf(30)));
    }

    RowValue year() {
      return months.plus(2).over(12);
    }
  }

  private Dates() {}

  static LocalDate parse(String text) {
    try {
      return day(BigInteger.valueOf(LocalDate.parse(text.strip()).toEpochDay()));
    } catch (DateTimeParseException e) {
      throw new BadInputException("'" + text + "' is no date; write one as DATE '2024-12-31'");
    }
  }

  static LocalDate day(BigInteger since1970) {
    if (since1970.compareTo(new Type.Day().bound()) > 0
        || since1970.compareTo(BigInteger.valueOf(LocalDate.of(1, 1, 1).toEpochDay())) < 0) {
      throw new BadInputException("a date lies outside the years 1 to 9999");
    }
    return LocalDate.ofEpochDay(since1970.longValueExact());
  }

  /** A day that the month lacks becomes its last. */
  static Datum plus(Datum date, Period interval) {
    return Functions.strictly(
        List.of(date),
        one -> {
          if (interval.toTotalMonths() == 0) {
            return Datum.of(
                Datum.Kind.DATE, 0, one.get(0).raw(0).plus(interval.get(ChronoUnit.DAYS)));
          }
          Civil civil = Civil.of(one.get(0));
          RowValue months = civil.months.plus(interval.toTotalMonths());
          RowValue day = firstDay(months).plus(civil.days);
          RowValue spare =
              firstDay(months.plus(1)).plus(-1).minus(day).within(BigInteger.valueOf(30));
          return Datum.of(Datum.Kind.DATE, 0, day.plus(spare.times(spare.isNegative())));
        });
  }

  private static RowValue firstDay(RowValue months) {
    RowValue years = months.over(12);
    return RowValue.sum(
        List.of(
            years.times(365),
            years.over(4),
            years.over(100).times(-1),
            years.over(400),
            daysBefore(months.rest(12)),
            RowValue.of(-DAYS_TO_1970)));
  }

  private static RowValue daysBefore(RowValue monthsSinceMarch) {
    return monthsSinceMarch.times(DAYS_OF_5_MONTHS).plus(2).over(5);
  }

  static Datum year(Datum date) {
    return part("year", date, Civil::year);
  }

  static Datum month(Datum date) {
    return part("month", date, civil -> civil.months.plus(2).rest(12).plus(1));
  }

  static Datum quarter(Datum date) {
    return part("quarter", date, civil -> civil.months.plus(2).rest(12).over(3).plus(1));
  }

  static Datum dayOfMonth(Datum date) {
    return part("day", date, civil -> civil.days.plus(1));
  }

  private static Datum part(String name, Datum date, Function<Civil, RowValue> part) {
    return Functions.strictly(
        List.of(date.require(name, Datum.Kind.DATE)),
        one -> Datum.of(Datum.Kind.NUMBER, 0, part.apply(Civil.of(one.get(0)))));
  }

  /** How many days, months or years begin after one date and up to another. */
  static Datum difference(List<Datum> operands) {
    String unit = operands.get(0).constantOf(String.class).orElse("").toLowerCase(Locale.ROOT);
    UnaryOperator<Datum> count =
        switch (unit) {
          case "day", "days" -> date -> date.require("date_diff", Datum.Kind.DATE);
          case "month", "months" -> date -> part("date_diff", date, Civil::months);
          case "year", "years" -> date -> part("date_diff", date, Civil::year);
          default ->
              throw new BadInputException(
                  "date_diff takes 'day', 'month' or 'year' first, and then the earlier and the later date");
        };
    return Arithmetic.minus(List.of(count.apply(operands.get(2)), count.apply(operands.get(1))));
  }
}
