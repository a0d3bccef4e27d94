package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.agecmpc.internal.field.Daemons;

/**
 * Deletes a file without waiting for its blocks to be freed, which takes half a second a gigabyte.
 * POSIX frees them when the last descriptor closes, also in a crash; the name is gone at once.
 */
final class Unlinker {
  private static final long LEAST_BYTES = 16 << 20;

  /** Not NFS, which keeps an open file in its directory under another name. */
  private static final Set<String> LOCAL = Set.of("ext4", "xfs", "btrfs", "zfs", "overlay");

  private Unlinker() {}

  /** Does nothing if there is no such file. */
  static void delete(Path file) throws IOException {
    if (file.toFile().length() < LEAST_BYTES || !isLocal(file)) {
      Files.deleteIfExists(file);
      return;
    }
    FileChannel held = FileChannel.open(file);
    try {
      Files.delete(file);
    } finally {
      Daemons.start("cmpc-unlink", () -> close(held));
    }
  }

  private static boolean isLocal(Path file) {
    try {
      return LOCAL.contains(Files.getFileStore(file).type());
    } catch (IOException noMountPoint) {
      return false;
    }
  }

  private static void close(FileChannel held) {
    try {
      held.close();
    } catch (IOException e) {
      // Nothing was written through it, and its descriptor is gone all the same.
    }
  }
}
