package org.agecmpc.internal.mpc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Room for shares: in memory if they are few, or else in an owner-only temporary file, which is
 * unlinked as soon as the system allows. Thread-safe once written.
 */
final class Scratch implements AutoCloseable {
  static final int MAX_IN_MEMORY = 1 << 23;

  private final Path directory;
  private final byte[] memory;
  private final @Nullable FileChannel file;

  Scratch(Path directory, long size) {
    this.directory = directory;
    memory = new byte[size <= MAX_IN_MEMORY ? (int) size : 0];
    try {
      file =
          size <= MAX_IN_MEMORY
              ? null
              : FileChannel.open(
                  Files.createTempFile(directory, "cmpc-", ".join"),
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  void write(long position, byte[] bytes, int length) {
    if (file == null) {
      System.arraycopy(bytes, 0, memory, (int) position, length);
      return;
    }
    try {
      for (ByteBuffer rest = ByteBuffer.wrap(bytes, 0, length); rest.hasRemaining(); ) {
        file.write(rest, position + rest.position());
      }
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  void read(long position, byte[] into, int length) {
    if (file == null) {
      System.arraycopy(memory, (int) position, into, 0, length);
      return;
    }
    try {
      for (ByteBuffer rest = ByteBuffer.wrap(into, 0, length); rest.hasRemaining(); ) {
        if (file.read(rest, position + rest.position()) < 0) {
          throw new IOException("the temporary file was cut short");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private BadInputException unwritable(IOException e) {
    return new BadInputException(
        directory
            + " cannot hold the shares of the matched rows ("
            + e.getMessage()
            + "); check that it exists, may be written and has free space",
        e);
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
