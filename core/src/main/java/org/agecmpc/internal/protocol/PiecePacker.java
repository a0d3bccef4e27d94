package org.agecmpc.internal.protocol;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Parallel;

/**
 * Turns a source's share rows into each worker's bytes. A slab of rows goes all the way while it is
 * in the processor's cache. Masks are addressed by position, so the cut changes no byte.
 */
public final class PiecePacker {
  private record Workspace(Polynomial polynomial, Block piece) {}

  private final Source source;
  private final Queue<Workspace> idle = new ConcurrentLinkedQueue<>();

  public PiecePacker(Source source) {
    this.source = source;
  }

  /** Writes the piece of workers[k], and no other, to the start of into[k]. */
  public void pack(
      Prime prime, Sharing sharing, int firstRow, int rows, int[] workers, byte[][] into) {
    int rowBytes = sharing.coding().shareColumns() * Block.BYTES_PER_RESIDUE;
    Parallel.forRanges(
        rows,
        sharing.coding().rowsFor(Encoder.SLAB_CELLS),
        (first, count) -> {
          Workspace space =
              Objects.requireNonNullElseGet(
                  idle.poll(), () -> new Workspace(new Polynomial(), new Block()));
          source.share(prime, sharing, firstRow + first, count, space.polynomial);
          for (int k = 0; k < workers.length; k++) {
            space.polynomial.evaluate(workers[k], space.piece).pack(into[k], first * rowBytes);
          }
          idle.add(space);
        });
  }
}
