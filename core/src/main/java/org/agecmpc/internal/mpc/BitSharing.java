package org.agecmpc.internal.mpc;

import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.party.Committee;

/**
 * How bits are shared. A share of a {@linkplain BitPlanes plane} is a few planes, or lanes, and XOR
 * works lane by lane.
 */
sealed interface BitSharing permits ReplicatedBits, ShamirBits {
  static BitSharing of(Committee committee) {
    return committee.z() == 1 ? new ReplicatedBits(committee) : new ShamirBits(committee);
  }

  /** One plane of a share that holds several, one after another. */
  static int[][] plane(int[][] shares, int number, int words) {
    int[][] plane = new int[shares.length][];
    Arrays.setAll(
        plane, lane -> Arrays.copyOfRange(shares[lane], number * words, (number + 1) * words));
    return plane;
  }

  int lanes();

  int[][] not(int[][] share);

  /** This worker's term of a plane, which is the XOR of all workers' terms. */
  int[] term(int[][] share);

  /** Adds this worker's term of a AND b. */
  void addProduct(int[][] a, int[][] b, int[] term);

  /** From all workers' terms to shares. */
  int[][] share(int[] terms);

  /** Shares of each holder's own words. What other workers pass is not read. */
  List<int[][]> shareEach(int[] holders, int size, int[] own);

  /**
   * Terms of residues that are 0 or 1: all rows of the first plane, then of the second, and so on.
   */
  HeldTerms toTerms(List<int[][]> planes, int rows, Basis basis, int[] holders);
}
