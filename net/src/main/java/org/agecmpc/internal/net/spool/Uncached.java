package org.agecmpc.internal.net.spool;

import com.sun.nio.file.ExtendedOpenOption;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;

/** Reads and writes that pass the page cache by, and so must keep to the disk's blocks. */
final class Uncached {
  /** What positions, lengths and addresses must be multiples of. */
  static final int ALIGNMENT = 4096;

  private Uncached() {}

  /** A buffer outside the heap that starts at an aligned address. */
  static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocateDirect(roundUp(bytes) + ALIGNMENT).alignedSlice(ALIGNMENT);
  }

  static int roundUp(int bytes) {
    return (bytes + ALIGNMENT - 1) & -ALIGNMENT;
  }

  /**
   * Whether to try such access. Larger blocks could let writes through by chance and then refuse
   * reads, and on Windows the JDK leaks a handle at each opening.
   */
  static boolean suits(Path file) throws IOException {
    return System.getProperty("os.name", "").equals("Linux")
        && ALIGNMENT % Math.max(1, Files.getFileStore(file).getBlockSize()) == 0;
  }

  /** Throws if the file system has no such access. */
  static FileChannel open(Path file, OpenOption access) throws IOException {
    try {
      return FileChannel.open(file, access, ExtendedOpenOption.DIRECT);
    } catch (UnsupportedOperationException e) {
      throw new IOException(e);
    }
  }
}
