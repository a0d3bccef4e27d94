package org.agecmpc.internal.dataset;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.ColumnFindings;
import org.agecmpc.internal.table.plain.FoundLevels;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.RowLayout;
import org.agecmpc.internal.table.plain.TypedKey;
import org.agecmpc.internal.table.plain.TypedTable;

/** Holds a table to a data set's schema, and lays it out. Messages give places, never values. */
final class Fitting {

  private static final String IN_FILE = " in the data set's file";

  private final TypedTable table;
  private final DatasetSchema schema;

  /** The declared column of each of the table's values, and then of each part of its keys. */
  private final List<DatasetColumn> declared;

  private final int values;

  Fitting(TypedTable table, DatasetSchema schema) {
    this.table = table;
    this.schema = schema;
    ChosenColumns chosen = table.chosen();
    Map<String, DatasetColumn> byName = new HashMap<>();
    schema.columns().forEach(column -> byName.put(column.name(), column));
    declared =
        Stream.concat(chosen.values().stream(), chosen.parts().stream())
            .map(position -> Objects.requireNonNull(byName.get(chosen.names().get(position))))
            .toList();
    values = chosen.values().size();
  }

  /** Rounds the numbers that may be rounded, and refuses whatever else does not fit. */
  void check() {
    for (int column = 0; column < declared.size(); column++) {
      checkKinds(column);
    }
    checkDecimals();
    int[] decimals = new int[values];
    Arrays.setAll(decimals, column -> declared.get(column).type().scale());
    table.round(decimals);
    checkBounds();
    for (int key = 0; key < schema.keys().size(); key++) {
      checkRepeats(key);
    }
  }

  private void checkKinds(int column) {
    DatasetColumn wanted = declared.get(column);
    ColumnFindings found = table.findings(column);
    if (found.firstGap() > 0 && !wanted.attribute().nullable()) {
      throw refusal(
          found.firstGap(),
          column,
          "the value is missing; fill it in, or give the column gaps = true" + IN_FILE);
    } else if (found.firstNegative() > 0 && !wanted.negative()) {
      throw wanted.type() instanceof Type.Bool
          ? noAnswer(found.firstNegative(), column)
          : refusal(
              found.firstNegative(),
              column,
              "the value is below zero; correct it, list it in %s if it stands for no value, or give the column negative = true%s"
                  .formatted(Setting.NA_IN, IN_FILE));
    } else if (found.firstTime() > 0 && !wanted.rounded()) {
      throw refusal(
          found.firstTime(),
          column,
          "the date has a time of day; to keep only the day, give the column rounded = true"
              + IN_FILE);
    }
  }

  private void checkDecimals() {
    List<Column> numbers = table.numbers();
    Map<Integer, Predicate<BigDecimal>> tests = new HashMap<>();
    for (int column = 0; column < values; column++) {
      int decimals = declared.get(column).type().scale();
      boolean binary = table.isBinary(column);
      if (numbers.get(column).decimals() > decimals && !declared.get(column).rounded()) {
        tests.put(column, value -> !hasDecimals(value, decimals, binary));
      }
    }
    refuseFirst(
        tests,
        wanted ->
            "the value has more than %s decimals; raise the column's decimals%s, or give it rounded = true"
                .formatted(wanted.scale(), IN_FILE));
  }

  /** A float has the decimals of any number that would be stored as it. */
  private static boolean hasDecimals(BigDecimal value, int decimals, boolean binary) {
    BigDecimal rounded = value.setScale(decimals, RoundingMode.HALF_EVEN);
    double stored = binary ? value.doubleValue() : Double.NaN;
    return rounded.compareTo(value) == 0
        || rounded.doubleValue() == stored
        || rounded.floatValue() == stored;
  }

  private void checkBounds() {
    List<Column> numbers = table.numbers();
    Map<Integer, Predicate<BigDecimal>> tests = new HashMap<>();
    for (int column = 0; column < values; column++) {
      BigDecimal bound = bound(declared.get(column).type());
      if (numbers.get(column).bound().compareTo(bound) > 0) {
        tests.put(column, value -> value.abs().compareTo(bound) > 0);
      }
    }
    refuseFirst(
        tests,
        wanted ->
            "the value is beyond the bound of %s; correct it, or raise the column's bound%s"
                .formatted(bound(wanted).stripTrailingZeros().toPlainString(), IN_FILE));
  }

