package org.agecmpc.internal.field;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;

/** Residues in three bytes each. Four of them make three ints, which are copied in strips. */
final class ResidueBytes {
  private static final int STRIP = 2048;
  private static final int[] ZEROS = new int[STRIP];
  private static final ThreadLocal<ResidueBytes> SCRATCH =
      ThreadLocal.withInitial(ResidueBytes::new);

  private final int[] words = new int[STRIP / 4 * 3];
  private final int[] strip = new int[STRIP];
  private final int[] excess = new int[STRIP];

  private ResidueBytes() {}

  static void pack(int[] cells, int first, int length, byte[] bytes, int offset) {
    int whole = length & -4;
    int[] words = SCRATCH.get().words;
    IntBuffer out = view(bytes, offset, length);
    for (int from = 0; from < whole; from += STRIP) {
      int count = Math.min(STRIP, whole - from);
      Loops.squeeze(cells, first + from, first + from + count, words);
      out.put(words, 0, count / 4 * 3);
    }
    for (int at = 3 * whole; at < 3 * length; at++) {
      bytes[offset + at] = (byte) (cells[first + at / 3] >> (8 * (at % 3)));
    }
  }

  static boolean unpack(Field field, byte[] bytes, int offset, int[] cells, int first, int length) {
    int whole = length & -4;
    int half = field.prime() >> 1;
    ResidueBytes own = SCRATCH.get();
    IntBuffer in = view(bytes, offset, length);
    for (int from = 0; from < whole; from += STRIP) {
      int count = Math.min(STRIP, whole - from);
      in.get(own.words, 0, count / 4 * 3);
      Loops.spread(own.words, own.strip, count);
      Loops.markOutside(own.strip, own.excess, count, half);
      System.arraycopy(own.strip, 0, cells, first + from, count);
    }
    int marked = Math.min(STRIP, whole);
    boolean valid = Arrays.equals(own.excess, 0, marked, ZEROS, 0, marked);
    if (!valid) {
      Arrays.fill(own.excess, 0);
    }
    for (int i = first + whole, at = offset + 3 * whole; i < first + length; i++, at += 3) {
      cells[i] = (bytes[at] & 0xff) | (bytes[at + 1] & 0xff) << 8 | bytes[at + 2] << 16;
      valid &= Math.abs(cells[i]) <= half;
    }
    return valid;
  }

  private static IntBuffer view(byte[] bytes, int offset, int cells) {
    return ByteBuffer.wrap(bytes, offset, 3 * cells).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
  }

  static final class Loops {
    static void squeeze(int[] cells, int from, int to, int[] words) {
      for (int at = from, word = 0; at < to; at += 4, word += 3) {
        int first = cells[at];
        int second = cells[at + 1];
        int third = cells[at + 2];
        int fourth = cells[at + 3];
        words[word] = (first & 0xffffff) | second << 24;
        words[word + 1] = (second >> 8 & 0xffff) | third << 16;
        words[word + 2] = (third >> 16 & 0xff) | fourth << 8;
      }
    }

    static void spread(int[] words, int[] cells, int count) {
      for (int at = 0, word = 0; at < count; at += 4, word += 3) {
        int first = words[word];
        int second = words[word + 1];
        int third = words[word + 2];
        cells[at] = first << 8 >> 8;
        cells[at + 1] = first >>> 24 | second << 16 >> 8;
        cells[at + 2] = second >>> 16 | third << 24 >> 8;
        cells[at + 3] = third >> 8;
      }
    }

    static void markOutside(int[] cells, int[] excess, int length, int half) {
      for (int i = 0; i < length; i++) {
        excess[i] |= ((half - cells[i]) | (half + cells[i])) >> 31;
      }
    }
  }
}
