package org.agecmpc.internal.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.parquet.format.CompressionCodec;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZstdFramesTest {
  /** Levels 20, 21 and 22 ask for windows of 2²⁵, 2²⁶ and 2²⁷ bytes. */
  @ParameterizedTest
  @ValueSource(ints = {25, 26, 27})
  void everyFrameOfAPageMayAskForALargeWindow(int windowLog) throws IOException {
    byte[] half = new byte[3 << 20];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 300_000; i++) {
      half[i] = (byte) random.nextInt(i < 150_000 ? 256 : 4);
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new ZstdOutputStream(packed)) {
      out.write(half);
    }
    byte[] frame = packed.toByteArray();
    assertThat(frame[4] & 0x20).as("the frame has a window").isZero();
    frame[5] = (byte) ((windowLog - 10) << 3);
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    page.write(7);
    page.write(frame);
    page.write(frame);
    byte[] whole = Arrays.copyOf(half, 2 * half.length);
    System.arraycopy(half, 0, whole, half.length, half.length);
    assertThat(PageCodecs.unpack(CompressionCodec.ZSTD, page.toByteArray(), 1, whole.length))
        .isEqualTo(whole);
  }
}
