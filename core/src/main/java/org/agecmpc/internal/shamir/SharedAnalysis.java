package org.agecmpc.internal.shamir;

import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;

/**
 * An analysis on whole shares, as each kind of party sees it. It holds only what is public, and
 * serves any number of rounds and threads.
 *
 * @param <R> what the master finds
 */
public interface SharedAnalysis<R> {
  /** The primes' product must exceed this. */
  BigInteger range();

  /** What each owner shares. */
  List<Declaration> uploads();

  /** The owner's side: what it shares of its table, which is the table itself or a summary. */
  Secret prepare(int input, Secret table);

  /** The column of an owner's table that must be 0 or 1 before any rounding, if it has one. */
  default OptionalInt yesNoColumn(int input) {
    return OptionalInt.empty();
  }

  /**
   * A worker's side of one round.
   *
   * @param shares this worker's share of each upload; after a join, the matched rows, lined up
   * @param joinedRows the number of matched rows, which are all present; empty without a join
   */
  void work(Shamir shamir, List<Secret> shares, OptionalInt joinedRows);

  /** The bytes of heap that {@link #work} needs in so many primes, if they can be many. */
  default long workerMemory(int primes) {
    return 0;
  }

  /** The master's side of one round. */
  R lead(ShamirMaster master, OptionalInt joinedRows);
}
