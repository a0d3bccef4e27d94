package org.agecmpc.internal.spark;

import org.agecmpc.Split;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.KeyDigest;
import org.agecmpc.internal.table.plain.Secret;

/**
 * What {@link Protocol#prepare} does with a table, which decides whether a part is enough for it.
 */
final class Preparation {
  private Preparation() {}

  /** Whether row r of what is shared needs nothing but row r of the table. */
  static boolean keepsRowsApart(Protocol protocol, int input) {
    boolean summarises =
        protocol.job().needsWholeShares()
            && protocol.job().task() instanceof Task.Stats stats
            && stats.analysis().split() == Split.ROWS
            && stats.analysis().kind() != Analysis.Kind.LOGISTIC;
    return !summarises && !readsAtOnce(protocol, input);
  }

  /** Weights and a logistic target are checked in all rows before any is shared. */
  private static boolean readsAtOnce(Protocol protocol, int input) {
    try {
      protocol.prepare(input, new Probe());
      return false;
    } catch (WasRead e) {
      return true;
    }
  }

  private static final class WasRead extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static final class Probe implements Secret {
    @Override
    public void residues(Field field, int firstRow, int rows, int[] into) {
      throw new WasRead();
    }

    @Override
    public KeyDigest keys() {
      throw new WasRead();
    }
  }
}
