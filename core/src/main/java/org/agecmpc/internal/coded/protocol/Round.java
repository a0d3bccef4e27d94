package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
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
  private int @Nullable [] constantWeights;

  /** Starts a round of at least N workers, given in ascending order. */
  Round(Prime prime, int[] members) {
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

  /** A member's factor in reading the constant term off a polynomial of degree z. */
  synchronized int constantWeight(int worker) {
    if (constantWeights == null) {
      int[] exponents = prime.plan().layout().answerExponents();
      constantWeights = prime.points().decoder(members, exponents, new int[1]).weights()[0];
    }
    return constantWeights[positionOf(worker)];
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
