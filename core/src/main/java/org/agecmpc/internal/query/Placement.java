package org.agecmpc.internal.query;

import java.math.BigInteger;

/** The pass that says who works on the rows. */
public enum Placement {
  /** The paper's coded product, on any scheme. Each worker holds a fraction of each table. */
  CODED,
  /** Each owner of rows sums its own, and the workers only add those sums up. */
  OWNERS,
  /** 2z + 1 workers, each with a whole share of every row. */
  WHOLE_SHARES;

  public static Placement of(Release query) {
    if (query.isOfStoredTables()) {
      return WHOLE_SHARES;
    }
    if (query.summary() instanceof Summary.MatrixProduct) {
      return query.join().isPresent() ? WHOLE_SHARES : CODED;
    }
    // An owner sums in one prime at a time, where nothing can be compared.
    return query.summary() instanceof Summary.Sums sums
            && !sums.input().all(Relation.Union.class).isEmpty()
            && Ranges.ofRows(sums.summed()).equals(BigInteger.ONE)
        ? OWNERS
        : WHOLE_SHARES;
  }
}
