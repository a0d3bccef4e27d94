package org.agecmpc.internal.study;

import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.internal.query.Derivation;
import org.agecmpc.internal.query.Figures;
import org.agecmpc.internal.query.Quantity;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.Datum;
import org.agecmpc.internal.sql.Tallying;

/** Where the columns of a baseline table enter their figures. */
record Sheet(Cohort cohort, Groups groups, Tallying tallying) {

  /** Under a lower minimum, a hidden count could only be 1. */
  private static final int LEAST_THAT_HIDES = 3;

  static Sheet of(Cohort cohort, Groups groups) {
    List<Datum> by = groups.by().map(cohort::column).stream().toList();
    return new Sheet(cohort, groups, cohort.tally(by));
  }

  boolean hides() {
    return cohort.minCount() > 1;
  }

  /** The minimum count, in rows. */
  int least() {
    return hides() ? Math.max(LEAST_THAT_HIDES, cohort.minimumRows()) : 1;
  }

  /** Whether a column has a value in every row, whatever the data. */
  boolean isComplete(Datum column) {
    return cohort.counts().implies(column.known())
        || cohort.counts().and(column.known().not()).equals(RowValue.ZERO);
  }

  Quantity total(RowValue value) {
    return tallying.quantity(tallying.total(value));
  }

  Figures.Threshold atLeast(Quantity quantity, long least) {
    return new Figures.Threshold(tallying.add(quantity), least, false);
  }

  /** That a yes or no of a derivation is yes. */
  Figures.Threshold holds(Derivation derivation, int result) {
    return atLeast(new Quantity.Derived(derivation, result), 1);
  }

  /** The figure of a group's rows, which the rows without a group have too. */
  int size() {
    return tallying.figure(
        List.of(tallying.total(RowValue.ONE)), List.of(atLeast(total(RowValue.ONE), least())));
  }

  /** Adds a figure of each group that is large enough, and returns its position. */
  int figure(List<Quantity> released, List<Figures.Threshold> thresholds) {
    return tallying.figure(
        released.stream().map(tallying::add).toList(),
        Stream.concat(Stream.of(atLeast(total(groups.known()), least())), thresholds.stream())
            .toList());
  }
}
