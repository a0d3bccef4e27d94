package org.agecmpc.internal.coded.protocol;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Parallel;

/**
 * Turns a source's share rows into each worker's bytes. A band of rows goes all the way while it is
 * in the processor's cache.
 */
public final class PiecePacker {
  private record Workspace(Polynomial polynomial, Block piece) {}

  private final Source source;
  private final Queue<Workspace> idle = new ConcurrentLinkedQueue<>();

  public PiecePacker(Source source) {
    this.source = source;
  }

  /**
   * Writes the piece of workers[k], and no other, to the start of into[k]. In a tight plan, the
   * rows start a band of their range.
   */
  public void pack(
      Prime prime, Sharing sharing, int firstRow, int rows, int[] workers, byte[][] into) {
    ShareFormat format = prime.plan().format(sharing);
    Parallel.forRanges(
        rows,
        format.bandRows(),
        (first, count) -> {
          Workspace space =
              Objects.requireNonNullElseGet(
                  idle.poll(), () -> new Workspace(new Polynomial(), new Block()));
          source.share(prime, sharing, firstRow + first, count, space.polynomial);
          int offset = (int) format.size(first).bytes(prime.field());
          for (int k = 0; k < workers.length; k++) {
            Block piece = space.polynomial.evaluate(workers[k], space.piece);
            format.pack(prime.field(), piece, into[k], offset);
          }
          idle.add(space);
        });
  }
}
