package org.agecmpc.internal.sql;

import java.util.List;
import org.agecmpc.internal.relation.RowValue;

/** Conditions with SQL's third value, null. */
final class Logic {
  private Logic() {}

  static Datum all(List<Datum> conditions) {
    RowValue holds = RowValue.all(conditions.stream().map(one -> one.is(true)).toList());
    if (conditions.stream().allMatch(one -> one.known().equals(RowValue.ONE))) {
      return Datum.of(holds);
    }
    RowValue fails = RowValue.any(conditions.stream().map(one -> one.is(false)).toList());
    return Datum.of(holds, fails).zeroUnless(RowValue.oneOf(List.of(holds, fails)));
  }

  static Datum any(List<Datum> conditions) {
    return not(all(conditions.stream().map(Logic::not).toList()));
  }

  static Datum not(Datum condition) {
    return Datum.of(condition.is(false), condition.is(true)).zeroUnless(condition.known());
  }
}
