package org.agecmpc.internal.mpc.aes;

/**
 * One byte of AES's state in many rows, as {@link Planes}: this worker's term of it, and the room
 * that {@link SharedInverse} needs.
 */
final class SlicedByte {
  final int words;
  long[][] low;
  long[][] high;
  long[][] spareLow;
  long[][] spareHigh;
  final long[][] small;

  SlicedByte(int words) {
    this.words = words;
    low = new long[4][words];
    high = new long[4][words];
    spareLow = new long[4][words];
    spareHigh = new long[4][words];
    small = new long[4][words];
  }

  long[][] bits() {
    return Planes.concat(low, high);
  }

  long[][] spare() {
    return Planes.concat(spareLow, spareHigh);
  }

  /** Makes what was written to the spare planes the byte. */
  void takeSpare() {
    long[][] oldLow = low;
    long[][] oldHigh = high;
    low = spareLow;
    high = spareHigh;
    spareLow = oldLow;
    spareHigh = oldHigh;
  }
}
