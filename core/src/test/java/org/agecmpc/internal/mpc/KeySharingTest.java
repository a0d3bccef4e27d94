package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KeySharingTest {
  @Test
  void anyTwoSharesOfAFixedHashTakeEachPairOfValuesOnce() {
    int pairs = 1 << 16;
    byte[][] seeded = new byte[2][pairs];
    for (int i = 0; i < pairs; i++) {
      seeded[0][i] = (byte) i;
      seeded[1][i] = (byte) (i >> 8);
    }
    byte[] hashes = new byte[pairs];
    Arrays.fill(hashes, (byte) 0xa7);
    byte[][] shares = new byte[7][pairs];
    for (int n = 0; n < shares.length; n++) {
      KeySharing.share(new int[] {4, 1}, seeded, hashes, pairs, n, shares[n]);
      for (int m = 0; m < n; m++) {
        BitSet seen = new BitSet();
        for (int i = 0; i < pairs; i++) {
          seen.set((shares[n][i] & 0xff) << 8 | (shares[m][i] & 0xff));
        }
        assertThat(seen.cardinality()).isEqualTo(pairs);
      }
    }
    assertThat(shares[4]).isEqualTo(seeded[0]);
    assertThat(shares[1]).isEqualTo(seeded[1]);
  }

  @Test
  void theLastWorkerHasAPointAndTheNextIsRefusedRatherThanGivenTheHash() {
    byte[][] random = new byte[2][16];
    Arrays.stream(random).forEach(new Random(1)::nextBytes);
    int[] seeded = {0};
    byte[][] seededShares = {random[0]};
    byte[] share = new byte[16];
    KeySharing.share(seeded, seededShares, random[1], 16, 254, share);
    byte[][] terms = new byte[2][16];
    KeySharing.toTerm(new int[] {0, 254}, 0, random[0], 16, terms[0]);
    KeySharing.toTerm(new int[] {0, 254}, 254, share, 16, terms[1]);
    for (int i = 0; i < 16; i++) {
      assertThat((byte) (terms[0][i] ^ terms[1][i])).isEqualTo(random[1][i]);
    }
    assertThatThrownBy(() -> KeySharing.share(seeded, seededShares, random[1], 16, 255, share))
        .hasMessageContaining("at most 255 workers");
  }
}
