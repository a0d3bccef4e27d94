package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.jspecify.annotations.Nullable;

/** Checks a table against what a job declares. Messages give places, never values. */
final class Conformance {
  private final String table;
  private final List<String> names;
  private final Declaration declared;
  private final ColumnRoles roles;

  /** What is declared for each column of the owner's table. */
  private final List<Column> columns;

  Conformance(Table table, Declaration declared) {
    this.table = table.name();
    this.names = table.columnNames();
    this.declared = declared;
    this.roles = table.roles();
    this.columns = declared.sourceColumns().stream().map(declared.columns()::get).toList();
    checkColumns(table.columns());
    List<String> wanted = declared.sourceNames();
    if (!declared.hasSourceNames(names) && declared.hasSourceNamesInAnyOrder(names)) {
      throw new BadInputException(
          table.name()
              + " gives the job's columns in another order; select them as "
              + String.join(",", wanted));
    }
    if (!table.roles().categories().equals(declared.sourceCategories())) {
      throw new BadInputException(
          table.name()
              + " does not have its categories where the job declares them for "
              + declared.name()
              + "; select the job's columns in its order, or correct the job");
    }
  }

  Column column(int index) {
    return columns.get(index);
  }

  List<Levels> levels() {
    List<Integer> positions = declared.sourceCategories();
    return IntStream.range(0, positions.size())
        .mapToObj(i -> new Levels(positions.get(i), declared.categories().get(i).levels(), roles))
        .toList();
  }

  String rowLimit() {
    return "the job declares "
        + declared.rows()
        + "; check the file, or raise rows in every party's job file";
  }

  private void checkColumns(int count) {
    if (count != columns.size()) {
      throw new BadInputException(
          table
              + " has "
              + count
              + " columns, but the job declares "
              + columns.size()
              + " for "
              + declared.name()
              + "; select them with "
              + Setting.COLUMNS
              + ", or correct the job");
    }
  }

  void checkRows(int rows) {
    if (rows != declared.rows() && !declared.presence()) {
      throw new BadInputException(
          table
              + " has "
              + rows
              + " rows, but the job declares "
              + declared.rows()
              + " for "
              + declared.name()
              + "; check the file and its header, or correct the job");
    }
  }

  boolean admits(Survey survey) {
    for (int index = 0; index < columns.size(); index++) {
      Column column = columns.get(index);
      if (survey.decimals(index) > column.decimals()
          || survey.peak(index).compareTo(column.bound()) > 0) {
        return false;
      }
    }
    return true;
  }

  void checkCells(Rows batch, int firstRow) {
    for (int cell = 0; cell < batch.size() * batch.columns(); cell++) {
      int index = cell % batch.columns();
      int row = firstRow + cell / batch.columns();
      String fault = fault(columns.get(index), batch.get(cell));
      if (fault != null) {
        throw RowBuilder.refusal(
            table, row + 1L, ColumnRoles.label(names, index), "the value " + fault);
      }
    }
  }

  /** Why a value does not fit its column, and the way out; null if it fits. */
  static @Nullable String fault(Column column, BigDecimal value) {
    if (value.abs().compareTo(column.bound()) > 0) {
      return "is beyond the job's bound of " + column.bound().toPlainString() + remedy("bound");
    }
    if (value.scale() > column.decimals()
        && value.stripTrailingZeros().scale() > column.decimals()) {
      return "has more than the job's " + column.decimals() + " decimals" + remedy("decimals");
    }
    return null;
  }

  private static String remedy(String setting) {
    return "; correct it, or raise " + setting + " in every party's job file";
  }
}
