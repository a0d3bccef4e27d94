package org.agecmpc.internal.formats.npy;

import java.nio.ByteBuffer;
import java.util.List;
import org.agecmpc.internal.table.plain.Rows;

/** Copies whole rows of the common signed types, many cells at a time. */
final class SignedRows {
  private static final int STRIP = 1024;

  private final NpyType type;
  private final int columns;
  private final int rowsAtOnce;
  private final short[] shorts;
  private final int[] ints;
  private final long[] longs;

  SignedRows(NpyType type, int columns) {
    this.type = type;
    this.columns = columns;
    this.rowsAtOnce = Math.max(1, STRIP / columns);
    this.longs = new long[rowsAtOnce * columns];
    this.shorts = new short[type == NpyType.I2 ? longs.length : 0];
    this.ints = new int[type == NpyType.I4 ? longs.length : 0];
  }

  static boolean takes(NpyType type) {
    return List.of(NpyType.I2, NpyType.I4, NpyType.I8).contains(type);
  }

  /** Appends some rows of a panel that lies row by row. */
  void copy(ByteBuffer panel, int firstRow, int rows, Rows batch) {
    ByteBuffer bytes =
        panel
            .slice(firstRow * columns * type.size, rows * columns * type.size)
            .order(panel.order());
    for (int done = 0; done < rows; done += rowsAtOnce) {
      int count = Math.min(rowsAtOnce, rows - done);
      int cells = count * columns;
      if (type == NpyType.I2) {
        bytes.asShortBuffer().get(done * columns, shorts, 0, cells);
        Loops.widen(shorts, longs, cells);
      } else if (type == NpyType.I4) {
        bytes.asIntBuffer().get(done * columns, ints, 0, cells);
        Loops.widen(ints, longs, cells);
      } else {
        bytes.asLongBuffer().get(done * columns, longs, 0, cells);
      }
      batch.addWholeRows(longs, count);
    }
  }

  private static final class Loops {
    static void widen(short[] from, long[] to, int count) {
      for (int i = 0; i < count; i++) {
        to[i] = from[i];
      }
    }

    static void widen(int[] from, long[] to, int count) {
      for (int i = 0; i < count; i++) {
        to[i] = from[i];
      }
    }
  }
}
