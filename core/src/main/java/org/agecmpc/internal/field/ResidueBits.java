package org.agecmpc.internal.field;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;

/**
 * Residues in as many bits as their prime has. The bits of 32 residues fill whole ints, and up to
 * 1,024 such lanes are filled side by side, so that the JIT turns every loop into vector code.
 *
 * <p>With n cells left, the next 32·L are taken, where L = min(1024, ⌊n/32⌋). Lane i strings
 * together the two's complement bits of cells i, L + i, 2L + i and so on, from the lowest. Then the
 * first int of every lane is written, little-endian, then the second, and so on. The last few
 * cells, fewer than 32, take three bytes each.
 */
public final class ResidueBits {
  /** The cells of a lane. */
  public static final int LANE = Integer.SIZE;

  private static final int MOST_LANES = 1024;
  private static final int[] ZEROS = new int[MOST_LANES];
  private static final ThreadLocal<ResidueBits> SCRATCH = ThreadLocal.withInitial(ResidueBits::new);

  // The JIT vectorises only loops that read and write their arrays at one index.
  private final int[] strip = new int[MOST_LANES];
  private final int[] excess = new int[MOST_LANES];
  private int[] word = new int[MOST_LANES];
  private int[] nextWord = new int[MOST_LANES];

  private ResidueBits() {}

  /** Writes the first cells of an array. */
  public static void pack(Field field, int[] cells, int length, byte[] bytes, int offset) {
    ResidueBits own = SCRATCH.get();
    IntBuffer out = view(field, bytes, offset, length);
    int done = 0;
    for (int lanes; (lanes = lanes(length - done)) > 0; done += LANE * lanes) {
      own.packLanes(field.bits(), cells, done, lanes, out);
    }
    int rest = offset + Integer.BYTES * out.position();
    ResidueBytes.pack(cells, done, length - done, bytes, rest);
  }

  private void packLanes(int bits, int[] cells, int from, int lanes, IntBuffer out) {
    System.arraycopy(ZEROS, 0, word, 0, lanes);
    for (int cell = 0; cell < LANE; cell++) {
      int shift = cell * bits % Integer.SIZE;
      System.arraycopy(cells, from + cell * lanes, strip, 0, lanes);
      Loops.insert(strip, word, nextWord, lanes, (1 << bits) - 1, shift);
      if (shift + bits >= Integer.SIZE) {
        out.put(word, 0, lanes);
        advance();
      }
    }
  }

  /** Reads what {@link #pack} wrote, and returns whether every cell is a balanced residue. */
  public static boolean unpack(
      Field field, byte[] bytes, int offset, int[] cells, int from, int length) {
    ResidueBits own = SCRATCH.get();
    IntBuffer in = view(field, bytes, offset, length);
    boolean valid = true;
    int done = 0;
    for (int lanes; (lanes = lanes(length - done)) > 0; done += LANE * lanes) {
      valid &= own.unpackLanes(field, in, lanes, cells, from + done);
    }
    int rest = offset + Integer.BYTES * in.position();
    valid &= ResidueBytes.unpack(field, bytes, rest, cells, from + done, length - done);
    return valid;
  }

  private boolean unpackLanes(Field field, IntBuffer in, int lanes, int[] cells, int from) {
    int bits = field.bits();
    System.arraycopy(ZEROS, 0, excess, 0, lanes);
    for (int cell = 0; cell < LANE; cell++) {
      int shift = cell * bits % Integer.SIZE;
      boolean straddles = shift + bits > Integer.SIZE;
      if (shift == 0) {
        in.get(word, 0, lanes);
      } else if (straddles) {
        in.get(nextWord, 0, lanes);
      }
      Loops.extract(word, nextWord, strip, lanes, Integer.SIZE - bits, shift);
      ResidueBytes.Loops.markOutside(strip, excess, lanes, field.prime() >> 1);
      System.arraycopy(strip, 0, cells, from + cell * lanes, lanes);
      if (straddles) {
        advance();
      }
    }
    return Arrays.equals(excess, 0, lanes, ZEROS, 0, lanes);
  }

  private void advance() {
    int[] spent = word;
    word = nextWord;
    nextWord = spent;
  }

  private static int lanes(int cells) {
    return Math.min(MOST_LANES, cells / LANE);
  }

  private static IntBuffer view(Field field, byte[] bytes, int offset, int cells) {
    return ByteBuffer.wrap(bytes, offset, cells / LANE * field.bits() * Integer.BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asIntBuffer();
  }

  /** Java shifts by at most 31, so a shift that may be 32 takes two steps. */
  private static final class Loops {
    static void insert(int[] cells, int[] word, int[] overflow, int lanes, int mask, int shift) {
      int back = Integer.SIZE - 1 - shift;
      for (int i = 0; i < lanes; i++) {
        int value = cells[i] & mask;
        word[i] |= value << shift;
        overflow[i] = value >>> 1 >>> back;
      }
    }

    static void extract(int[] word, int[] next, int[] cells, int lanes, int unused, int shift) {
      int back = Integer.SIZE - 1 - shift;
      for (int i = 0; i < lanes; i++) {
        cells[i] = (word[i] >>> shift | next[i] << 1 << back) << unused >> unused;
      }
    }
  }
}
