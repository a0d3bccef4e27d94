package org.agecmpc.internal.table.plain;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.field.HeapRegions;
import org.jspecify.annotations.Nullable;

/**
 * Numbered runs of bytes, kept in memory up to a quarter of the heap across all stores and beyond
 * that in an owner-only temporary file, which is unlinked as soon as the system allows.
 */
final class BatchStore implements AutoCloseable {
  private static final AtomicLong MEMORY_LEFT =
      new AtomicLong(Runtime.getRuntime().maxMemory() / 4);

  private static final long REGION_BYTES = HeapRegions.bytes(Runtime.getRuntime().maxMemory());
  private static final int ARRAY_HEADER_BYTES = 64;

  /** Enough that little of a slab's last region stays empty. */
  private static final int BATCHES_IN_A_SLAB = 16;

  private final List<ByteBuffer> kept = new ArrayList<>();
  private final List<Long> spilledEnds = new ArrayList<>();
  private ByteBuffer slab = ByteBuffer.allocate(0);
  private long keptBytes;
  private @Nullable FileChannel file;

  void add(byte[] batch) {
    add(ByteBuffer.wrap(batch));
  }

  /** Copies what remains of a buffer. */
  void add(ByteBuffer batch) {
    if (file == null && makeRoom(batch.remaining())) {
      kept.add(slab.slice(slab.position(), batch.remaining()));
      slab.put(batch);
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
      while (batch.hasRemaining()) {
        file.write(batch);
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

  /** Batches lie together in slabs, which double until they fill whole regions. */
  private boolean makeRoom(int bytes) {
    if (slab.remaining() >= bytes) {
      return true;
    }
    long left = MEMORY_LEFT.get();
    if (left < bytes) {
      return false;
    }
    long regions = Math.max(REGION_BYTES, Long.highestOneBit((long) BATCHES_IN_A_SLAB * bytes));
    long wanted = Math.min(Math.min(keptBytes, left), regions - ARRAY_HEADER_BYTES);
    int size = Math.toIntExact(Math.max(1, wanted / bytes) * bytes);
    slab = ByteBuffer.allocate(size);
    MEMORY_LEFT.addAndGet(-size);
    keptBytes += size;
    return true;
  }

  int size() {
    return kept.size() + spilledEnds.size();
  }

  /** Feeds all batches to a digest, with their lengths. */
  void digestInto(MessageDigest digest) {
    digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(size()).flip());
    for (int index = 0; index < size(); index++) {
      ByteBuffer batch = get(index);
      digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(batch.remaining()).flip());
      digest.update(batch);
    }
  }

  /** The bytes of heap that this store occupies. */
  long memory() {
    return keptBytes;
  }

  /** A view of one batch, which must not be written. Thread-safe once all are added. */
  ByteBuffer get(int index) {
    if (index < kept.size()) {
      return kept.get(index).duplicate();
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
    return bytes.flip();
  }

  @Override
  public void close() {
    kept.clear();
    slab = ByteBuffer.allocate(0);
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
