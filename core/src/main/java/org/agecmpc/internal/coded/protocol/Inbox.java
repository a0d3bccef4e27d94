package org.agecmpc.internal.coded.protocol;

import java.util.BitSet;
import java.util.Objects;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/**
 * One worker's running sum of the pieces for some share rows. It takes one piece from each
 * contributor and gives up only the complete sum, since a partial one would leak. Reusable.
 */
public final class Inbox {
  private final Block sum = new Block();

  /** Sources first, by input; then the members of the round, by position. */
  private final BitSet missing = new BitSet();

  private @Nullable Round round;
  private @Nullable Field field;
  private int inputs;
  private int rows;
  private int columns;
  private boolean empty;

  /**
   * Starts a sum.
   *
   * @param members needed only if the sharing is reshared
   */
  public Inbox open(Prime prime, Sharing sharing, @Nullable Round members, int shareRows) {
    field = prime.field();
    round = members;
    inputs = prime.plan().inputs().size();
    rows = shareRows;
    columns = sharing.coding().shareColumns();
    empty = true;
    missing.clear();
    for (int input : sharing.sources()) {
      missing.set(input);
    }
    if (sharing.isReshared() && !sharing.additive) {
      missing.set(inputs, inputs + Objects.requireNonNull(members).size());
    }
    return this;
  }

  /** Adds a source's piece. The piece's cells are undefined afterwards. */
  public void addFromSource(int input, Block piece) {
    add(input < inputs ? input : -1, piece);
  }

  /** Adds a worker's piece. The piece's cells are undefined afterwards. */
  public void addFromWorker(int worker, Block piece) {
    int position = round == null ? -1 : round.positionOf(worker);
    add(position < 0 ? -1 : inputs + position, piece);
  }

  private void add(int slot, Block piece) {
    if (slot < 0 || !missing.get(slot) || piece.rows() != rows || piece.columns() != columns) {
      throw new RefusedException("a piece came twice, from a stranger or in the wrong shape");
    }
    missing.clear(slot);
    addPublic(piece);
  }

  /** Adds what the worker has evaluated itself. The piece's cells are undefined afterwards. */
  void addPublic(Block piece) {
    if (empty) {
      sum.takeOver(piece);
      empty = false;
    } else {
      Arithmetic.addScaled(
          Objects.requireNonNull(field), 1, piece.cells(), 0, sum.cells(), 0, sum.size());
    }
  }

  public boolean isComplete() {
    return missing.isEmpty();
  }

  Block sum() {
    if (!isComplete()) {
      throw new IllegalStateException("a partial sum is never used or released");
    }
    if (empty) {
      sum.resize(rows, columns).clear();
    }
    return sum;
  }
}
