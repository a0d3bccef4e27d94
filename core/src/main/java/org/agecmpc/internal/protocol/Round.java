package org.agecmpc.internal.protocol;

import java.util.Arrays;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.code.DegreeTable;
import org.jspecify.annotations.Nullable;

/**
 * The workers that take part in one attempt at the exchanges, for one prime. Decoding weights
 * depend on all the members, so if one fails, the others start a new round with fresh masks.
 * Thread-safe.
 */
public final class Round {
  private final Prime prime;
  private final int[] members;
  private int @Nullable [][] weights;

  /** Starts a round of at least N workers, given in ascending order. */
  public Round(Prime prime, int[] members) {
    this.prime = prime;
    this.members = members.clone();
    Code code = prime.plan().code();
    boolean valid = members.length >= code.table().workers();
    for (int i = 0; i < members.length; i++) {
      valid &= members[i] > (i == 0 ? -1 : members[i - 1]) && members[i] < code.workers();
    }
    if (!valid) {
      throw new RefusedException(
          "a round needs at least " + code.table().workers() + " different workers of the plan");
    }
  }

  public int[] members() {
    return members.clone();
  }

  /** Who gets the workers' pieces: all members, but of a reshared output only t²+z and spares. */
  public int[] receivers(Sharing sharing) {
    Plan plan = prime.plan();
    int wanted = sharing.isOutput() ? plan.answersNeeded() + plan.code().spares() : members.length;
    return Arrays.copyOf(members, Math.min(members.length, wanted));
  }

  int size() {
    return members.length;
  }

  /** A worker's position among the members, or a negative number. */
  int positionOf(int worker) {
    return Arrays.binarySearch(members, worker);
  }

  /** The paper's rₙ^(i,l), at [i·t + l][n's position]: block (i, l) of a product is Σₙ rₙ·H(αₙ). */
  synchronized int[][] weights() {
    if (weights == null) {
      DegreeTable table = prime.plan().code().table();
      weights = prime.points().decoder(members, table.sums(), Layout.wanted(table)).weights();
    }
    return weights;
  }
}
