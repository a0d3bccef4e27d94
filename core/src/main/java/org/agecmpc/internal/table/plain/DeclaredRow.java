package org.agecmpc.internal.table.plain;

import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads a declared input a row at a time, by the rules of {@link StoredTable}, for a reader that
 * holds only some rows and does not know their numbers.
 */
public final class DeclaredRow {
  private final Declaration declared;
  private final List<String> labels;
  private final ColumnRoles roles;
  private final Supplier<String> place;
  private final RowBuilder builder;
  private final Rows own;
  private final int[] starts;
  private final ColumnRule[] rules;
  private final @Nullable Levels[] levels;
  private final LongIds ids;
  private final int yesNoColumn;

  /**
   * Prepares to read rows with these key columns and these others.
   *
   * @param yesNoColumn a shared column in which no float may be rounded
   * @param place what messages call the row that is being read
   */
  public DeclaredRow(
      Declaration declared,
      ReadRules reading,
      List<String> keys,
      List<String> names,
      OptionalInt yesNoColumn,
      Supplier<String> place) {
    this.yesNoColumn = yesNoColumn.orElse(-1);
    List<Integer> categories = declared.sourceCategories();
    this.declared = declared;
    this.labels = labels(names);
    this.roles =
        new ColumnRoles(reading, labels(keys), categories).naming(declared.sourceNames(), keys);
    this.place = place;
    this.builder = new RowBuilder(unused -> place.get(), labels, roles);
    this.own = new Rows(names.size(), 1);
    this.starts = declared.sourceColumns().stream().mapToInt(Integer::intValue).toArray();
    this.rules =
        IntStream.of(starts)
            .mapToObj(declared.columns()::get)
            .map(ColumnRule::new)
            .toArray(ColumnRule[]::new);
    this.levels = new Levels[names.size()];
    for (int i = 0; i < categories.size(); i++) {
      levels[categories.get(i)] =
          new Levels(categories.get(i), declared.categories().get(i).levels(), roles);
    }
    this.ids = new LongIds(keys.size());
  }

  private static List<String> labels(List<String> names) {
    return IntStream.range(0, names.size()).mapToObj(i -> ColumnRoles.label(names, i)).toList();
  }

  /** Starts a row, and returns what takes its cells and its key. */
  public RowBuilder start() {
    own.clear();
    builder.start(own, 0);
    return builder;
  }

  /** Checks the row, and appends it as it is shared: with its presence and its levels' columns. */
  public void finish(Rows shared) {
    builder.finish();
    int first = shared.size() * shared.columns();
    for (int cell = first; cell < first + shared.columns(); cell++) {
      shared.set(cell, 0, 0);
    }
    if (own.isDropped(0)) {
      shared.drop(shared.size());
    } else {
      if (declared.presence()) {
        shared.set(first, 1, 0);
      }
      for (int column = 0; column < starts.length; column++) {
        copy(column, shared, first + starts[column]);
      }
    }
    if (!roles.keys().isEmpty()) {
      String key = dated(Objects.requireNonNull(own.key(0)));
      shared.setKey(shared.size(), key);
      ids.add(roles, key);
    }
    shared.addRows(1);
  }

  /** Other pieces of the table may show the order of dates, so only the job's can count. */
  private String dated(String key) {
    List<KeyColumn> columns = notes().keys;
    boolean open = false;
    DateOrder given = roles.rules().dateOrder();
    for (int part = 0; part < columns.size(); part++) {
      DateColumn dates = columns.get(part).dates;
      open |= dates.needsOrder();
      if (given == null ? dates.needsOrder() : dates.order() != given || dates.hasBothOrders()) {
        throw RowBuilder.refusal(
            place.get(),
            roles.keys().get(part),
            "the job must say whether the day or the month comes first, as all these dates have it; pass "
                + Setting.DATE_ORDER.to("dmy")
                + " or "
                + Setting.DATE_ORDER.to("mdy"));
      }
    }
    return open ? KeyText.dated(roles, key, part -> Objects.requireNonNull(given)) : key;
  }

  /** Whether a key's cell stands for no value. */
  public boolean lacksKey(int part, String typed) {
    return builder.isMissingKey(part, CellText.trim(typed));
  }

  /** What the cells so far show. */
  public CellNotes notes() {
    return builder.notes();
  }

  private void copy(int column, Rows shared, int cell) {
    Levels category = levels[column];
    if (category != null) {
      int code = category.code(Objects.requireNonNull(own.level(column)));
      if (code < 0) {
        throw RowBuilder.refusal(place.get(), labels.get(column), category.refusal());
      }
      shared.set(cell + code, 1, 0);
      return;
    }
    String fault;
    if (own.scales[column] == Rows.FLOAT) {
      double value = Double.longBitsToDouble(own.mantissas[column]);
      fault =
          starts[column] == yesNoColumn && value != 0 && value != 1
              ? "is not yes/no; the target of a logistic fit needs 0 and 1"
              : rules[column].setBinary(shared, cell, value);
    } else {
      fault = rules[column].setExact(shared, cell, own.get(column));
    }
    if (fault != null) {
      throw RowBuilder.refusal(place.get(), labels.get(column), "the value " + fault);
    }
  }

  /** What the keys so far show. */
  public LongIds ids() {
    return ids;
  }
}
