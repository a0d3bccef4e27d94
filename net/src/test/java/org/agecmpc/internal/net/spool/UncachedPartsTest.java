package org.agecmpc.internal.net.spool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.StreamCorruptedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UncachedPartsTest {
  private static final int MEGABYTE = 1_000_000;
  private static final long SLOW = 2 * MEGABYTE;
  private static final long QUICK = MEGABYTE / 2;

  @TempDir Path directory;
  private final Random random = new Random(1);

  @BeforeEach
  void requireUncachedAccess() throws IOException {
    Path probe = Files.createFile(directory.resolve("probe"));
    assumeTrue(Uncached.suits(probe));
    try {
      Uncached.open(probe, StandardOpenOption.READ).close();
    } catch (IOException e) {
      abort("this file system has only its cache");
    }
  }

  private static CachePolicy feed(CachePolicy policy, int writes, long nanos) {
    for (int write = 0; write < writes; write++) {
      policy.took(MEGABYTE, nanos);
    }
    return policy;
  }

  private static CachePolicy bypassing() {
    return feed(new CachePolicy(), CachePolicy.CACHE_TRIALS, SLOW);
  }

  private byte[] content(int length) {
    byte[] content = new byte[length];
    random.nextBytes(content);
    return content;
  }

  private Pages pages(String name, byte[] content, boolean uncached) {
    return new Pages(directory.resolve(name), "owner", content.length, uncached);
  }

  private void fill(PartWriter writer, byte[] content) throws IOException {
    for (int done = 0, count; done < content.length; done += count) {
      count = Math.min(content.length - done, 1 + random.nextInt(300_000));
      writer.write(ByteString.copyFrom(content, done, count));
    }
    writer.finish();
  }

  private Pages write(String name, byte[] content, CachePolicy policy) throws IOException {
    AtomicBoolean uncached = new AtomicBoolean();
    try (PartWriter writer =
        new PartWriter(pages(name, content, false), policy, () -> uncached.set(true))) {
      fill(writer, content);
    }
    return pages(name, content, uncached.get());
  }

  private static void assertReads(Pages pages, byte[] content, int offset, int length)
      throws IOException {
    byte[] read = new byte[3 + length];
    pages.read(offset, length, read, 3);
    assertThat(Arrays.mismatch(read, 3, read.length, content, offset, offset + length))
        .as("%d bytes from %d", length, offset)
        .isEqualTo(-1);
  }

  @Test
  void aCacheThatIsSlowNowAndThenIsKept() {
    CachePolicy policy = new CachePolicy();
    for (int round = 0; round < 100; round++) {
      assertThat(feed(policy, 2, SLOW).bypasses()).isFalse();
      feed(policy, 2, QUICK);
    }
  }

  @Test
  void aSlowCacheIsLeftForAsLongAsTheDiskIsQuick() {
    CachePolicy policy = bypassing();
    for (int round = 0; round < 10; round++) {
      assertThat(feed(policy, CachePolicy.DISK_TRIALS - 1, SLOW).bypasses()).isTrue();
      feed(policy, 1, QUICK);
    }
    feed(policy, CachePolicy.DISK_TRIALS - 1, SLOW);
    for (int write = 0; write < 100; write++) {
      assertThat(feed(policy, 1, SLOW).bypasses()).isFalse();
    }
  }

  @Test
  void aVerySlowDiskIsLeftSoonButNotAfterOneStall() {
    CachePolicy policy = bypassing();
    assertThat(feed(policy, 1, 1000 * SLOW).bypasses()).isTrue();
    assertThat(feed(policy, 7, 4 * SLOW).bypasses()).isFalse();
  }

  @Test
  void bothWaysWriteTheSameFile() throws IOException {
    int fillsBlocks = (4 << 20) - 256 * Integer.BYTES;
    for (int length : new int[] {fillsBlocks, fillsBlocks + 1, 300 * Pages.SIZE, 5_000_001}) {
      byte[] content = content(length);
      CachePolicy cached = new CachePolicy();
      cached.stayInCache();
      Pages plain = write("cached" + length, content, cached);
      Pages direct = write("uncached" + length, content, bypassing());
      assertThat(plain.uncached).isFalse();
      assertThat(direct.uncached).isTrue();
      assertThat(Files.mismatch(plain.file, direct.file)).isEqualTo(-1);
      assertReads(direct, content, 0, length);
    }
  }

  @Test
  void aRefusedWriteGoesThroughTheCache() throws IOException {
    byte[] content = content(3_000_000);
    Pages pages = pages("part", content, false);
    CachePolicy policy = bypassing();
    try (PartWriter writer = new PartWriter(pages, policy, () -> {})) {
      // The file cannot be opened a second time.
      Files.move(pages.file, directory.resolve("moved"));
      fill(writer, content);
    }
    assertThat(policy.bypasses()).isFalse();
    assertReads(pages("moved", content, false), content, 0, content.length);
  }

  @Test
  void filesThatAreReadInTurnsKeepTheirOwnBytes() throws IOException {
    List<byte[]> contents = new ArrayList<>();
    List<Pages> files = new ArrayList<>();
    for (int k = 0; k < 6; k++) {
      contents.add(content(4_500_000 + k));
      files.add(write("part" + k, contents.get(k), bypassing()));
    }
    files.set(3, pages("part3", contents.get(3), false));
    int[] next = new int[files.size()];
    for (int step = 0; step < 1200; step++) {
      int k = random.nextInt(1 + step / 200);
      byte[] content = contents.get(k);
      boolean jumps = next[k] == content.length || random.nextInt(20) == 0;
      int offset = jumps ? random.nextInt(content.length) : next[k];
      int most = random.nextInt(30) == 0 ? 3_000_000 : 200_000;
      int length = Math.min(content.length - offset, 1 + random.nextInt(most));
      assertReads(files.get(k), content, offset, length);
      next[k] = offset + length;
    }
  }

  @Test
  void damageIsFoundPastTheCacheToo() throws IOException {
    byte[] content = content(5_000_000);
    Pages pages = write("part", content, bypassing());
    try (RandomAccessFile file = new RandomAccessFile(pages.file.toFile(), "rw")) {
      file.seek(200L * Pages.STRIDE);
      file.write(content[200 * Pages.SIZE] ^ 1);
      assertThatThrownBy(pages::verify)
          .isInstanceOf(StreamCorruptedException.class)
          .hasMessageContaining("checksum");
      file.setLength(file.length() - 1);
      assertThatThrownBy(pages::verify).hasMessageContaining("wrong length");
    }
  }
}
