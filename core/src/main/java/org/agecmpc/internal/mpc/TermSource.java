package org.agecmpc.internal.mpc;

/** Gives a worker's own terms, one span at a time. */
interface TermSource {
  /** Writes some of them to the start of each lane. */
  void read(int first, int count, int[][] into);

  /** Terms that are all there already. Lanes beyond theirs stay as they are. */
  static TermSource of(int[]... terms) {
    return (first, count, into) -> {
      for (int lane = 0; lane < terms.length; lane++) {
        System.arraycopy(terms[lane], first, into[lane], 0, count);
      }
    };
  }
}
