package org.agecmpc.internal.coded.protocol;

import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.field.Parallel;

/** Which stream of a seed serves what. No two purposes meet, so no value is used twice. */
public final class Streams {
  /** A worker's share of the hashes of the join keys. */
  public static final long JOIN_KEYS = -1;

  /** The slot of a source's noise for a check of keys. Those below are its masks. */
  static final int NOISE = 0xffff;

  private static final int CELLS_PER_TASK = 1 << 17;

  private Streams() {}

  /**
   * Fills a block, in the shape of some share rows, with the piece that a worker's seed stands for.
   */
  public static void expand(
      KeyStream seed, Prime prime, Sharing sharing, int firstRow, Block into) {
    read(seed, prime, sharing, 0, (long) firstRow * into.columns(), into.cells(), into.size());
  }

  static void read(
      KeyStream seed,
      Prime prime,
      Sharing sharing,
      int slot,
      long position,
      int[] out,
      int length) {
    long stream = (long) prime.index() << 40 | (long) sharing.id() << 16 | slot;
    Parallel.forRanges(
        length,
        CELLS_PER_TASK,
        (at, count) -> seed.residues(prime.field(), stream, position + at, out, at, count));
  }
}
