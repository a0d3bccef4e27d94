package org.agecmpc.internal.formula;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.fit.Regressor;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.Datum;

/** A cohort's columns as numbers, and tests of those. */
final class Numbers {
  private Numbers() {}

  /** A condition is 0 or 1. */
  static Regressor of(Cohort cohort, String name, String role) {
    Datum column = cohort.column(name);
    if (column.kind() != Datum.Kind.NUMBER && column.kind() != Datum.Kind.BOOLEAN) {
      throw new BadInputException(
          "\"%s\" is %s, and %s must be a number%s"
              .formatted(
                  name,
                  column.kind(),
                  role,
                  switch (column.kind()) {
                    case DATE ->
                        "; select the days between two dates, as in ended - started AS days";
                    case TEXT ->
                        "; select a condition, as in " + name + " = 'yes', or numbers with CASE";
                    default -> "";
                  }));
    }
    return new Regressor(name, column.number(), column.scale());
  }

  static RowValue isNonzero(RowValue value) {
    return value.isBit()
        ? value
        : RowValue.oneOf(List.of(value.isNegative(), value.times(-1).isNegative()));
  }

  /** Its whole part. */
  static Regressor whole(Regressor number) {
    return new Regressor(number.name(), number.value().over(BigInteger.TEN.pow(number.scale())), 0);
  }

  /** 1 where it is negative or has a fraction. */
  static RowValue isNoCount(Regressor number) {
    BigInteger unit = BigInteger.TEN.pow(number.scale());
    RowValue fraction = number.value().minus(whole(number).value().times(unit)).within(unit);
    return RowValue.any(List.of(number.value().isNegative(), fraction.reaches(1)));
  }
}
