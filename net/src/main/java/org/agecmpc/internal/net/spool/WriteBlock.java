package org.agecmpc.internal.net.spool;

import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Semaphore;

/**
 * The bytes that an upload gathers for one write, with room for a page more. Whole and aligned
 * blocks cost the system least. Only the garbage collector could free one, so a few serve again.
 */
final class WriteBlock {
  private static final int SMALL = 256 << 10;
  private static final int LARGE = 1 << 20;
  private static final int KEPT = 16;
  private static final Queue<WriteBlock> SPARE_SMALL = new ArrayBlockingQueue<>(KEPT);
  private static final Queue<WriteBlock> SPARE_LARGE = new ArrayBlockingQueue<>(KEPT);

  /** They lie outside the heap, but share its limit. */
  private static final Semaphore LARGE_LEFT =
      new Semaphore((int) Math.min(KEPT, Runtime.getRuntime().maxMemory() / 32 / LARGE));

  final int size;
  final ByteBuffer bytes;

  private WriteBlock(int size) {
    this.size = size;
    this.bytes = Uncached.allocate(size + Pages.STRIDE);
  }

  /** An empty block, which is large for a large part while few are. */
  static WriteBlock take(long partBytes) {
    if (partBytes >= 4L * LARGE) {
      WriteBlock spare = SPARE_LARGE.poll();
      if (spare != null) {
        return spare;
      }
      if (LARGE_LEFT.tryAcquire()) {
        return new WriteBlock(LARGE);
      }
    }
    return Objects.requireNonNullElseGet(SPARE_SMALL.poll(), () -> new WriteBlock(SMALL));
  }

  void giveBack() {
    bytes.clear();
    (size == LARGE ? SPARE_LARGE : SPARE_SMALL).offer(this);
  }
}
