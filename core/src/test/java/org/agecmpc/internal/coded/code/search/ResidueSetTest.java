package org.agecmpc.internal.coded.code.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResidueSetTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 63, 64, 65, 127, 128, 129, 300})
  void residueSetsWrapAtWordBoundaries(int q) {
    Random random = new Random(q);
    for (int step = -q; step <= q; step++) {
      int first = random.nextInt(q);
      int count = 1 + random.nextInt(9);
      ResidueSet spread = ResidueSet.of(first, q, new Effort(0)).spread(step, count);
      BitSet expected = new BitSet();
      for (int r = 0; r < count; r++) {
        expected.set(Math.floorMod(first + r * step, q));
      }
      assertThat(IntStream.range(0, q).filter(spread::contains).toArray())
          .isEqualTo(expected.stream().toArray());
      assertThat(spread.vacancies()).isEqualTo(q - expected.cardinality());
      assertThat(spread.nextVacancy(first)).isEqualTo(expected.nextClearBit(first));
    }
  }
}
