package org.agecmpc.internal.field;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResidueBitsTest {
  private static final int[] LENGTHS = {0, 5, 32, 95, 32 * 1024, 2 * 32 * 1024 + 32 * 7 + 31};

  private final Random random = new Random(5);

  /** The documented layout, one bit at a time, after one byte that must stay zero. */
  private static byte[] bitByBit(int[] cells, int bits) {
    int lanes = cells.length / 32;
    byte[] bytes = new byte[1 + 4 * bits * lanes + 3 * (cells.length % 32) + 1];
    for (int before = 0; before < lanes; before += 1024) {
      int width = Math.min(1024, lanes - before);
      for (int lane = 0; lane < width; lane++) {
        for (int bit = 0; bit < 32 * bits; bit++) {
          int set = cells[32 * before + bit / bits * width + lane] >> (bit % bits) & 1;
          int word = before * bits + bit / 32 * width + lane;
          bytes[1 + 4 * word + bit % 32 / 8] |= (byte) (set << (bit % 8));
        }
      }
    }
    for (int at = 0; at < 3 * (cells.length % 32); at++) {
      bytes[1 + 4 * bits * lanes + at] = (byte) (cells[32 * lanes + at / 3] >> (at % 3 * 8));
    }
    return bytes;
  }

  private int[] residues(int prime, int length) {
    int half = prime / 2;
    int[] cells = random.ints(length, -half, half + 1).toArray();
    for (int i = 0; i < length; i += 1 + random.nextInt(9)) {
      cells[i] = random.nextBoolean() ? half : -half;
    }
    return cells;
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 251, 65521, 65537, 131071, 262139, 524287, 1048573, 2097143, 4194301})
  void cellsLieWhereTheFormatSaysAndComeBack(int prime) {
    Field field = new Field(prime);
    for (int length : LENGTHS) {
      int[] cells = residues(prime, length);
      byte[] expected = bitByBit(cells, Integer.toBinaryString(prime).length());
      byte[] bytes = new byte[expected.length];
      ResidueBits.pack(field, Arrays.copyOf(cells, length + 9), length, bytes, 1);
      assertThat(Arrays.mismatch(bytes, expected)).isEqualTo(-1);
      int[] back = new int[length + 3];
      assertThat(ResidueBits.unpack(field, expected, 1, back, 2, length)).isTrue();
      assertThat(Arrays.mismatch(back, 2, length + 2, cells, 0, length)).isEqualTo(-1);
      assertThat(new int[] {back[0], back[1], back[length + 2]}).containsOnly(0);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {131063, 4194301})
  void oneBadCellAnywhereIsNoticedAndNotHeldAgainstTheNextBlock(int prime) {
    Field field = new Field(prime);
    int length = LENGTHS[LENGTHS.length - 1];
    int[] cells = residues(prime, length);
    int[] back = new int[length];
    byte[] bytes = new byte[3 * length];
    for (int bad = length - 1; bad >= 0; bad -= 1 + (length - bad) / 2) {
      int good = cells[bad];
      cells[bad] = (bad % 2 == 0 ? 1 : -1) * (prime / 2 + 1);
      ResidueBits.pack(field, cells, length, bytes, 0);
      assertThat(ResidueBits.unpack(field, bytes, 0, back, 0, length)).isFalse();
      cells[bad] = good;
    }
    ResidueBits.pack(field, cells, length, bytes, 0);
    assertThat(ResidueBits.unpack(field, bytes, 0, back, 0, length)).isTrue();
  }
}
