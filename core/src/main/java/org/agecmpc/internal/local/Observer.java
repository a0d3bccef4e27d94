package org.agecmpc.internal.local;

import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.field.Block;

/** Watches a run. It is called from several threads. */
public interface Observer extends Tap {
  Observer NONE = new Observer() {};

  /** Sees a source's piece as a worker reads it, be it sent or seeded. The block is reused. */
  default void uploaded(
      int input, int worker, Sharing sharing, Prime prime, int firstRow, Block piece) {}

  /** Sees what a worker is about to multiply. The blocks are reused. */
  default void operands(
      int worker, Step step, Prime prime, int firstRow, Block left, Block right) {}
}
