package org.agecmpc.internal.coded.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShareFormatTest {
  private static final Field FIELD = new Field(262139);

  @ParameterizedTest
  @CsvSource({"1, true", "7, true", "8, true", "1001, true", "40001, true", "7, false"})
  void anyRowsOfARangeReadBackFromTheirOwnBytes(int columns, boolean tight) {
    Random random = new Random(columns);
    ShareFormat format = new ShareFormat(columns, tight);
    int band = format.bandRows();
    int rows = 3 * band + band / 3;
    int[] cells = random.ints((long) rows * columns, -131069, 131070).toArray();
    byte[] stored = new byte[(int) format.size(rows).bytes(FIELD)];
    for (int top = 0; top < rows; top += band) {
      int count = Math.min(band, rows - top);
      int[] own = Arrays.copyOfRange(cells, top * columns, (top + count) * columns);
      format.pack(
          FIELD, Block.over(own, count, columns), stored, (int) format.size(top).bytes(FIELD));
    }
    for (int trial = 0; trial < 40; trial++) {
      int first = trial % 3 == 0 ? band * random.nextInt(3) : random.nextInt(rows);
      int count = trial % 4 == 0 ? rows - first : 1 + random.nextInt(rows - first);
      ShareFormat.Excerpt excerpt = format.excerpt(rows, first, count);
      byte[] scratch = new byte[format.mostBytes(count)];
      System.arraycopy(stored, (int) excerpt.offset(FIELD), scratch, 0, excerpt.length(FIELD));
      int before = trial % 2;
      Block into = new Block(before + count, columns);
      assertThat(excerpt.unpack(FIELD, scratch, into, before)).isTrue();
      int[] expected = new int[into.size()];
      System.arraycopy(cells, first * columns, expected, before * columns, count * columns);
      assertThat(Arrays.mismatch(into.cells(), expected)).isEqualTo(-1);
    }
  }

  /** Stored shares depend on these. */
  @Test
  void bandsAndSizesAreTheSameInEveryRelease() {
    assertThat(new ShareFormat(8, true).bandRows()).isEqualTo(4096);
    assertThat(new ShareFormat(9, true).bandRows()).isEqualTo(2048);
    assertThat(new ShareFormat(8, true).size(1_000_000).bytes(FIELD)).isEqualTo(18_000_000);
    assertThat(new ShareFormat(8, false).size(1_000_000).bytes(FIELD)).isEqualTo(24_000_000);
    assertThat(new ShareFormat(40_001, true).size(2).bytes(FIELD)).isEqualTo(2 * (90_000 + 3));
  }
}
