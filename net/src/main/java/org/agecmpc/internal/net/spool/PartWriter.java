package org.agecmpc.internal.net.spool;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.zip.CRC32C;
import org.agecmpc.BadInputException;

/** Writes a part's residues, which may arrive in pieces of any size, as {@link Pages}. */
public final class PartWriter implements AutoCloseable {
  /** The disk gets this much at a time while more arrives, so that little is left at the end. */
  private static final long SYNC_BYTES = 16 << 20;

  private final Pages pages;
  private final FileChannel channel;
  private CRC32C crc;
  private long written;
  private long writtenAtSync;
  private CompletableFuture<?> syncing = CompletableFuture.completedFuture(true);

  PartWriter(Pages pages) throws IOException {
    this.pages = pages;
    this.channel = JobDirectory.create(pages.file());
    this.crc = pages.checksum(0);
  }

  public void write(ByteString residues) throws IOException {
    if (residues.size() > pages.bytes() - written) {
      throw new BadInputException("a part is longer than its header says");
    }
    ByteBuffer buffer = Pages.BUFFER.get().clear();
    for (int done = 0; done < residues.size(); ) {
      if (buffer.remaining() < Pages.STRIDE) {
        flush(buffer);
      }
      int count = (int) Math.min(residues.size() - done, Pages.SIZE - written % Pages.SIZE);
      residues.substring(done, done + count).copyTo(buffer);
      crc.update(buffer.slice(buffer.position() - count, count));
      done += count;
      written += count;
      if (written % Pages.SIZE == 0 || written == pages.bytes()) {
        buffer.putInt((int) crc.getValue());
        crc = pages.checksum(written / Pages.SIZE);
      }
    }
    flush(buffer);
    if (written - writtenAtSync >= SYNC_BYTES && syncing.isDone()) {
      awaitSync();
      writtenAtSync = written;
      syncing = CompletableFuture.runAsync(this::sync, PartWriter::startDaemon);
    }
  }

  private static void startDaemon(Runnable task) {
    Thread thread = new Thread(task, "cmpc-sync");
    thread.setDaemon(true);
    thread.start();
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

  private void flush(ByteBuffer buffer) throws IOException {
    for (buffer.flip(); buffer.hasRemaining(); ) {
      channel.write(buffer);
    }
    buffer.clear();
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
    channel.close();
  }
}
