package org.agecmpc.internal.number;

import java.math.BigDecimal;
import java.util.List;
import org.agecmpc.BadInputException;

/** Checks a table against what a job declares. Messages give places, never values. */
record Conformance(String table, List<String> names, Declaration declared) {
  void checkColumns(int columns) {
    if (columns != declared.columns().size()) {
      throw new BadInputException(
          table
              + " has "
              + columns
              + " columns, but the job declares "
              + declared.columns().size()
              + " for "
              + declared.name()
              + "; select them with --columns, or correct the job");
    }
  }

  void checkRows(int rows) {
    if (rows != declared.rows()) {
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
    for (int index = 0; index < declared.columns().size(); index++) {
      Column column = declared.columns().get(index);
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
      Column column = declared.columns().get(index);
      BigDecimal value = batch.get(cell);
      if (value.abs().compareTo(column.bound()) > 0) {
        throw refusal(
            row, index, "is beyond the job's bound of " + column.bound().toPlainString(), "bound");
      }
      if (value.scale() > column.decimals()
          && value.stripTrailingZeros().scale() > column.decimals()) {
        throw refusal(
            row, index, "has more than the job's " + column.decimals() + " decimals", "decimals");
      }
    }
  }

  private BadInputException refusal(int row, int index, String cause, String setting) {
    String column = names.isEmpty() ? String.valueOf(index + 1) : '"' + names.get(index) + '"';
    return new BadInputException(
        table
            + " row "
            + (row + 1)
            + ", column "
            + column
            + ": the value "
            + cause
            + "; correct it, or raise "
            + setting
            + " in every party's job file");
  }
}
