package org.agecmpc.internal.table.plain;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BatchStoreTest {
  @Test
  void batchesOfAnySizeComeBackThoughTheirBufferServesAgain() {
    Random random = new Random(1);
    byte[] buffer = new byte[300_000];
    List<byte[]> added = new ArrayList<>();
    try (BatchStore store = new BatchStore()) {
      for (int index = 0; index < 200; index++) {
        random.nextBytes(buffer);
        int length = index % 10 == 0 ? 0 : random.nextInt(buffer.length) >> random.nextInt(12);
        store.add(ByteBuffer.wrap(buffer, 0, length));
        added.add(Arrays.copyOf(buffer, length));
      }
      for (int index = 0; index < 2 * added.size(); index++) {
        ByteBuffer batch = store.get(index / 2);
        byte[] read = new byte[batch.remaining()];
        batch.get(read);
        assertThat(read).isEqualTo(added.get(index / 2));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {(64 << 10) + 8, (256 << 10) + 8, 512 << 10})
  void equalBatchesLeaveNoGapInASlab(int bytes) {
    byte[] batch = new byte[bytes];
    try (BatchStore store = new BatchStore()) {
      while (store.size() < (24 << 20) / bytes) {
        long before = store.memory();
        store.add(batch);
        if (store.memory() > before) {
          assertThat(before).isEqualTo((store.size() - 1L) * bytes);
        }
      }
    }
  }
}
