package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.party.Coalition;
import org.junit.jupiter.api.Test;

class PermutationTest {
  @Test
  void everyOrderIsAsLikelyAsAnyOther() {
    Map<String, Integer> counts = new HashMap<>();
    for (int trial = 0; trial < 4800; trial++) {
      int[] cells = {0, 1, 2, 3};
      Permutation.apply(KeyStream.of(ByteBuffer.allocate(32).putInt(trial).array()), cells, 4, 1);
      counts.merge(Arrays.toString(cells), 1, Integer::sum);
    }
    assertThat(counts).hasSize(24);
    assertThat(counts.values().stream().mapToDouble(n -> Math.pow(n - 200, 2) / 200).sum())
        .isLessThan(57);
  }

  @Test
  void aWordThatWouldCauseABiasIsSkipped() {
    // 2³² mod 3 is 1, so the word 0 must not decide among three. The next one is all ones.
    KeyStream zerosThenOnes =
        new KeyStream() {
          @Override
          public void residues(Field field, long stream, long at, int[] out, int from, int length) {
            throw new AssertionError();
          }

          @Override
          public void bytes(long stream, long position, byte[] out, int offset, int length) {
            Arrays.fill(out, offset, offset + length, (byte) (stream == 0 ? 0 : -1));
          }
        };
    int[] cells = {0, 1, 2};
    Permutation.apply(zerosThenOnes, cells, 3, 1);
    assertThat(cells).containsExactly(1, 0, 2);
  }

  @Test
  void anyZWorkersMissAPassAndEachPassExchangesOneWorker() {
    for (int z = 0; z <= Shuffle.MAX_Z; z++) {
      List<Integer> passes =
          Shuffle.passes(z).stream()
              .map(seats -> Arrays.stream(seats).map(seat -> 1 << seat).sum())
              .toList();
      for (int coalition : Coalition.all(z).stream().map(Coalition::workers).toList()) {
        assertThat(passes).anyMatch(group -> (group & coalition) == 0);
      }
      assertThat(IntStream.range(1, passes.size()).map(k -> passes.get(k) ^ passes.get(k - 1)))
          .allMatch(change -> Integer.bitCount(change) == 2);
    }
  }
}
