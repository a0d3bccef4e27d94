package org.agecmpc.internal.net.spool;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.agecmpc.internal.field.Daemons;
import org.jspecify.annotations.Nullable;

/** A new file that is written from start to end, and reaches the disk while it grows. */
final class PartFile implements Closeable {
  /** The disk gets this much at a time while more arrives, so that little is left at the end. */
  private static final long SYNC_BYTES = 16 << 20;

  private final Path path;
  private final CachePolicy policy;
  private final FileChannel cached;
  private @Nullable FileChannel uncached;
  private long length;
  private long uncachedBytes;
  private long unsynced;
  private CompletableFuture<?> syncing = CompletableFuture.completedFuture(true);

  PartFile(Path path, CachePolicy policy) throws IOException {
    this.path = path;
    this.policy = policy;
    this.cached = JobDirectory.create(path);
  }

  /** Appends bytes whose address and length are aligned, as those of all before them were. */
  void append(ByteBuffer block) throws IOException {
    long start = System.nanoTime();
    if (!policy.bypasses() || !appendUncached(block.slice())) {
      appendCached(block.slice());
    }
    policy.took(block.remaining(), System.nanoTime() - start);
    if (unsynced >= SYNC_BYTES && syncing.isDone()) {
      awaitSync();
      unsynced = 0;
      syncing = CompletableFuture.runAsync(this::sync, task -> Daemons.start("cmpc-sync", task));
    }
  }

  private boolean appendUncached(ByteBuffer block) {
    try {
      if (uncached == null && Uncached.suits(path)) {
        uncached = Uncached.open(path, StandardOpenOption.WRITE);
      }
      if (uncached != null) {
        uncachedBytes += write(uncached, block);
        return true;
      }
    } catch (IOException refused) {
      // If it is the disk that fails, and not this kind of access, the other way reports that.
    }
    policy.stayInCache();
    return false;
  }

  private void appendCached(ByteBuffer bytes) throws IOException {
    unsynced += write(cached, bytes);
  }

  private int write(FileChannel channel, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes, length + bytes.position());
    }
    length += bytes.limit();
    return bytes.limit();
  }

  private void sync() {
    try {
      cached.force(false);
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

  /** Appends the last bytes, and makes all durable, whichever way they went. */
  void finish(ByteBuffer rest) throws IOException {
    appendCached(rest.slice());
    awaitSync();
    cached.force(false);
  }

  /** Whether reads should pass the cache by: most writes did, and the disk stayed quick. */
  boolean isUncached() {
    return policy.bypasses() && 2 * uncachedBytes > length;
  }

  @Override
  public void close() throws IOException {
    try (cached) {
      if (uncached != null) {
        uncached.close();
      }
    }
  }
}
