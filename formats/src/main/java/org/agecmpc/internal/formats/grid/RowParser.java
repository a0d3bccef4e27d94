package org.agecmpc.internal.formats.grid;

import java.math.BigDecimal;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.grid.NumberText.Kind;
import org.agecmpc.internal.number.Rows;

/** Turns the cells of one row into numbers and a key, or says why it cannot. */
final class RowParser {
  private static final int LONGEST_HINTED = 100;

  private final TableOutline layout;
  private final Selection selection;
  private final DecimalMark mark;
  private final ReadOptions options;

  /** How many missing cells were read as 0. */
  long zeroed;

  RowParser(TableOutline layout, Selection selection, DecimalMark mark, ReadOptions options) {
    this.layout = layout;
    this.selection = selection;
    this.mark = mark;
    this.options = options;
  }

  void addRow(GridLine row, Rows batch) {
    int[] positions = selection.positions;
    for (int column = 0; column < positions.length; column++) {
      batch.set(batch.size() * positions.length + column, number(row, positions[column]));
    }
    if (selection.key != Selection.NO_KEY) {
      batch.setKey(batch.size(), key(row));
    }
    batch.addRows(1);
  }

  private BigDecimal number(GridLine row, int position) {
    String text = row.cell(layout.first + position);
    String plain = mark.normalize(row, layout.first + position);
    BigDecimal value = plain == null ? null : NumberText.value(plain);
    if (value != null) {
      return value;
    }
    if (isMissing(text) && options.missingAsZero()) {
      zeroed++;
      return BigDecimal.ZERO;
    }
    String cause = plain == null ? explain(position, text) : NumberText.pastLimits(text);
    throw new BadInputException(selection.locate(row.number, position) + ": " + cause);
  }

  private String key(GridLine row) {
    String text = row.cell(layout.first + selection.key);
    String plain = mark.normalize(row, layout.first + selection.key);
    if (isMissing(text) || NumberText.isError(text)) {
      throw new BadInputException(
          selection.locate(row.number, selection.key)
              + ": the key is missing"
              + (text.isEmpty() ? "" : " (" + ReadErrors.quote(text) + ")")
              + "; fill it in, or remove the row");
    }
    if (plain == null && mark.get() == DecimalMark.UNKNOWN && NumberText.isNumber(text)) {
      throw new BadInputException(
          selection.locate(row.number, selection.key) + ": " + mark.explain(text));
    }
    BigDecimal value = plain == null ? null : NumberText.value(plain);
    return value == null ? text : Decimals.plain(value);
  }

  private static boolean isMissing(String text) {
    Kind kind = NumberText.kind(text);
    return kind == Kind.EMPTY || kind == Kind.MISSING;
  }

  private String explain(int position, String text) {
    String quoted = ReadErrors.quote(text);
    String select = "choose the columns of numbers with " + options.columnsFlag();
    if (isMissing(text)) {
      return (text.isEmpty() ? "the cell is empty" : quoted + " is not a number")
          + "; fill it in, or pass --missing zero";
    }
    if (NumberText.isNumber(text)) {
      return mark.explain(text);
    }
    if (NumberText.isInfinite(text) || NumberText.isError(text)) {
      return quoted
          + " is not a number but "
          + (text.startsWith("#") ? "a spreadsheet's error" : "infinity")
          + "; correct the cell";
    }
    if (text.startsWith("=")) {
      return quoted
          + " is not a number but a formula without its result; open the file in a spreadsheet and save it again";
    }
    return text.length() > LONGEST_HINTED
        ? quoted + " is not a number; " + select
        : hint(position, text, select);
  }

  /** Names the kind of text, since each has its own way out. */
  private String hint(int position, String text, String select) {
    String quoted = ReadErrors.quote(text);
    if (text.matches("\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4}([ T].*)?|\\d{1,2}:\\d\\d.*")) {
      return quoted + " is not a number but a date or time; " + select;
    }
    if (text.matches("\\([\\d., ]+\\)|[\\d., ]+-")) {
      return quoted + " is not a number; write a negative one with a minus sign in front";
    }
    if (text.matches("[-+−]?(\\p{Sc} ?-?[\\d.,]+|[\\d.,]+\\h?[\\p{Sc}%\\p{L}°]{1,5})")) {
      return quoted + " is not a number; remove the unit or symbol, or " + select;
    }
    if (text.matches("[\\p{Nd}\\p{P}]+") && text.matches(".*[\\p{Nd}&&[^0-9]].*")) {
      return quoted + " is not a number in plain digits; type it with 0 to 9";
    }
    if (!layout.isNumeric(layout.first + position)) {
      return quoted + " is not a number; " + select;
    }
    return quoted
        + " is not a number; correct the cell, remove the row if it is a note, or "
        + select;
  }
}
