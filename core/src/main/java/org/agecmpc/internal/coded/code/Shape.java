package org.agecmpc.internal.coded.code;

/** Inputs in s row blocks and t column blocks, against z colluding workers. */
public record Shape(int s, int t, int z) {
  /**
   * Returns a count that no table here goes below: the products of data alone have st² distinct
   * sums, and each mask adds another. It saturates, so that absurd shapes cannot overflow.
   */
  public long leastWorkers() {
    return (long) ((double) s * t * t + 2.0 * z);
  }

  @Override
  public String toString() {
    return "s = " + s + ", t = " + t + ", z = " + z;
  }
}
