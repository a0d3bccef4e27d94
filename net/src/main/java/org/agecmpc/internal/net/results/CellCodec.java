package org.agecmpc.internal.net.results;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.agecmpc.Matrix;
import org.agecmpc.internal.table.plain.IntegerRows;
import org.agecmpc.internal.table.plain.Labelled;

/** Exact numbers, lists of words and matrices, in protobuf's varints and strings. */
final class CellCodec {
  private CellCodec() {}

  /** Twice the scale, plus 1 if bytes follow and not a varint; and then the digits. */
  static void write(CodedOutputStream out, BigDecimal number) throws IOException {
    BigInteger digits = number.unscaledValue();
    boolean large = digits.bitLength() >= Long.SIZE;
    out.writeSInt64NoTag(2L * number.scale() + (large ? 1 : 0));
    if (large) {
      out.writeByteArrayNoTag(digits.toByteArray());
    } else {
      out.writeSInt64NoTag(digits.longValue());
    }
  }

  static BigDecimal number(CodedInputStream in) throws IOException {
    long form = in.readSInt64();
    int scale = (int) (form >> 1);
    return (form & 1) == 1
        ? new BigDecimal(new BigInteger(in.readByteArray()), scale)
        : BigDecimal.valueOf(in.readSInt64(), scale);
  }

  static void write(CodedOutputStream out, Collection<String> words) throws IOException {
    out.writeUInt32NoTag(words.size());
    for (String word : words) {
      out.writeStringNoTag(word);
    }
  }

  static List<String> words(CodedInputStream in) throws IOException {
    List<String> words = new ArrayList<>();
    for (int left = in.readUInt32(); left > 0; left--) {
      words.add(in.readString());
    }
    return List.copyOf(words);
  }

  /** The shape, the names, whether all cells are bare varints, and the cells row by row. */
  static void write(CodedOutputStream out, Matrix matrix) throws IOException {
    out.writeUInt32NoTag(matrix.rows());
    out.writeUInt32NoTag(matrix.columns());
    write(out, matrix.rowNames());
    write(out, matrix.columnNames());
    if (matrix instanceof IntegerRows integers && integers.fitsLongs()) {
      out.writeBoolNoTag(true);
      long[] cells = new long[matrix.columns()];
      for (int row = 0; row < matrix.rows(); row++) {
        integers.copyRow(row, cells);
        for (long cell : cells) {
          out.writeSInt64NoTag(cell);
        }
      }
      return;
    }
    out.writeBoolNoTag(false);
    for (int row = 0; row < matrix.rows(); row++) {
      for (int column = 0; column < matrix.columns(); column++) {
        write(out, matrix.get(row, column));
      }
    }
  }

  static Matrix matrix(CodedInputStream in) throws IOException {
    int rows = in.readUInt32();
    int columns = in.readUInt32();
    List<String> rowNames = words(in);
    List<String> columnNames = words(in);
    Cells cells = new Cells(rows, columns, in.readBool());
    for (int row = 0; row < rows; row++) {
      // The stream would otherwise stop at 2 GB.
      in.resetSizeCounter();
      for (int column = 0; column < columns; column++) {
        cells.read(in, row * columns + column);
      }
    }
    return Labelled.of(cells, rowNames, columnNames);
  }

  /** Holds cells in arrays, since a large result would not fit the heap as objects. */
  private static final class Cells implements IntegerRows {
    private final int rows;
    private final int columns;
    private final boolean fitsLongs;
    private final long[] digits;
    private final byte[] scales;
    private final Map<Integer, BigDecimal> large = new HashMap<>();

    Cells(int rows, int columns, boolean fitsLongs) {
      this.rows = rows;
      this.columns = columns;
      this.fitsLongs = fitsLongs;
      this.digits = new long[Math.multiplyExact(rows, columns)];
      this.scales = new byte[digits.length];
    }

    void read(CodedInputStream in, int cell) throws IOException {
      if (fitsLongs) {
        digits[cell] = in.readSInt64();
        return;
      }
      BigDecimal value = number(in);
      if (value.unscaledValue().bitLength() < Long.SIZE && value.scale() == (byte) value.scale()) {
        digits[cell] = value.unscaledValue().longValue();
        scales[cell] = (byte) value.scale();
      } else {
        large.put(cell, value);
      }
    }

    @Override
    public int rows() {
      return rows;
    }

    @Override
    public int columns() {
      return columns;
    }

    @Override
    public BigDecimal get(int row, int column) {
      int cell = Objects.checkIndex(row, rows) * columns + Objects.checkIndex(column, columns);
      BigDecimal value = large.get(cell);
      return value != null ? value : BigDecimal.valueOf(digits[cell], scales[cell]);
    }

    @Override
    public boolean fitsLongs() {
      return fitsLongs;
    }

    @Override
    public void copyRow(int row, long[] into) {
      System.arraycopy(digits, row * columns, into, 0, columns);
    }
  }
}
