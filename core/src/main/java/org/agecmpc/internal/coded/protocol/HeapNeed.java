package org.agecmpc.internal.coded.protocol;

import org.agecmpc.internal.field.Arithmetic;

/** The heap that the parties of a plan need between machines. */
public final class HeapNeed {

  /** What a worker lends to its jobs. The rest is for the carrier and the collector. */
  public static final double LENT_SHARE = 0.6;

  /** Small chunks stay in the cache, but the kernel wants many rows of a wide share at once. */
  private static final int CACHED_CELLS = 1 << 16;

  /** A chunk for two levels of Strassen's method, with room for checksums beside it. */
  private static final int MOST_CELLS = Arithmetic.STRASSEN_SIZE * (Arithmetic.STRASSEN_SIZE + 4);

  private static final int WANTED_ROWS = 512;

  private HeapNeed() {}

  /** A bound on the bytes that a party needs to handle one chunk for all workers. */
  public static long ofChunk(Plan plan) {
    long most = 0;
    for (Sharing sharing : plan.sharings()) {
      Coding coding = sharing.coding();
      long blocks = coding.terms() + 4L * plan.code().workers();
      most =
          Math.max(most, blocks * plan.chunkRows(sharing) * coding.shareColumns() * Integer.BYTES);
    }
    return most;
  }

  /**
   * The bytes that a worker with this heap needs for its products and a round.
   *
   * @param primes for how many it keeps the products at once
   */
  public static long ofWorker(Plan plan, long heap, int primes) {
    long cells = 0;
    long products = 0;
    for (Step step : plan.steps()) {
      cells = Math.max(cells, (long) rowsAtOnce(step, heap) * step.width());
      products += step.result().shareCells() * Integer.BYTES;
    }
    // Two operands, a piece, its bytes, and the kernel's own copies.
    return 6 * cells * Integer.BYTES + ofChunk(plan) + products * primes;
  }

  /** Whether a worker with this heap takes the plan. */
  public static boolean fits(Plan plan, long heap) {
    return ofWorker(plan, heap, 1) <= (long) (heap * LENT_SHARE);
  }

  /** A heap, in MiB, in which a worker takes the plan. A JVM keeps up to a tenth for itself. */
  public static long mebibytesFor(Plan plan) {
    long heap = 1 << 20;
    while (!fits(plan, heap)) {
      heap = (long) (ofWorker(plan, heap, 1) / LENT_SHARE) + (1 << 20);
    }
    return (long) (heap * 1.1) / (1 << 20) + 1;
  }

  /** The share rows that a worker with this heap multiplies at a time. */
  public static int rowsAtOnce(Step step, long heap) {
    int width = step.width();
    int wanted = width < Arithmetic.STRASSEN_SIZE ? WANTED_ROWS : Arithmetic.STRASSEN_SIZE;
    long rows =
        Math.min(Math.max(wanted, CACHED_CELLS / width), Math.min(MOST_CELLS, heap / 512) / width);
    // A power of two cuts no band of the wider share.
    return (int) Math.max(1, Math.min(Long.highestOneBit(rows), step.left().coding().shareRows()));
  }
}
