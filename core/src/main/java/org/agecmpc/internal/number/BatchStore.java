package org.agecmpc.internal.number;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Numbered byte arrays, kept in memory up to a quarter of the heap across all stores and beyond
 * that in an owner-only temporary file, which is unlinked as soon as the system allows.
 */
final class BatchStore implements AutoCloseable {
  private static final AtomicLong MEMORY_LEFT =
      new AtomicLong(Runtime.getRuntime().maxMemory() / 4);

  private final List<byte[]> kept = new ArrayList<>();
  private final List<Long> spilledEnds = new ArrayList<>();
  private long keptBytes;
  private @Nullable FileChannel file;

  void add(byte[] batch) {
    if (file == null && MEMORY_LEFT.get() >= batch.length) {
      MEMORY_LEFT.addAndGet(-batch.length);
      keptBytes += batch.length;
      kept.add(batch);
      return;
    }
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("cmpc-", ".rows"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      for (ByteBuffer bytes = ByteBuffer.wrap(batch); bytes.hasRemaining(); ) {
        file.write(bytes);
      }
      spilledEnds.add(file.position());
    } catch (IOException e) {
      throw new BadInputException(
          "the table does not fit in memory, and "
              + System.getProperty("java.io.tmpdir")
              + " cannot hold it ("
              + e.getMessage()
              + "); free some space, or name another directory with JAVA_OPTS=-Djava.io.tmpdir=DIR",
          e);
    }
  }

  int size() {
    return kept.size() + spilledEnds.size();
  }

  /** The bytes of heap that this store occupies. */
  long memory() {
    return keptBytes;
  }

  /** Thread-safe once all batches are added. */
  byte[] get(int index) {
    if (index < kept.size()) {
      return kept.get(index);
    }
    int spilled = index - kept.size();
    long start = spilled == 0 ? 0 : spilledEnds.get(spilled - 1);
    ByteBuffer bytes = ByteBuffer.allocate((int) (spilledEnds.get(spilled) - start));
    try {
      while (bytes.hasRemaining()) {
        if (Objects.requireNonNull(file).read(bytes, start + bytes.position()) < 0) {
          throw new IOException("the temporary file was cut short");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.array();
  }

  @Override
  public void close() {
    kept.clear();
    MEMORY_LEFT.addAndGet(keptBytes);
    keptBytes = 0;
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
