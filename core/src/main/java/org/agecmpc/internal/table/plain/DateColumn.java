package org.agecmpc.internal.table.plain;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;
import org.jspecify.annotations.Nullable;

/** What the dates of one column show of the order of day and month. */
final class DateColumn implements Serializable {
  private static final long serialVersionUID = 1L;

  private final @Nullable DateOrder given;
  private boolean any;
  private boolean yearLast;
  private boolean dayFirst;
  private boolean monthFirst;
  private boolean ambiguous;

  /** Where dates are written with dots, the day comes first. */
  private boolean undotted;

  DateColumn(@Nullable DateOrder given) {
    this.given = given;
  }

  static DateColumn of(Collection<String> cells, @Nullable DateOrder given) {
    DateColumn column = new DateColumn(given);
    cells.stream().map(Moment::parse).filter(Objects::nonNull).forEach(column::add);
    return column;
  }

  void add(Moment moment) {
    any = true;
    yearLast |= moment.separator() != 0;
    dayFirst |= moment.monthFirst() == null;
    monthFirst |= moment.dayFirst() == null;
    ambiguous |= moment.isAmbiguous();
    undotted |= moment.isAmbiguous() && moment.separator() != '.';
  }

  /** Whether some cell can be read in two ways. */
  boolean needsOrder() {
    return ambiguous;
  }

  boolean hasDates() {
    return any;
  }

  boolean hasBothOrders() {
    return dayFirst && monthFirst;
  }

  /** What the cells show, or else what was given. */
  @Nullable DateOrder order() {
    if (dayFirst != monthFirst) {
      return dayFirst ? DateOrder.DMY : DateOrder.MDY;
    }
    return given != null ? given : ambiguous && !undotted && !dayFirst ? DateOrder.DMY : null;
  }

  boolean isOpen() {
    return ambiguous && order() == null;
  }

  /** The order of the other owners who write the year last, if they have only one. */
  static @Nullable DateOrder commonOrder(Collection<DateColumn> owners) {
    List<DateOrder> orders =
        owners.stream()
            .filter(owner -> owner.yearLast)
            .map(DateColumn::order)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    return orders.size() == 1 ? orders.get(0) : null;
  }

  /** Whether some owner has dates whose meaning is known. */
  static boolean anySettled(Collection<DateColumn> owners) {
    return owners.stream().anyMatch(owner -> owner.any && !owner.isOpen());
  }
}
