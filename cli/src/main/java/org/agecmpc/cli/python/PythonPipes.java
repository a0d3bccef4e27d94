package org.agecmpc.cli.python;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.agecmpc.Matrix;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Tables;
import org.agecmpc.internal.table.plain.IntegerRows;
import org.agecmpc.internal.table.plain.Table;

/** Where a command that Python has started differs: tables come and go typed, not as text. */
public final class PythonPipes {
  /** The system property that names the pipe of the {@link Reply}. */
  static final String REPLY = "agecmpc.python.reply";

  private PythonPipes() {}

  /** Returns whether Python has started this command. */
  public static boolean areConnected() {
    return System.getProperty(REPLY) != null;
  }

  /** Opens an input. Python gives files by their absolute paths, and its pipes by bare names. */
  public static Table open(String file, ReadOptions options) {
    if (!areConnected() || new File(file).isAbsolute()) {
      return Tables.open(file, options);
    }
    try {
      return FrameTable.open(file, options);
    } catch (IOException failure) {
      throw ReadErrors.unreadable(file, failure);
    }
  }

  /** Writes the shape, the names, and the cells as longs or else as lines of decimals. */
  public static void write(Matrix matrix, OutputStream pipe) throws IOException {
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(pipe, 1 << 16));
    out.writeInt(matrix.rows());
    out.writeInt(matrix.columns());
    write(matrix.rowNames(), out);
    write(matrix.columnNames(), out);
    IntegerRows integers = matrix instanceof IntegerRows rows && rows.fitsLongs() ? rows : null;
    out.writeBoolean(integers != null);
    long[] cells = new long[matrix.columns()];
    ByteBuffer bytes = ByteBuffer.allocate(cells.length * Long.BYTES);
    for (int row = 0; row < matrix.rows(); row++) {
      if (integers != null) {
        integers.copyRow(row, cells);
        bytes.asLongBuffer().put(cells);
        out.write(bytes.array());
      } else {
        for (int column = 0; column < cells.length; column++) {
          String line = Decimals.plain(matrix.get(row, column)) + "\n";
          out.write(line.getBytes(StandardCharsets.US_ASCII));
        }
      }
    }
    out.flush();
  }

  private static void write(List<String> names, DataOutputStream out) throws IOException {
    out.writeInt(names.size());
    for (String name : names) {
      byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
      out.writeInt(bytes.length);
      out.write(bytes);
    }
  }
}
