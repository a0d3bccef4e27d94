package org.agecmpc.internal.field;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MasksTest {
  /** 5, 11 and 37 lie far from a power of two, where taking a remainder would be badly biased. */
  @ParameterizedTest
  @ValueSource(ints = {3, 5, 11, 37})
  void masksAreUniform(int prime) {
    int[] masks = new int[200_000];
    Masks.secure().fill(new Field(prime), masks, 0, masks.length);
    int[] counts = new int[prime];
    for (int mask : masks) {
      counts[mask + prime / 2]++;
    }
    double mean = (double) masks.length / prime;
    for (int count : counts) {
      assertThat(Math.abs(count - mean))
          .as("within eight standard deviations")
          .isLessThan(8 * Math.sqrt(mean));
    }
  }

  @Test
  void noStretchOfMasksComesTwiceOnAnyThread() {
    int[] masks = new int[1 << 18];
    Parallel.forRanges(
        masks.length,
        3000,
        (first, count) -> Masks.secure().fill(new Field(4194301), masks, first, count));
    Set<List<Integer>> seen = new HashSet<>();
    for (int i = 0; i + 3 < masks.length; i++) {
      seen.add(List.of(masks[i], masks[i + 1], masks[i + 2], masks[i + 3]));
    }
    assertThat(seen.size()).isEqualTo(masks.length - 3);
  }
}
