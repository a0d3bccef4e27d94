package org.agecmpc.internal.coded.code;

import java.util.BitSet;

/**
 * The exponents of F_A and F_B. A table that exists is valid: each wanted exponent is hit by its
 * own s products and by nothing else. Exponents add modulo {@link #cycle}, unless that is 0.
 */
public final class DegreeTable {
  private final int[][] dataA;
  private final int[][] dataB;
  private final int[] maskA;
  private final int[] maskB;
  private final int cycle;
  private final int[] sums;

  /** Takes over the arrays; dataA is indexed [i][j] and dataB [k][l]. */
  public DegreeTable(int[][] dataA, int[][] dataB, int[] maskA, int[] maskB, int cycle) {
    this.dataA = dataA;
    this.dataB = dataB;
    this.maskA = maskA;
    this.maskB = maskB;
    this.cycle = cycle;
    if (maskA.length != maskB.length) {
      throw new IllegalArgumentException("A and B need the same number of masks");
    }
    int[] hits = hits(exponents(dataA, maskA), exponents(dataB, maskB));
    checkWanted(hits);
    BitSet hit = new BitSet(hits.length);
    for (int exponent = 0; exponent < hits.length; exponent++) {
      if (hits[exponent] > 0) {
        hit.set(exponent);
      }
    }
    this.sums = members(hit);
  }

  private DegreeTable(DegreeTable table, int[] sums) {
    this.dataA = table.dataA;
    this.dataB = table.dataB;
    this.maskA = table.maskA;
    this.maskB = table.maskB;
    this.cycle = table.cycle;
    this.sums = sums;
  }

  public int s() {
    return dataB.length;
  }

  public int t() {
    return dataA.length;
  }

  public int z() {
    return maskA.length;
  }

  /** Returns the order q of the points, or 0 for an integer table. */
  public int cycle() {
    return cycle;
  }

  /** Returns the exponent of block (i &lt; t, j &lt; s) of Aᵀ. */
  public int dataA(int i, int j) {
    return dataA[i][j];
  }

  /** Returns the exponent of block (k &lt; s, l &lt; t) of B. */
  public int dataB(int k, int l) {
    return dataB[k][l];
  }

  public int[] maskA() {
    return maskA.clone();
  }

  public int[] maskB() {
    return maskB.clone();
  }

  /** Returns the exponent of H that carries block (i, l) of Y. */
  public int wanted(int i, int l) {
    return fold(dataA[i][0] + dataB[0][l]);
  }

  /**
   * Returns the exponents of H that decoding solves for, in rising order: the distinct sums, and in
   * a table that was filled for spares, the exponents between them too.
   */
  public int[] sums() {
    return sums.clone();
  }

  /** Returns the sums that are not wanted, in rising order. */
  public int[] garbage() {
    BitSet garbage = new BitSet();
    for (int sum : sums) {
      garbage.set(sum);
    }
    for (int i = 0; i < t(); i++) {
      for (int l = 0; l < t(); l++) {
        garbage.clear(wanted(i, l));
      }
    }
    return members(garbage);
  }

  /** Returns N, the number of values of H that determine it. */
  public int workers() {
    return sums.length;
  }

  /** Returns whether the sums are 0..N−1, so that any N distinct points decode. */
  public boolean isDense() {
    return sums[sums.length - 1] == sums.length - 1;
  }

  /** Returns the dense table that treats every unused exponent below the largest as garbage. */
  DegreeTable filled() {
    return new DegreeTable(this, Exponents.upTo(sums[sums.length - 1] + 1));
  }

  public int[][] dataA() {
    return dataA;
  }

  public int[][] dataB() {
    return dataB;
  }

  private int fold(int sum) {
    return cycle == 0 ? sum : sum % cycle;
  }

  private static BitSet exponents(int[][] data, int[] masks) {
    BitSet all = new BitSet();
    for (int[] row : data) {
      for (int exponent : row) {
        all.set(exponent);
      }
    }
    for (int exponent : masks) {
      all.set(exponent);
    }
    if (all.cardinality() != data.length * data[0].length + masks.length) {
      throw new IllegalArgumentException("two blocks of one input share an exponent");
    }
    return all;
  }

  /**
   * Counts the products at each exponent. Two runs of consecutive exponents give a trapezium of
   * counts, which is four entries of the second difference, so long runs cost nothing.
   */
  private int[] hits(BitSet a, BitSet b) {
    int[] hits = new int[a.length() + b.length() + 1];
    int[] edgesB = edges(b);
    int[] edgesA = edges(a);
    for (int m = 0; m < edgesA.length; m++) {
      for (int n = 0; n < edgesB.length; n++) {
        hits[edgesA[m] + edgesB[n]] += (m + n) % 2 == 0 ? 1 : -1;
      }
    }
    for (int pass = 0; pass < 2; pass++) {
      for (int exponent = 1; exponent < hits.length; exponent++) {
        hits[exponent] += hits[exponent - 1];
      }
    }
    for (int exponent = cycle; cycle > 0 && exponent < hits.length; exponent++) {
      hits[exponent % cycle] += hits[exponent];
      hits[exponent] = 0;
    }
    return hits;
  }

  /** Returns where each run starts and, after that, where it has ended. */
  private static int[] edges(BitSet set) {
    BitSet edges = new BitSet();
    int start = set.nextSetBit(0);
    while (start >= 0) {
      int end = set.nextClearBit(start);
      edges.set(start);
      edges.set(end);
      start = set.nextSetBit(end);
    }
    return members(edges);
  }

  private void checkWanted(int[] hits) {
    BitSet seen = new BitSet();
    for (int i = 0; i < t(); i++) {
      for (int l = 0; l < t(); l++) {
        int wanted = wanted(i, l);
        boolean valid = hits[wanted] == s() && !seen.get(wanted);
        for (int j = 0; j < s(); j++) {
          valid &= fold(dataA[i][j] + dataB[j][l]) == wanted;
        }
        if (!valid) {
          throw new IllegalArgumentException(
              "exponent " + wanted + " does not carry exactly block " + i + ", " + l + " of Y");
        }
        seen.set(wanted);
      }
    }
  }

  private static int[] members(BitSet set) {
    int[] members = new int[set.cardinality()];
    int member = -1;
    for (int n = 0; n < members.length; n++) {
      member = set.nextSetBit(member + 1);
      members[n] = member;
    }
    return members;
  }
}
