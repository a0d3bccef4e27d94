package org.agecmpc.internal.mpc.aes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Some consecutive 16-byte blocks of an array, which has four little-endian ints for each. */
final class SlicedBlocks {
  static final int BYTES = 16;
  static final int INTS = BYTES / Integer.BYTES;
  static final int MAX_ROWS = Planes.MAX_WORDS * Long.SIZE;

  private final int[] blocks;
  private final int firstRow;
  private final int rows;
  private final int words;
  private final List<SlicedByte> bytes;

  /** Slices the blocks. */
  SlicedBlocks(int[] blocks, int firstRow, int rows) {
    this.blocks = blocks;
    this.firstRow = firstRow;
    this.rows = rows;
    words = (rows + Long.SIZE - 1) / Long.SIZE;
    bytes = Stream.generate(() -> new SlicedByte(words)).limit(BYTES).toList();
    long[] square = new long[Long.SIZE];
    for (int half = 0; half < 2; half++) {
      long[][] planes = planes(half);
      for (int word = 0; word < words; word++) {
        load(half, word, square, planes);
      }
    }
  }

  SlicedByte get(int position) {
    return bytes.get(position);
  }

  /** Writes the blocks back. */
  void store() {
    long[] square = new long[Long.SIZE];
    for (int half = 0; half < 2; half++) {
      long[][] planes = planes(half);
      for (int word = 0; word < words; word++) {
        store(half, word, square, planes);
      }
    }
  }

  private long[][] planes(int half) {
    return bytes.subList(half * Long.BYTES, (half + 1) * Long.BYTES).stream()
        .flatMap(x -> Arrays.stream(x.bits()))
        .toArray(long[][]::new);
  }

  private void load(int half, int word, long[] square, long[][] planes) {
    int count = Math.min(Long.SIZE, rows - word * Long.SIZE);
    int at = (firstRow + word * Long.SIZE) * INTS + 2 * half;
    for (int row = 0; row < count; row++, at += INTS) {
      square[row] = Integer.toUnsignedLong(blocks[at]) | (long) blocks[at + 1] << Integer.SIZE;
    }
    Arrays.fill(square, count, Long.SIZE, 0);
    Planes.transpose(square);
    for (int bit = 0; bit < Long.SIZE; bit++) {
      planes[bit][word] = square[bit];
    }
  }

  private void store(int half, int word, long[] square, long[][] planes) {
    for (int bit = 0; bit < Long.SIZE; bit++) {
      square[bit] = planes[bit][word];
    }
    Planes.transpose(square);
    int count = Math.min(Long.SIZE, rows - word * Long.SIZE);
    int at = (firstRow + word * Long.SIZE) * INTS + 2 * half;
    for (int row = 0; row < count; row++, at += INTS) {
      blocks[at] = (int) square[row];
      blocks[at + 1] = (int) (square[row] >>> Integer.SIZE);
    }
  }
}
