package org.agecmpc.internal.mpc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.party.Draws;

/**
 * A uniform permutation of rows, by Fisher and Yates. It is replayed from its seed for each run of
 * columns, and so takes no memory.
 */
final class Permutation {
  private static final int MAX_DRAWN = 1 << 13;
  private static final int ROWS_PER_CALL = 256;

  private final Draws draws;
  private final byte[] random;
  private final IntBuffer words;

  @SuppressWarnings("UnusedVariable") // Without it, the JIT would drop the reads.
  private int prefetched;

  private Permutation(KeyStream seed, int rows) {
    draws = new Draws(seed);
    random = new byte[Integer.BYTES * Math.min(MAX_DRAWN, rows)];
    words = ByteBuffer.wrap(random).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().limit(0);
  }

  /** Permutes rows of some width in place. The order depends on the seed and the rows alone. */
  static void apply(KeyStream seed, int[] cells, int rows, int width) {
    Permutation permutation = new Permutation(seed, rows);
    int[] partners = new int[ROWS_PER_CALL];
    for (int first = 0; first < rows; first += ROWS_PER_CALL) {
      int count = Math.min(ROWS_PER_CALL, rows - first);
      permutation.pick(first, count, partners);
      permutation.prefetch(cells, width, count, partners);
      swap(cells, width, first, count, partners);
    }
  }

  private void pick(int first, int count, int[] partners) {
    for (int i = 0; i < count; i++) {
      partners[i] = below(first + i + 1);
    }
  }

  /** Scales a word to the bound, and rejects the 2³² mod bound words that would cause a bias. */
  private int below(int bound) {
    while (true) {
      if (!words.hasRemaining()) {
        draws.bytes(random, 0, random.length);
        words.clear();
      }
      long scaled = Integer.toUnsignedLong(words.get()) * bound;
      long fraction = scaled & 0xffffffffL;
      if (fraction >= bound || fraction >= (1L << Integer.SIZE) % bound) {
        return (int) (scaled >>> Integer.SIZE);
      }
    }
  }

  /** Reads both ends of each partner. These cache misses overlap, which those of swaps do not. */
  private void prefetch(int[] cells, int width, int count, int[] partners) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += cells[partners[i] * width] + cells[partners[i] * width + width - 1];
    }
    prefetched += sum;
  }

  private static void swap(int[] cells, int width, int first, int count, int[] partners) {
    for (int i = 0; i < count; i++) {
      int here = (first + i) * width;
      int there = partners[i] * width;
      for (int column = 0; column < width; column++) {
        int cell = cells[here + column];
        cells[here + column] = cells[there + column];
        cells[there + column] = cell;
      }
    }
  }
}
