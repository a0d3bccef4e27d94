package org.agecmpc.internal.field;

/** The default collector gives a large array whole regions of the heap, and does not move it. */
public final class HeapRegions {
  private HeapRegions() {}

  /** At least the size of a region, which is about 1/2048 of the heap. */
  public static long bytes(long heap) {
    return Math.min(32 << 20, Math.max(1 << 20, Long.highestOneBit(heap / 1024)));
  }
}
