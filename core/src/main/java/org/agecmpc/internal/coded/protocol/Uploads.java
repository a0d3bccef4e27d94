package org.agecmpc.internal.coded.protocol;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.agecmpc.internal.field.Block;

/** What the sources gave one worker, wherever its carrier keeps that, and room to multiply it. */
public interface Uploads {
  /** The buffers of one product at a time. */
  final class Workspace {
    final Inbox left = new Inbox();
    final Inbox right = new Inbox();
    final Block piece = new Block();
  }

  /** Fills a block, which has the shape of some rows of a share, with one source's piece. */
  void read(int input, Prime prime, Sharing sharing, int firstRow, Block into);

  /** Writes this worker's share of some rows' hashes of join keys. */
  default void readKeys(int input, int firstRow, int rows, byte[] into) {
    throw new IllegalStateException("these uploads hold no keys");
  }

  /** The share rows to multiply at a time. */
  int chunkRows(Step step);

  /** Runs one chunk of a product, and returns when it is done. */
  void compute(Consumer<Workspace> chunk);

  /** Shows a tracer the operands of a chunk. */
  default void trace(Step step, Prime prime, int firstRow, Block left, Block right) {}

  /** The heap that a protocol on whole shares may use, if it can use more than it needs. */
  default long room() {
    return 0;
  }

  /** Where a protocol may keep shares that do not fit in memory. */
  default Path scratchDirectory() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }
}
