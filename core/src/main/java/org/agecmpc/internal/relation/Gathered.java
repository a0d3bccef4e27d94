package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.Arrays;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.table.Schema;

/**
 * Some rows of a table without a mask, by numbers that all workers know. {@link Residues#NO_ROW}
 * gives zeros. Neighbours should be close in the input, which is read a window at a time.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Gathered(Evaluator evaluator, SharedTable input, int[] wanted) implements SharedTable {
  @Override
  public Schema schema() {
    return input.schema();
  }

  @Override
  public long rows() {
    return wanted.length;
  }

  @Override
  public SharedKey key(int attribute) {
    return input.key(attribute).rows(evaluator, wanted);
  }

  @Override
  public Batch read(Basis basis, long first, int count) {
    int[] some = Arrays.copyOfRange(wanted, (int) first, (int) first + count);
    int window = Math.max(count, input.batchRows(basis));
    Residues cells = null;
    for (int from = least(some, 0);
        from < Integer.MAX_VALUE && schema().width() > 0;
        from = least(some, from + window)) {
      int[] places = new int[count];
      int length = 0;
      for (int at = 0; at < count; at++) {
        places[at] =
            some[at] >= from && some[at] - from < window ? some[at] - from : Residues.NO_ROW;
        length = Math.max(length, places[at] + 1);
      }
      Residues part = input.read(basis, from, length).unmasked().rows(places);
      cells = cells == null ? part : cells.plus(part);
    }
    return Batch.of(
        schema(),
        cells == null ? Residues.filled(basis, count, schema().width(), BigInteger.ZERO) : cells);
  }

  private static int least(int[] rows, int from) {
    int least = Integer.MAX_VALUE;
    for (int row : rows) {
      least = row >= from ? Math.min(least, row) : least;
    }
    return least;
  }
}
