package org.agecmpc.internal.formats.xlsx;

import java.io.IOException;
import java.math.BigDecimal;
import javax.xml.stream.XMLStreamException;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.grid.GridLine;
import org.agecmpc.internal.formats.grid.NumberText;
import org.jspecify.annotations.Nullable;

/** The rows that one sheet stores, with cells as a spreadsheet shows them at full precision. */
final class SheetRows {
  private static final int LAST_ROW = 1 << 20;
  private static final int COLUMNS = 1 << 14;

  /** The depths of the elements sheetData, row and c. */
  private static final int DATA = 2;

  private static final int ROW = 3;
  private static final int CELL = 4;

  final PendingArrays arrays = new PendingArrays();
  private final XlsxBook book;
  private final String name;
  private final XmlPart xml;
  private final MergedCells merged;
  private long row;
  private long hidden;
  private boolean pendingFormulas;

  SheetRows(XlsxBook book, XlsxBook.Sheet sheet, String name, MergedCells merged)
      throws IOException, XMLStreamException {
    this.book = book;
    this.name = name;
    this.merged = merged;
    this.xml = book.archive.stream(sheet.part());
    boolean found = false;
    while (!found && xml.nextChild(1)) {
      found = xml.is("sheetData");
    }
  }

  long hiddenRows() {
    return hidden;
  }

  /** Whether a formula without its result has been read. */
  boolean hasPendingFormulas() {
    return pendingFormulas;
  }

  @Nullable GridLine next() throws IOException, XMLStreamException {
    while (xml.nextChild(DATA)) {
      if (xml.is("row")) {
        return readRow();
      }
    }
    xml.finish();
    return null;
  }

  private GridLine readRow() throws IOException, XMLStreamException {
    String stated = xml.attribute("r");
    row = Math.max(row + 1, stated.isEmpty() ? 0 : Long.parseLong(stated));
    if (row > LAST_ROW) {
      throw book.archive.pastLimit(LAST_ROW + " rows in a sheet");
    }
    boolean isHidden = xml.isTrue("hidden");
    SheetCells cells = new SheetCells();
    for (int column = -1; xml.nextChild(ROW); ) {
      if (xml.is("c")) {
        column = column(book.archive, xml.attribute("r"), column + 1);
        readCell(column, cells);
      }
    }
    arrays.cover(row, cells);
    merged.fill(row, cells);
    GridLine line = cells.line(row);
    hidden += isHidden && line.type == GridLine.Type.CELLS ? 1 : 0;
    return line;
  }

  private void readCell(int column, SheetCells cells) throws IOException, XMLStreamException {
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String value = null;
    String formula = null;
    String range = "";
    while (xml.nextChild(CELL)) {
      if (xml.is("v")) {
        value = xml.text().strip();
      } else if (xml.is("is")) {
        value = xml.richText();
      } else if (xml.is("f")) {
        range = xml.attribute("t").equals("shared") ? "" : xml.attribute("ref");
        formula = "=" + xml.text();
      }
    }
    boolean noValue = value == null || (value.isEmpty() && !type.equals("str"));
    if (formula != null && (noValue || book.isUncalculated())) {
      pendingFormulas = true;
      cells.set(column, formula, true);
      if (range.contains(":")) {
        String end = range.substring(range.indexOf(':') + 1).replace("$", "");
        arrays.add(column, column(book.archive, end, column), row(end), formula);
      }
    } else if (value != null && !value.isEmpty()) {
      ReadLimits.requireCell(name, row, column, value);
      if (type.isEmpty() || type.equals("n")) {
        setNumber(column, value, style, cells);
      } else {
        String text = text(type, value);
        ReadLimits.requireCell(name, row, column, text);
        cells.set(column, NumberText.trim(text), false);
      }
    }
  }

  private String text(String type, String value) throws IOException {
    return switch (type) {
      case "s" -> book.sharedString(value);
      case "b" -> value.equals("0") || value.equals("false") ? "FALSE" : "TRUE";
      case "d" -> book.dates.ofIso(value);
      case "str" -> XmlPart.unescape(value);
      case "inlineStr", "e" -> value;
      default -> throw new IOException("a cell has the unknown type " + ReadErrors.quote(type));
    };
  }

  /** Digits past the fifteenth are binary noise, except in an integer that is written in full. */
  private void setNumber(int column, String stored, String style, SheetCells cells) {
    BigDecimal value = parse(stored);
    if (value == null) {
      cells.set(column, stored, true);
    } else if (book.dates.isDate(style)) {
      cells.set(column, book.dates.ofSerial(value, style), false);
    } else {
      boolean integer = stored.indexOf('.') < 0 && value.scale() == 0;
      cells.set(column, Decimals.plain(integer ? value : value.round(Decimals.SPREADSHEET)), true);
    }
  }

  /** Null for what is no number within the limits, which is refused only if it is selected. */
  private static @Nullable BigDecimal parse(String stored) {
    try {
      BigDecimal value = stored.length() > ReadLimits.DIGITS ? null : new BigDecimal(stored);
      return value == null || Math.abs((long) value.scale()) > ReadLimits.EXPONENT ? null : value;
    } catch (NumberFormatException notANumber) {
      return null;
    }
  }

  static long row(String address) {
    return Long.parseLong(address.replaceAll("\\D", ""));
  }

  /** The column of an address such as AB12, from 0. Addresses are optional. */
  static int column(XlsxArchive archive, String address, int otherwise) {
    int number = 0;
    for (int at = 0; at < address.length() && number <= COLUMNS; at++) {
      int letter = Character.toUpperCase(address.charAt(at)) - 'A';
      number = letter >= 0 && letter < 26 ? number * 26 + letter + 1 : number;
    }
    int column = number == 0 ? otherwise : number - 1;
    if (column >= COLUMNS) {
      throw archive.pastLimit(COLUMNS + " columns in a sheet");
    }
    return column;
  }
}
