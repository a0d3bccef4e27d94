package org.agecmpc.internal.formats.xlsx;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.formats.LabelledRow;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes a matrix as a workbook of one sheet. Names are text cells, never formulas. */
public final class XlsxWriter {
  private XlsxWriter() {}

  public static void requireRoom(Matrix matrix, Path path, boolean labels) {
    int rows = matrix.rows() + (labels && !matrix.columnNames().isEmpty() ? 1 : 0);
    int columns = matrix.columns() + (labels && !matrix.rowNames().isEmpty() ? 1 : 0);
    requireRoom(rows, columns, path);
  }

  public static void requireRoom(int rows, int columns, Path path) {
    if (rows > Worksheet.MAX_ROWS || columns > Worksheet.MAX_COLS) {
      throw new BadInputException(
          path
              + ": a sheet holds "
              + Worksheet.MAX_ROWS
              + " rows and "
              + Worksheet.MAX_COLS
              + " columns, but the result has "
              + rows
              + " and "
              + columns
              + "; write .csv instead");
    }
  }

  public static boolean inRange(BigDecimal cell) {
    return cell.signum() == 0 || Math.abs(cell.precision() - cell.scale() - 1) <= 307;
  }

  public static boolean holds(BigDecimal cell) {
    return inRange(cell) && cell.round(Decimals.SPREADSHEET).compareTo(cell) == 0;
  }

  public static void write(Matrix matrix, boolean labels, OutputStream out) throws IOException {
    List<String> rowNames = labels ? matrix.rowNames() : List.of();
    List<String> columnNames = labels ? matrix.columnNames() : List.of();
    int top = columnNames.isEmpty() ? 0 : 1;
    int left = rowNames.isEmpty() ? 0 : 1;
    Workbook book = new Workbook(out, "cmpc", null);
    Worksheet sheet = book.newWorksheet("Y");
    for (int column = 0; column < columnNames.size(); column++) {
      sheet.value(0, left + column, columnNames.get(column));
    }
    for (int row = 0; row < matrix.rows(); row++) {
      if (left > 0) {
        sheet.value(top + row, 0, rowNames.get(row));
      }
      for (int column = 0; column < matrix.columns(); column++) {
        sheet.value(top + row, left + column, rounded(matrix.get(row, column)));
      }
      if (row % 64 == 63) {
        sheet.flush();
      }
    }
    book.finish();
  }

  /** Writes rows of text and numbers, of which the empty ones are blank cells. */
  public static void write(List<LabelledRow> rows, OutputStream out) throws IOException {
    writeCells(
        rows.stream()
            .map(
                row ->
                    Stream.concat(
                            cells(row.labels(), text -> text),
                            cells(row.numbers(), BigDecimal::new))
                        .toList())
            .toList(),
        out);
  }

  private static Stream<Optional<Object>> cells(
      List<String> texts, Function<String, Object> value) {
    return texts.stream()
        .map(text -> text.isEmpty() ? Optional.empty() : Optional.of(value.apply(text)));
  }

  /** Writes rows of cells: a {@link BigDecimal} as a number, and anything else as its text. */
  public static void writeCells(List<List<Optional<Object>>> rows, OutputStream out)
      throws IOException {
    Workbook book = new Workbook(out, "cmpc", null);
    Worksheet sheet = book.newWorksheet("Y");
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < rows.get(row).size(); column++) {
        Object cell = rows.get(row).get(column).orElse(null);
        if (cell instanceof BigDecimal number) {
          sheet.value(row, column, rounded(number));
        } else if (cell != null) {
          sheet.value(row, column, cell.toString());
        }
      }
    }
    book.finish();
  }

  private static BigDecimal rounded(BigDecimal cell) {
    return new BigDecimal(Decimals.plain(cell.round(Decimals.SPREADSHEET)));
  }
}
