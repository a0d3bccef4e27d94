package org.agecmpc.internal.spark;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/** Cuts a sorted partition into runs of rows, each within one part, with their cells as text. */
final class TextChunks implements Iterator<Tuple2<Integer, byte[]>> {

  private static final int CELLS = 1 << 15;

  private final Iterator<Row> rows;
  private final int rowsPerPart;
  private int next;

  /** For a partition whose rows follow so many others. */
  TextChunks(Iterator<Row> rows, int first, int rowsPerPart) {
    this.rows = rows;
    this.rowsPerPart = rowsPerPart;
    this.next = first;
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  /** A run, under the number of its first row. */
  @Override
  public Tuple2<Integer, byte[]> next() {
    int first = next;
    ArrayList<String[]> run = new ArrayList<>();
    do {
      Row row = rows.next();
      String[] cells = new String[row.size()];
      Arrays.setAll(cells, column -> text(row, column));
      run.add(cells);
      next++;
    } while (rows.hasNext() && next % rowsPerPart != 0 && run.size() * run.get(0).length < CELLS);
    return new Tuple2<>(first, JavaSerialization.pack(run.toArray(String[][]::new)));
  }

  /** A float is its shortest decimal, as it is when the command reads Parquet. */
  private static String text(Row row, int column) {
    Object cell = row.get(column);
    if (cell instanceof Double binary) {
      return plain(NumberOutput.toString(binary, true));
    } else if (cell instanceof Float binary) {
      return plain(NumberOutput.toString(binary, true));
    }
    return KeyColumns.text(row, column);
  }

  private static String plain(String printed) {
    if (printed.endsWith("Infinity")) {
      return printed;
    }
    return printed.equals("NaN")
        ? ""
        : new BigDecimal(printed).stripTrailingZeros().toPlainString();
  }
}
