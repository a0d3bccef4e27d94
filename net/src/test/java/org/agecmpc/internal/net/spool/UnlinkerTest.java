package org.agecmpc.internal.net.spool;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnlinkerTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 100, 32 << 20})
  void aFileOfAnySizeIsGoneAtOnceAndMayBeDeletedTwice(int length, @TempDir Path directory)
      throws IOException {
    Path file = directory.resolve("part");
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(length);
    }
    Unlinker.delete(file);
    assertThat(directory).isEmptyDirectory();
    Unlinker.delete(file);
  }
}
