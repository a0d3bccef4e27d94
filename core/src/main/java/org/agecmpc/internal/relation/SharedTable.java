package org.agecmpc.internal.relation;

import java.util.function.Consumer;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.table.Schema;

/**
 * One worker's view of a table in one round. Reading it may take traffic, so all workers must read
 * the same rows at once.
 */
public interface SharedTable {
  Schema schema();

  /** The number of rows, whether they count or not. It is public. */
  long rows();

  /** Some rows, in some first primes. */
  Batch read(Basis basis, long first, int count);

  /** Passes over all rows, and tells the progress. */
  default void forEach(Evaluator evaluator, Basis basis, int batchRows, Consumer<Batch> action) {
    for (long first = 0; first < rows(); first += batchRows) {
      int count = (int) Math.min(batchRows, rows() - first);
      action.accept(read(basis, first, count));
      evaluator.progress((double) (first + count) / (double) rows());
    }
  }

  /** The key of an attribute. */
  default SharedKey key(int attribute) {
    throw new IllegalStateException("this table has no keys");
  }

  /** The rows to read at a time. */
  default int batchRows(Basis basis) {
    return batchRows(schema().width(), basis);
  }

  /** The same for so many columns: about 8 MB, since more would save few trips. */
  static int batchRows(int width, Basis basis) {
    return Math.max(64, Math.min(1 << 17, (1 << 21) / (width + 1) / basis.primes()));
  }
}
