package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;

/** Exact arithmetic on numbers, and on dates with days and intervals. */
final class Arithmetic {
  /** Far more digits than a result shows. */
  static final MathContext WORKING = new MathContext(40);

  /** Those of them that some steps of arithmetic leave right. */
  static final MathContext TRUSTED = new MathContext(32);

  private static final int MOST_DIGITS = 100;

  private Arithmetic() {}

  static Datum plus(List<Datum> both) {
    return add("+", both.get(0).asNumber(), both.get(1).asNumber(), 1);
  }

  static Datum minus(List<Datum> both) {
    return add("-", both.get(0).asNumber(), both.get(1).asNumber(), -1);
  }

  private static Datum add(String sign, Datum a, Datum b, int factor) {
    if (factor > 0 && b.kind() == Datum.Kind.DATE && a.kind() != Datum.Kind.DATE) {
      return add(sign, b, a, factor);
    } else if (a.kind() == Datum.Kind.DATE
        && factor < 0
        && (b.kind() == Datum.Kind.DATE || b.kind() == Datum.Kind.TEXT)) {
      return sum(
          Datum.Kind.NUMBER, a, Constants.asKindOf(b, a).require(sign, Datum.Kind.DATE), factor);
    } else if (b.kind() == Datum.Kind.INTERVAL) {
      return Dates.plus(
          a.require("an interval", Datum.Kind.DATE), b.interval().multipliedBy(factor));
    } else if (a.kind() == Datum.Kind.DATE && b.scale() > 0) {
      throw new BadInputException("only whole days can be added to a date; round them");
    } else if (a.kind() == Datum.Kind.NULL) {
      return a;
    }
    return sum(
        a.require(sign, Datum.Kind.NUMBER, Datum.Kind.DATE).kind(),
        a,
        b.require(sign, Datum.Kind.NUMBER),
        factor);
  }

  private static Datum sum(Datum.Kind kind, Datum a, Datum b, int factor) {
    return Functions.strictly(
        List.of(a, b),
        both -> {
          int scale = Math.max(both.get(0).scale(), both.get(1).scale());
          return Datum.of(
              kind, scale, both.get(0).raw(scale).plus(both.get(1).raw(scale).times(factor)));
        });
  }

  static Datum times(List<Datum> both) {
    return Functions.strictly(
        numbers("*", both),
        each ->
            Datum.of(
                Datum.Kind.NUMBER,
                each.get(0).scale() + each.get(1).scale(),
                units(each.get(0)).times(units(each.get(1)))));
  }

  static Datum negate(Datum number) {
    return times(List.of(number, Datum.constant(BigDecimal.ONE.negate())));
  }

  /** A division by 0 gives null. In rows, the quotient must be exact. */
  static Datum over(List<Datum> both, Site site) {
    Datum top = numbers("/", both).get(0);
    Datum bottom = numbers("/", both).get(1);
    Optional<BigDecimal> divisor =
        bottom.constantOf(BigDecimal.class).filter(number -> number.signum() != 0);
    if (bottom.isConstant() && divisor.isEmpty()) {
      return Datum.NULL;
    }
    Optional<BigDecimal> dividend = top.constantOf(BigDecimal.class);
    if (site.atMaster()) {
      return dividend
          .map(number -> Datum.constant(number.divide(divisor.orElseThrow(), WORKING)))
          .orElse(Datum.NULL);
    }
    Optional<Datum> exact =
        divisor.flatMap(by -> exactly(dividend.orElse(BigDecimal.ONE), by)).map(Datum::constant);
    if (exact.isEmpty()) {
      throw new BadInputException(
          "rows can only be divided exactly, as by 4 or 100; divide the aggregate, as in avg(x) / 365.25, or multiply the other side, as in x > 365.25 * 18");
    }
    return dividend.isPresent() ? exact.get() : times(List.of(top, exact.get()));
  }

  private static Optional<BigDecimal> exactly(BigDecimal top, BigDecimal bottom) {
    return Optional.of(top.divide(bottom, WORKING))
        .filter(quotient -> quotient.multiply(bottom).compareTo(top) == 0);
  }

  static Datum abs(List<Datum> one, Site site) {
    Datum number = numbers("abs", one).get(0);
    return Choices.extreme(">", List.of(number, negate(number)), site).onlyWhere(number.known());
  }

  static Datum floor(Datum number) {
    return Functions.strictly(
        numbers("floor", List.of(number)),
        one ->
            Datum.of(
                Datum.Kind.NUMBER,
                0,
                units(one.get(0)).over(BigInteger.TEN.pow(one.get(0).scale()))));
  }

  /** Halves go away from zero. */
  static Datum round(List<Datum> operands) {
    BigDecimal wanted =
        operands.size() == 1
            ? BigDecimal.ZERO
            : operands
                .get(1)
                .constantOf(BigDecimal.class)
                .filter(
                    digits ->
                        digits.scale() == 0
                            && digits.abs().compareTo(BigDecimal.valueOf(MOST_DIGITS)) <= 0)
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "round takes a constant whole number of decimals, up to "
                                + MOST_DIGITS));
    int digits = wanted.intValueExact();
    return Functions.strictly(
        numbers("round", operands.subList(0, 1)),
        one -> {
          Datum number = one.get(0);
          if (number.scale() <= digits) {
            return Datum.of(Datum.Kind.NUMBER, number.scale(), units(number));
          }
          BigInteger step = BigInteger.TEN.pow(number.scale() - digits);
          RowValue steps =
              units(number)
                  .plus(RowValue.of(step.shiftRight(1)))
                  .minus(units(number).isNegative())
                  .over(step);
          return Datum.of(
              Datum.Kind.NUMBER,
              Math.max(digits, 0),
              steps.times(BigInteger.TEN.pow(Math.max(-digits, 0))));
        });
  }

  private static RowValue units(Datum number) {
    return number.raw(number.scale());
  }

  private static List<Datum> numbers(String user, List<Datum> operands) {
    return operands.stream().map(one -> one.asNumber().require(user, Datum.Kind.NUMBER)).toList();
  }
}
