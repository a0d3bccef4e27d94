package org.agecmpc.internal.mpc.aes;

import java.util.Arrays;

/** Bit-sliced values. A plane holds one bit of each of many rows, 64 to a word. */
final class Planes {
  /** The longest plane: some dozens of them fit a core's own cache. */
  static final int MAX_WORDS = 512;

  private Planes() {}

  /** The planes of the number whose low bits are the first's, and whose high bits the second's. */
  static long[][] concat(long[][] low, long[][] high) {
    long[][] all = Arrays.copyOf(low, low.length + high.length);
    System.arraycopy(high, 0, all, low.length, high.length);
    return all;
  }

  static void xor(long[] a, long[] b, long[] out, int words) {
    for (int i = 0; i < words; i++) {
      out[i] = a[i] ^ b[i];
    }
  }

  /** Multiplies in the {@link Tower}'s GF(16), with nine ANDs. out may be a or b. */
  static void multiply(long[][] a, long[][] b, long[][] out, int words) {
    for (int i = 0; i < words; i++) {
      long a0 = a[0][i];
      long a1 = a[1][i];
      long a2 = a[2][i];
      long a3 = a[3][i];
      long b0 = b[0][i];
      long b1 = b[1][i];
      long b2 = b[2][i];
      long b3 = b[3][i];
      long low0 = (a0 & b0) ^ (a1 & b1);
      long low1 = (a0 & b0) ^ ((a0 ^ a1) & (b0 ^ b1));
      long high0 = (a2 & b2) ^ (a3 & b3);
      long high1 = (a2 & b2) ^ ((a2 ^ a3) & (b2 ^ b3));
      long even = (a0 ^ a2) & (b0 ^ b2);
      out[0][i] = low0 ^ high1;
      out[1][i] = low1 ^ high1 ^ high0;
      out[2][i] = low0 ^ even ^ ((a1 ^ a3) & (b1 ^ b3));
      out[3][i] = low1 ^ even ^ ((a0 ^ a2 ^ a1 ^ a3) & (b0 ^ b2 ^ b1 ^ b3));
    }
  }

  /** Transposes 64 words of 64 bits, by swapping ever smaller corners. */
  static void transpose(long[] square) {
    long mask = 0xffffffffL;
    for (int size = Long.SIZE / 2; size > 0; size >>= 1, mask ^= mask << size) {
      for (int row = 0; row < Long.SIZE; row = (row + size + 1) & ~size) {
        long difference = (square[row] >>> size ^ square[row + size]) & mask;
        square[row] ^= difference << size;
        square[row + size] ^= difference;
      }
    }
  }
}
