package org.agecmpc.internal.formats.xlsx;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.grid.GridLine;
import org.agecmpc.internal.formats.grid.NumberText;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** A sheet's cells as a spreadsheet shows them at full precision. */
final class XlsxCells {
  /** 31 December 9999. */
  private static final BigDecimal LAST_DAY = BigDecimal.valueOf(2_958_465);

  private XlsxCells() {}

  static GridLine line(String name, long number, Row row) {
    List<String> cells = new ArrayList<>();
    BitSet typed = new BitSet();
    int filled = 0;
    for (int column = 0; column < row.getCellCount(); column++) {
      Cell cell = row.hasCell(column) ? row.getCell(column) : null;
      String text = "";
      if (cell != null && cell.getValue() instanceof BigDecimal value) {
        boolean date = isDate(cell.getDataFormatId(), cell.getDataFormatString());
        text = date ? date(cell, value) : number(cell.getRawValue(), value);
        typed.set(column, !date);
      } else if (cell != null) {
        text = text(cell);
      }
      ReadLimits.requireCell(name, number, column, text);
      if (!text.isEmpty()) {
        cells.addAll(Collections.nCopies(column - cells.size(), ""));
        cells.add(text);
        filled++;
      }
    }
    boolean comment = cells.size() == 1 && GridLine.startsComment(cells.get(0));
    return new GridLine(
        number,
        filled == 0 ? GridLine.Type.EMPTY : comment ? GridLine.Type.COMMENT : GridLine.Type.CELLS,
        cells,
        typed);
  }

  private static String text(Cell cell) {
    if (cell.getValue() == null
        && cell.getType() == CellType.FORMULA
        && cell.getFormula() != null) {

      return "=" + cell.getFormula();
    }
    return cell.getValue() instanceof Boolean truth
        ? (truth ? "TRUE" : "FALSE")
        : NumberText.trim(cell.getText());
  }

  /** Digits past the fifteenth are binary noise, except in an integer that is written in full. */
  private static String number(String raw, BigDecimal value) {
    if (Math.abs((long) value.scale()) > ReadLimits.EXPONENT
        || value.precision() > ReadLimits.DIGITS) {
      return raw;
    }
    boolean integer = raw.indexOf('.') < 0 && value.scale() == 0;
    return Decimals.plain(integer ? value : value.round(Decimals.SPREADSHEET));
  }

  private static String date(Cell cell, BigDecimal serial) {
    if (serial.signum() < 0
        || serial.compareTo(LAST_DAY) > 0
        || Math.abs((long) serial.scale()) > ReadLimits.EXPONENT) {
      return "a date out of range";
    }
    LocalDateTime time = cell.asDate();
    if (serial.compareTo(BigDecimal.ONE) < 0) {
      return time.toLocalTime().toString();
    }
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toLocalDate()
            + " "
            + time.toLocalTime()
            + (time.getSecond() == 0 && time.getNano() == 0 ? ":00" : "");
  }

  /** A sheet stores a date as a number of days; only the cell's format tells them apart. */
  static boolean isDate(@Nullable Integer id, @Nullable String format) {
    if (format == null) {
      return id != null
          && ((id >= 14 && id <= 22)
              || (id >= 27 && id <= 36)
              || (id >= 45 && id <= 47)
              || (id >= 50 && id <= 58));
    }
    int at = 0;
    while (at < format.length()) {
      char c = Character.toLowerCase(format.charAt(at));
      if (c == '"' || c == '[') {
        int close = format.indexOf(c == '"' ? '"' : ']', at + 1);
        String inside = close < 0 ? "" : format.substring(at + 1, close).toLowerCase(Locale.ROOT);
        if (c == '[' && List.of("h", "hh", "m", "mm", "s", "ss").contains(inside)) {
          return true;
        }
        at = close < 0 ? format.length() : close + 1;
      } else if ("dmyhs".indexOf(c) >= 0) {
        return true;
      } else {
        at += c == '\\' || c == '_' || c == '*' ? 2 : 1;
      }
    }
    return false;
  }
}
