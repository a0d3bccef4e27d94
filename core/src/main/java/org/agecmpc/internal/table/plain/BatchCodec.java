package org.agecmpc.internal.table.plain;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Field;

/**
 * The compact form of a batch of rows: a header, the mantissas in the fewest bytes that hold them
 * all, the scales unless they share one, and the mantissas that do not fit a long.
 */
final class BatchCodec {
  private static final int HEADER = 8;
  private static final int SCALED = 1;
  private static final int BINARY = 2;

  /** Cells per call of a loop, so that the JIT compiles it as a whole method, and early. */
  private static final int STRIP = 1024;

  private BatchCodec() {}

  /**
   * Encodes a batch, given what {@link CommonScale#apply} said of it.
   *
   * @param spare where to, if it is large enough; otherwise a buffer of the exact size is made
   */
  static ByteBuffer encode(Rows batch, boolean uniform, ByteBuffer spare) {
    int cells = batch.size() * batch.columns();
    long[] mantissas = batch.mantissas;
    long magnitudes = 0;
    for (int from = 0; from < cells; from += STRIP) {
      magnitudes |= Loops.magnitudes(mantissas, from, Math.min(cells, from + STRIP));
    }
    int width = magnitudes <= Short.MAX_VALUE ? 2 : magnitudes <= Integer.MAX_VALUE ? 4 : 8;
    boolean scaled = !uniform && !batch.binary;
    byte[] wide = encodeWide(batch, cells);
    int length = HEADER + cells * (width + (scaled ? 2 : 0)) + wide.length;
    ByteBuffer bytes = spare.capacity() < length ? ByteBuffer.allocate(length) : spare.clear();
    bytes.order(ByteOrder.LITTLE_ENDIAN).limit(length);
    bytes.putInt(cells).put((byte) width).put((byte) (scaled ? SCALED : batch.binary ? BINARY : 0));
    bytes.putShort(uniform ? batch.scales[0] : 0);
    if (width == 2) {
      putShorts(mantissas, cells, bytes.asShortBuffer());
    } else if (width == 4) {
      putInts(mantissas, cells, bytes.asIntBuffer());
    } else {
      bytes.asLongBuffer().put(mantissas, 0, cells);
    }
    if (scaled) {
      bytes.position(HEADER + cells * width).asShortBuffer().put(batch.scales, 0, cells);
    }
    return bytes.put(length - wide.length, wide).rewind();
  }

  private static void putShorts(long[] mantissas, int cells, ShortBuffer out) {
    short[] strip = new short[Math.min(STRIP, cells)];
    for (int from = 0; from < cells; from += STRIP) {
      int count = Math.min(STRIP, cells - from);
      Loops.narrow(mantissas, from, strip, count);
      out.put(strip, 0, count);
    }
  }

  private static void putInts(long[] mantissas, int cells, IntBuffer out) {
    int[] strip = new int[Math.min(STRIP, cells)];
    for (int from = 0; from < cells; from += STRIP) {
      int count = Math.min(STRIP, cells - from);
      Loops.narrow(mantissas, from, strip, count);
      out.put(strip, 0, count);
    }
  }

  private static byte[] encodeWide(Rows batch, int cells) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int cell = 0; batch.wide != null && cell < cells; cell++) {
      BigInteger mantissa = batch.wide[cell];
      if (mantissa != null) {
        byte[] digits = mantissa.toByteArray();
        ByteBuffer head = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
        out.writeBytes(head.putInt(cell).putInt(digits.length).array());
        out.writeBytes(digits);
      }
    }
    return out.toByteArray();
  }

  static void decode(ByteBuffer encoded, Rows into) {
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
      ByteBuffer encoded, DecimalResidues decimals, int first, int count, int[] into, int offset) {
    View view = new View(encoded);
    Field field = decimals.field();
    if (view.kind == SCALED || field.prime() == 5) {
      for (int i = 0; i < count; i++) {
        into[offset + i] = decimals.residue(view.mantissa(first + i), view.scale(first + i));
      }
    } else {
      view.congruentInts(field, first, count, into, offset);
      if (view.commonScale > 0 || view.width == 4 || field.prime() < 1 << 16) {
        Arithmetic.scale(field, decimals.residue(1, view.commonScale), into, offset, count);
      }
    }
    while (view.nextWide() && view.wideCell < first + count) {
      if (view.wideCell >= first) {
        into[offset + view.wideCell - first] =
            decimals.residue(view.wideMantissa(), view.scale(view.wideCell));
      }
    }
  }

  private static void widenShorts(ShortBuffer in, int[] into, int offset, int count) {
    short[] strip = new short[Math.min(STRIP, count)];
    for (int from = 0; from < count; from += STRIP) {
      int length = Math.min(STRIP, count - from);
      in.get(strip, 0, length);
      Loops.widen(strip, into, offset + from, length);
    }
  }

  private static final class Loops {
    static long magnitudes(long[] mantissas, int from, int to) {
      long bits = 0;
      for (int cell = from; cell < to; cell++) {
        bits |= mantissas[cell] ^ (mantissas[cell] >> 63);
      }
      return bits;
    }

    static void narrow(long[] mantissas, int from, short[] into, int count) {
      for (int i = 0; i < count; i++) {
        into[i] = (short) mantissas[from + i];
      }
    }

    static void narrow(long[] mantissas, int from, int[] into, int count) {
      for (int i = 0; i < count; i++) {
        into[i] = (int) mantissas[from + i];
      }
    }

    static void widen(short[] strip, int[] into, int offset, int count) {
      for (int i = 0; i < count; i++) {
        into[offset + i] = strip[i];
      }
    }
  }

  /** Random access to an encoded batch, and a cursor over its wide mantissas. */
  private static final class View {
    final ByteBuffer bytes;
    final int cells;
    final int width;
    final int kind;
    final int commonScale;
    int wideCell;
    private int wideStart;
    private int wideLength;

    View(ByteBuffer encoded) {
      bytes = encoded.order(ByteOrder.LITTLE_ENDIAN);
      cells = bytes.getInt(0);
      width = bytes.get(4);
      kind = bytes.get(5);
      commonScale = bytes.getShort(6);
      wideStart = HEADER + cells * (width + (kind == SCALED ? 2 : 0));
    }

    long mantissa(int cell) {
      int at = HEADER + cell * width;
      return width == 4 ? bytes.getInt(at) : width == 2 ? bytes.getShort(at) : bytes.getLong(at);
    }

    int scale(int cell) {
      return kind == SCALED ? bytes.getShort(HEADER + cells * width + 2 * cell) : commonScale;
    }

    /** Writes ints that have the residues of some mantissas. */
    void congruentInts(Field field, int first, int count, int[] into, int offset) {
      if (width == 2) {
        widenShorts(bytes.position(HEADER + 2 * first).asShortBuffer(), into, offset, count);
      } else if (width == 4) {
        bytes.position(HEADER).asIntBuffer().get(first, into, offset, count);
      } else {
        for (int i = 0; i < count; i++) {
          into[offset + i] = field.reduce(bytes.getLong(HEADER + 8 * (first + i)));
        }
      }
    }

    boolean nextWide() {
      int at = wideStart + wideLength;
      if (at == bytes.limit()) {
        return false;
      }
      wideCell = bytes.getInt(at);
      wideLength = bytes.getInt(at + 4);
      wideStart = at + 8;
      return true;
    }

    BigInteger wideMantissa() {
      byte[] digits = new byte[wideLength];
      bytes.get(wideStart, digits);
      return new BigInteger(digits);
    }
  }
}
