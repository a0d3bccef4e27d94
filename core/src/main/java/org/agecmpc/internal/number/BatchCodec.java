package org.agecmpc.internal.number;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.agecmpc.internal.field.Field;

/**
 * The compact form of a batch of rows: a header, the mantissas in the fewest bytes that hold them
 * all, the scales unless all are zero, and the mantissas that do not fit a long.
 */
final class BatchCodec {
  private static final int HEADER = 8;
  private static final int SCALED = 1;
  private static final int BINARY = 2;

  private BatchCodec() {}

  /** Whether the batch holds only integers that fit a long. */
  static boolean holdsIntegers(Rows batch) {
    int any = 0;
    for (int cell = 0; cell < batch.size() * batch.columns(); cell++) {
      any |= batch.scales[cell];
    }
    return any == 0 && batch.wide == null && !batch.binary;
  }

  static byte[] encode(Rows batch, boolean integers) {
    int cells = batch.size() * batch.columns();
    long[] mantissas = batch.mantissas;
    long magnitudes = 0;
    for (int cell = 0; cell < cells; cell++) {
      magnitudes |= mantissas[cell] ^ (mantissas[cell] >> 63);
    }
    int width = magnitudes <= Short.MAX_VALUE ? 2 : magnitudes <= Integer.MAX_VALUE ? 4 : 8;
    boolean scaled = !integers && !batch.binary;
    byte[] wide = encodeWide(batch, cells);
    ByteBuffer bytes = wrap(new byte[HEADER + cells * (width + (scaled ? 2 : 0)) + wide.length]);
    bytes.putInt(cells).putShort((short) width);
    bytes.putShort((short) (scaled ? SCALED : batch.binary ? BINARY : 0));
    if (width == 2) {
      short[] narrow = new short[cells];
      for (int cell = 0; cell < cells; cell++) {
        narrow[cell] = (short) mantissas[cell];
      }
      bytes.asShortBuffer().put(narrow);
    } else if (width == 4) {
      int[] narrow = new int[cells];
      for (int cell = 0; cell < cells; cell++) {
        narrow[cell] = (int) mantissas[cell];
      }
      bytes.asIntBuffer().put(narrow);
    } else {
      bytes.asLongBuffer().put(mantissas, 0, cells);
    }
    if (scaled) {
      bytes.position(HEADER + cells * width).asShortBuffer().put(batch.scales, 0, cells);
    }
    return bytes.put(bytes.capacity() - wide.length, wide).array();
  }

  private static byte[] encodeWide(Rows batch, int cells) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int cell = 0; batch.wide != null && cell < cells; cell++) {
      BigInteger mantissa = batch.wide[cell];
      if (mantissa != null) {
        byte[] digits = mantissa.toByteArray();
        out.writeBytes(wrap(new byte[8]).putInt(cell).putInt(digits.length).array());
        out.writeBytes(digits);
      }
    }
    return out.toByteArray();
  }

  static void decode(byte[] encoded, Rows into) {
    View view = new View(encoded);
    into.clear();
    for (int cell = 0; cell < view.cells; cell++) {
      into.set(cell, view.mantissa(cell), view.scale(cell));
    }
    while (view.nextWide()) {
      into.set(view.wideCell, new BigDecimal(view.wideMantissa(), view.scale(view.wideCell)));
    }
    into.binary = view.kind == BINARY;
    into.addRows(view.cells / into.columns());
  }

  /** Writes the residues of some cells of a decimal batch. */
  static void residues(
      byte[] encoded, Tenths tenths, int first, int count, int[] into, int offset) {
    View view = new View(encoded);
    Field field = tenths.field();
    if (view.kind == SCALED) {
      for (int i = 0; i < count; i++) {
        into[offset + i] = tenths.residue(view.mantissa(first + i), view.scale(first + i));
      }
    } else if (view.width == 2 && field.prime() > 1 << 16) {
      widenShorts(view.bytes, HEADER + 2 * first, into, offset, count);
    } else {
      for (int i = 0; i < count; i++) {
        into[offset + i] = field.reduce(view.mantissa(first + i));
      }
    }
    while (view.nextWide() && view.wideCell < first + count) {
      if (view.wideCell >= first) {
        into[offset + view.wideCell - first] =
            tenths.residue(view.wideMantissa(), view.scale(view.wideCell));
      }
    }
  }

  private static void widenShorts(ByteBuffer bytes, int start, int[] into, int offset, int count) {
    for (int i = 0; i < count; i++) {
      into[offset + i] = bytes.getShort(start + 2 * i);
    }
  }

  private static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Random access to an encoded batch, and a cursor over its wide mantissas. */
  private static final class View {
    final ByteBuffer bytes;
    final int cells;
    final int width;
    final int kind;
    int wideCell;
    private int wideStart;
    private int wideLength;

    View(byte[] encoded) {
      bytes = wrap(encoded);
      cells = bytes.getInt(0);
      width = bytes.getShort(4);
      kind = bytes.getShort(6);
      wideStart = HEADER + cells * (width + (kind == SCALED ? 2 : 0));
    }

    long mantissa(int cell) {
      int at = HEADER + cell * width;
      return width == 4 ? bytes.getInt(at) : width == 2 ? bytes.getShort(at) : bytes.getLong(at);
    }

    int scale(int cell) {
      return kind == SCALED ? bytes.getShort(HEADER + cells * width + 2 * cell) : 0;
    }

    boolean nextWide() {
      int at = wideStart + wideLength;
      if (at == bytes.capacity()) {
        return false;
      }
      wideCell = bytes.getInt(at);
      wideLength = bytes.getInt(at + 4);
      wideStart = at + 8;
      return true;
    }

    BigInteger wideMantissa() {
      return new BigInteger(bytes.array(), wideStart, wideLength);
    }
  }
}
