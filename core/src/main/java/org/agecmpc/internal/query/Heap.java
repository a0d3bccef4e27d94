package org.agecmpc.internal.query;

import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.fit.FitCost;
import org.agecmpc.internal.matrix.Expenses;
import org.agecmpc.internal.model.Logistic;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.ColumnRun;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.Tagger;

/** The pass for memory: the heap that one worker takes for a tree on whole shares. */
public final class Heap {
  /** A batch of AES's state, and the messages in hand. */
  private static final long JOIN_BYTES = 32L << 20;

  private static final long JOIN_BYTES_PER_Z = 8L << 20;

  /** Releasing the sums holds so many copies of them at once. */
  private static final int COPIES_OF_SUMS = 7;

  private static final int COPIES_OF_A_BATCH = 8;

  /** The batches of a few steps that are under way at once. */
  private static final long BATCHES_BYTES = 48L << 20;

  private Heap() {}

  /** With no room, what it needs. With some, a fit takes up to that much, to need fewer trips. */
  public static long of(Release query, Code code, Basis basis, long room) {
    int primes = basis.primes();
    Summary summary = query.summary();
    long rows = Bounds.mostRows(summary.input());
    long join = ofJoin(query, basis) + new KeyedSteps(summary).heap(basis);
    if (summary instanceof Summary.Tabulation table) {
      return join + Math.min(BATCHES_BYTES, rows << 12) + new Tabulator(table).heap(basis);
    }
    if (summary instanceof Summary.Stepwise steps) {
      return join + new Expenses(steps.program(), basis).heap(room - join);
    }
    if (summary instanceof Summary.Survival curves) {
      return join + Math.min(BATCHES_BYTES, rows << 12) + curves.round().heap(basis);
    }
    if (summary instanceof Summary.MatrixProduct product) {
      return join + Footprint.of(Plan.ofHeldShares(product.circuit(), code)).workerMemory();
    }
    if (summary instanceof Summary.CohortFit fit) {
      return join + Math.min(BATCHES_BYTES, rows << 12) + new FitCost(fit.plan(), basis).heap();
    }
    if (summary instanceof Summary.ModelFit fit) {
      return join + Logistic.memory(fit.model(), basis, rows, room - join);
    }
    Summary.Sums sums = (Summary.Sums) summary;
    long batch =
        Placement.of(query) == Placement.OWNERS
            ? 0
            : Math.min(rows, Tallies.batchRows(sums, basis)) * Tallies.width(sums);
    return join
        + ((long) COPIES_OF_SUMS * sums.sums() + COPIES_OF_A_BATCH * batch)
            * primes
            * Integer.BYTES;
  }

  static long ofJoin(Release query, Basis basis) {
    return query
        .join()
        .filter(join -> !query.isOfStoredTables())
        .map(join -> ofJoin(join, basis, Bounds.mostRows(join)))
        .orElse(0L);
  }

  /** Of a join alone, in which so many rows match. */
  public static long ofJoin(Relation.Join join, Basis basis, long matched) {
    long leading = Bounds.mostRows(join.inputs().get(join.rules().repeating().orElse(0)));
    long longest = Bounds.rowLimit(join);
    long runCells = 0;
    long spilled = 0;
    for (Relation.Scan scan : join.inputs()) {
      int rows = scan.upload().rows();
      spilled += Spill.heapBytes(basis.primes(), matched, scan.schema().width());
      // Runs only narrow as more rows match, and never pass their limit.
      for (ColumnRun run : ColumnRun.of(scan.schema().width(), rows, ColumnRun.MAX_CELLS)) {
        long cells = (rows + (join.rules().secretOrder() ? matched : 0)) * run.width();
        runCells = Math.max(runCells, Math.min(cells, ColumnRun.MAX_CELLS));
      }
    }
    long positions = (join.inputs().size() + 3L) * leading * Integer.BYTES;
    long tags = ((leading + longest) * Tagger.INTS + 2 * longest) * Integer.BYTES;
    return JOIN_BYTES
        + basis.z() * JOIN_BYTES_PER_Z
        + spilled
        + positions
        + Math.max(tags, runCells * Integer.BYTES);
  }
}
