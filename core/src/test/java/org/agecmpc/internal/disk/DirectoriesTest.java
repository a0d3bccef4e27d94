package org.agecmpc.internal.disk;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class DirectoriesTest {
  /** Linux's /proc answers a sync with EINVAL, as some network file systems do. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aFileSystemThatSyncsNoDirectoryIsNoFailure() throws IOException {
    Path directory = Path.of("/proc");
    try (FileChannel plain = FileChannel.open(directory)) {
      assertThatThrownBy(() -> plain.force(true)).isInstanceOf(IOException.class);
    }
    assertThatCode(() -> Directories.sync(directory)).doesNotThrowAnyException();
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void otherFailuresAreNotHidden(@TempDir Path directory) {
    assertThatThrownBy(() -> Directories.sync(directory.resolve("gone")))
        .isInstanceOf(IOException.class);
  }
}