  private static BigDecimal bound(Type type) {
    return new BigDecimal(type.bound(), type.scale());
  }

  private void refuseFirst(
      Map<Integer, Predicate<BigDecimal>> tests, Function<Type, String> cause) {
    Optional<TypedTable.Cell> first = table.first(tests);
    if (first.isPresent()) {
      int column = first.get().column();
      Type type = declared.get(column).type();
      throw type instanceof Type.Bool
          ? noAnswer(first.get().row(), column)
          : refusal(first.get().row(), column, cause.apply(type));
    }
  }

  private void checkRepeats(int index) {
    DatasetKey key = schema.keys().get(index);
    Optional<TypedKey.Excess> excess = table.key(index).firstBeyond(key.mostRows());
    if (excess.isPresent()) {
      throw new BadInputException(
          "%s row %s, column \"%s\": the key is that of row %s%s, and the data set allows %s with one value; remove the row, or raise the key's rows-per-value%s"
              .formatted(
                  table.name(),
                  excess.get().row(),
                  String.join("\" and \"", key.columns()),
                  excess.get().first(),
                  key.comparison() == ReadRules.Keys.JOINED_EXACTLY
                      ? ""
                      : " (case, surrounding spaces and leading zeros aside)",
                  key.repeats() ? key.mostRows() + " rows" : "one row",
                  IN_FILE));
    }
  }

  /** Where each cell goes. It refuses a level that has no place. */
  RowLayout layout() {
    Schema shared = schema.schema();
    int mask = schema.isMasked() ? 1 : 0;
    Map<String, Integer> attributes = new HashMap<>();
    schema.columns().forEach(column -> attributes.put(column.name(), attributes.size()));
    int[] numbers = new int[values];
    int[][] levels = new int[values][0];
    int[] validities = new int[declared.size()];
    for (int column = 0; column < declared.size(); column++) {
      int attribute = Objects.requireNonNull(attributes.get(declared.get(column).name()));
      OptionalInt validity = shared.validity(attribute);
      boolean own = column < values || declared.get(column).type() instanceof Type.Key;
      validities[column] = own && validity.isPresent() ? mask + validity.getAsInt() : -1;
      if (column < values && shared.values(attribute).length == 0) {
        numbers[column] = -1;
      } else if (column < values) {
        int start = mask + shared.values(attribute)[0];
        Optional<FoundLevels> found = table.levels(column);
        numbers[column] = found.isPresent() ? -1 : start;
        levels[column] = found.isPresent() ? places(column, found.get(), start) : levels[column];
      }
    }
    return new RowLayout(mask + shared.width(), schema.isMasked(), numbers, levels, validities);
  }

  private int[] places(int column, FoundLevels found, int start) {
    DatasetColumn wanted = declared.get(column);
    boolean yesNo = wanted.type() instanceof Type.Bool;
    int[] places =
        wanted.type() instanceof Type.Level category
            ? found.placesIn(category.levels())
            : found.answers(wanted.words());
    for (int code = 0; code < places.length; code++) {
      if (places[code] < 0) {
        throw yesNo
            ? noAnswer(found.firstRow(code), column)
            : refusal(
                found.firstRow(code),
                column,
                "the value is none of the column's levels; correct it, or add it to them"
                    + IN_FILE);
      }
      places[code] = !yesNo ? start + places[code] : places[code] == 1 ? start : -1;
    }
    return places;
  }

  private BadInputException noAnswer(long row, int column) {
    List<String> words = declared.get(column).words();
    return refusal(
        row,
        column,
        "the value is neither %s; correct it, list it in %s if it stands for no value, or change the column's type%s"
            .formatted(
                String.join(" nor ", words.isEmpty() ? DatasetColumn.DIGITS : words),
                Setting.NA_IN,
                IN_FILE));
  }

  private BadInputException refusal(long row, int column, String cause) {
    return new BadInputException(
        table.name()
            + " row "
            + row
            + ", column \""
            + declared.get(column).name()
            + "\": "
            + cause);
  }
}
