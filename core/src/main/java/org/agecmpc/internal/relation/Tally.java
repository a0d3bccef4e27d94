package org.agecmpc.internal.relation;

import org.agecmpc.internal.mpc.Residues;

/**
 * Sums over the rows that count, and the counts that decide what is released of them. Both add up
 * over any parts of the rows, so workers and owners form them by the same code.
 */
public interface Tally {
  void add(Batch batch);

  /** A column. No count grows by more than 1 with a row. */
  Residues counts();

  /** A column of integers, each in units of its last decimal. */
  Residues sums();
}
