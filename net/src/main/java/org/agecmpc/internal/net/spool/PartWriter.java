package org.agecmpc.internal.net.spool;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.zip.CRC32C;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.field.Daemons;
import org.jspecify.annotations.Nullable;

/** Writes a part's residues, which may arrive in pieces of any size, as {@link Pages}. */
public final class PartWriter implements AutoCloseable {
  /** The disk gets this much at a time while more arrives, so that little is left at the end. */
  private static final long SYNC_BYTES = 16 << 20;

  /** Whole and aligned blocks of this size cost the system's page cache least. */
  private static final int BLOCK_BYTES = 256 << 10;

  /** Direct buffers, which only the garbage collector could free, so a few serve again. */
  private static final Queue<ByteBuffer> SPARE = new ArrayBlockingQueue<>(16);

  private final Pages pages;
  private final FileChannel channel;
  private @Nullable ByteBuffer block;
  private CRC32C crc;
  private long written;
  private long writtenAtSync;
  private CompletableFuture<?> syncing = CompletableFuture.completedFuture(true);

  PartWriter(Pages pages) throws IOException {
    this.pages = pages;
    this.channel = JobDirectory.create(pages.file());
    this.crc = pages.checksum(0);
  }

  /** Takes the next bytes, and keeps no reference to them. */
  public void write(ByteString residues) throws IOException {
    if (residues.size() > pages.bytes() - written) {
      throw new BadInputException("a part is longer than its header says");
    }
    if (block == null) {
      block =
          Objects.requireNonNullElseGet(
              SPARE.poll(), () -> ByteBuffer.allocateDirect(BLOCK_BYTES + Pages.STRIDE));
    }
    ByteBuffer buffer = block;
    for (int done = 0; done < residues.size(); ) {
      int count = (int) Math.min(residues.size() - done, Pages.SIZE - written % Pages.SIZE);
      residues.substring(done, done + count).copyTo(buffer);
      crc.update(buffer.slice(buffer.position() - count, count));
      done += count;
      written += count;
      if (written % Pages.SIZE == 0 || written == pages.bytes()) {
        buffer.putInt((int) crc.getValue());
        crc = pages.checksum(written / Pages.SIZE);
      }
      if (buffer.position() >= BLOCK_BYTES) {
        flush(buffer, BLOCK_BYTES);
      }
    }
    if (written == pages.bytes()) {
      flush(buffer, buffer.position());
    } else if (written - writtenAtSync >= SYNC_BYTES && syncing.isDone()) {
      awaitSync();
      writtenAtSync = written;
      syncing = CompletableFuture.runAsync(this::sync, task -> Daemons.start("cmpc-sync", task));
    }
  }

  private void sync() {
    try {
      channel.force(false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The system reports a failed write once, so the last sync alone could miss it. */
  private void awaitSync() throws IOException {
    try {
      syncing.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof UncheckedIOException failure) {
        throw failure.getCause();
      }
      throw e;
    }
  }

  /** Writes a buffer's first bytes, and moves the rest to its start. */
  private void flush(ByteBuffer buffer, int bytes) throws IOException {
    int end = buffer.position();
    for (buffer.position(0).limit(bytes); buffer.hasRemaining(); ) {
      channel.write(buffer);
    }
    buffer.limit(end).compact();
  }

  /** Makes the complete part durable. */
  public void finish() throws IOException {
    if (written != pages.bytes()) {
      throw new BadInputException("a part is shorter than its header says");
    }
    awaitSync();
    channel.force(false);
  }

  @Override
  public void close() throws IOException {
    if (block != null) {
      SPARE.offer(block.clear());
      block = null;
    }
    channel.close();
  }
}
