package org.agecmpc.internal.formats.npy;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.agecmpc.Matrix;
import org.agecmpc.internal.table.plain.IntegerRows;

/** Writes a matrix as .npy, version 1: int64 if that holds every cell, and otherwise float64. */
public final class NpyWriter {
  private static final int ALIGNMENT = 64;
  private static final int PREAMBLE = 10;

  private NpyWriter() {}

  public static void write(Matrix matrix, boolean longs, OutputStream out) throws IOException {
    String header =
        "{'descr': '"
            + (longs ? "<i8" : "<f8")
            + "', 'fortran_order': False, 'shape': ("
            + matrix.rows()
            + ", "
            + matrix.columns()
            + "), }";
    header += " ".repeat(Math.floorMod(-(PREAMBLE + header.length() + 1), ALIGNMENT)) + "\n";
    out.write(NpyHeader.MAGIC.getBytes(StandardCharsets.ISO_8859_1));
    out.write(new byte[] {1, 0, (byte) header.length(), (byte) (header.length() >> 8)});
    out.write(header.getBytes(StandardCharsets.US_ASCII));
    long[] cells = new long[matrix.columns()];
    ByteBuffer line = ByteBuffer.allocate(cells.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int row = 0; row < matrix.rows(); row++) {
      if (matrix instanceof IntegerRows integers && integers.fitsLongs()) {
        integers.copyRow(row, cells);
      } else {
        for (int column = 0; column < cells.length; column++) {
          BigDecimal cell = matrix.get(row, column);
          cells[column] =
              longs ? cell.longValueExact() : Double.doubleToLongBits(cell.doubleValue());
        }
      }
      line.asLongBuffer().put(cells);
      out.write(line.array());
    }
  }
}
