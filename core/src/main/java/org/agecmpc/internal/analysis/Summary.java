package org.agecmpc.internal.analysis;

import java.math.BigInteger;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.Shares;

/**
 * Sums over the used rows, and the counts that decide what is released of them. Both add up over
 * any parts of the rows, so workers and owners form them by the same code.
 *
 * @param <R> what the master makes of the sums
 */
interface Summary<R> {
  /** A summary of the rows so far. */
  interface Tally {
    void add(JointRows.Chunk chunk);

    /** A column. No count grows by more than 1 with a row. */
    Shares counts();

    /** A column of integers, each in units of its last decimal. */
    Shares sums();
  }

  int counts();

  int sums();

  /** The most that one row adds to a sum's absolute value. */
  BigInteger rowBound();

  /** The most columns that a chunk grows to. */
  int width();

  /** A worker's heap for the sums, of which releasing them holds several copies at once. */
  default long memory(int primes) {
    return 7L * Integer.BYTES * primes * sums();
  }

  Tally start(Basis basis, UnaryOperator<Shares> reshare);

  void release(Shamir shamir, MinimumCount gate, Shares counts, Shares sums);

  R receive(ShamirMaster master);
}
