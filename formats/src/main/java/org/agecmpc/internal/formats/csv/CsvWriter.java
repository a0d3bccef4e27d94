package org.agecmpc.internal.formats.csv;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.agecmpc.Matrix;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.table.plain.IntegerRows;

/** Writes a matrix as delimited text, which holds any decimal exactly. */
public final class CsvWriter {
  /** A sign, 19 digits and a delimiter. */
  private static final int LONG_BYTES = 21;

  private static final String FORMULA_STARTS = "=+-@\t\r";

  private CsvWriter() {}

  public static void write(Matrix matrix, char delimiter, boolean labels, OutputStream out)
      throws IOException {
    List<String> rowNames = labels ? matrix.rowNames() : List.of();
    if (labels && !matrix.columnNames().isEmpty()) {
      StringBuilder header = new StringBuilder();
      for (String name : matrix.columnNames()) {
        header.append(delimiter).append(label(name));
      }
      print(header.append('\n').substring(rowNames.isEmpty() ? 1 : 0), out);
    }
    IntegerRows integers = matrix instanceof IntegerRows rows && rows.fitsLongs() ? rows : null;
    long[] cells = new long[matrix.columns()];
    byte[] line = new byte[cells.length * LONG_BYTES];
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < matrix.rows(); row++) {
      if (!rowNames.isEmpty()) {
        print(label(rowNames.get(row)) + delimiter, out);
      }
      if (integers != null) {
        integers.copyRow(row, cells);
        int start = format(cells, (byte) delimiter, line);
        out.write(line, start, line.length - start);
      } else {
        text.setLength(0);
        for (int column = 0; column < cells.length; column++) {
          text.append(Decimals.plain(matrix.get(row, column)));
          text.append(column + 1 < cells.length ? delimiter : '\n');
        }
        print(text.toString(), out);
      }
    }
  }

  /** Fills the line from its end, as digits come last first, and returns where the text starts. */
  private static int format(long[] cells, byte delimiter, byte[] line) {
    int at = line.length;
    for (int column = cells.length - 1; column >= 0; column--) {
      line[--at] = column == cells.length - 1 ? (byte) '\n' : delimiter;
      // Negative, because Long.MIN_VALUE has no positive counterpart.
      long rest = cells[column] < 0 ? cells[column] : -cells[column];
      while (rest <= -100) {
        long next = rest / 100;
        int pair = (int) (next * 100 - rest);
        int tens = (pair * 103) >> 10;
        line[--at] = (byte) ('0' + pair - 10 * tens);
        line[--at] = (byte) ('0' + tens);
        rest = next;
      }
      do {
        line[--at] = (byte) ('0' - rest % 10);
        rest /= 10;
      } while (rest != 0);
      if (cells[column] < 0) {
        line[--at] = '-';
      }
    }
    return at;
  }

  /** A name comes from someone else's file: an apostrophe keeps a spreadsheet from running it. */
  public static String label(String name) {
    String text = looksLikeFormula(name) ? "'" + name : name;
    boolean bare = !text.isEmpty();
    for (int i = 0; i < text.length(); i++) {
      bare &= ",;|#\t\r\n\"".indexOf(text.charAt(i)) < 0;
    }
    return bare ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  public static boolean looksLikeFormula(String name) {
    return !name.isBlank() && FORMULA_STARTS.indexOf(name.stripLeading().charAt(0)) >= 0;
  }

  private static void print(String text, OutputStream out) throws IOException {
    out.write(text.getBytes(StandardCharsets.UTF_8));
  }
}
