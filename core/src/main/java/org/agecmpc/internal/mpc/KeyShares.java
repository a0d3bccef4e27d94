package org.agecmpc.internal.mpc;

/** One worker's shares of an input's key hashes, as {@link KeySharing} made them. */
public interface KeyShares {
  /** Writes 16 bytes for each of some rows. */
  void read(int firstRow, int rows, byte[] into);
}
