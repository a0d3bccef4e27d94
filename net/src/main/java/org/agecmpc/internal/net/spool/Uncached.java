package org.agecmpc.internal.net.spool;

import com.sun.nio.file.ExtendedOpenOption;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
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

  /** Throws if the file system has no such access. One with larger blocks refuses the first use. */
  static FileChannel open(Path file, OpenOption access) throws IOException {
    try {
      return FileChannel.open(file, access, ExtendedOpenOption.DIRECT);
    } catch (UnsupportedOperationException e) {
      throw new IOException(e);
    }
  }
}
