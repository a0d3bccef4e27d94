package org.agecmpc.internal.net.spool;

/**
 * Decides, from how long one file's writes take, whether they should pass the page cache by.
 *
 * <p>The cache is usually the quicker way, and spares reading the shares back from the disk. But a
 * virtual machine that hands its free memory to the host can take longer to get a page again than a
 * fast disk takes to write and read it. So the cache is left only if it is slower than a gigabyte a
 * second, and only while the disk is faster. Any one write may also have waited for a core.
 */
final class CachePolicy {
  /** The cache is slow once its slow writes lead the quick ones by this many. */
  static final int CACHE_TRIALS = 4;

  /** The disk is slow once so many of its writes in a row are. A very slow one counts as more. */
  static final int DISK_TRIALS = 32;

  private static final int NANOS_PER_BYTE_OF_A_VERY_SLOW_WRITE = 6;
  private static final int WEIGHT_OF_A_VERY_SLOW_WRITE = 4;

  private boolean bypassing;
  private boolean settled;
  private int slowWrites;

  boolean bypasses() {
    return bypassing;
  }

  /** Counts a write that went the way that {@link #bypasses} gave. */
  void took(int bytes, long nanos) {
    if (nanos < bytes) {
      slowWrites = bypassing ? 0 : Math.max(0, slowWrites - 1);
    } else if (bypassing) {
      boolean verySlow = nanos / bytes >= NANOS_PER_BYTE_OF_A_VERY_SLOW_WRITE;
      slowWrites += verySlow ? WEIGHT_OF_A_VERY_SLOW_WRITE : 1;
      if (slowWrites >= DISK_TRIALS) {
        stayInCache();
      }
    } else if (!settled && ++slowWrites == CACHE_TRIALS) {
      bypassing = true;
      slowWrites = 0;
    }
  }

  /** Rules the other way out for the rest of the file. */
  void stayInCache() {
    bypassing = false;
    settled = true;
  }
}
