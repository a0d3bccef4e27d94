package org.agecmpc.internal.mpc;

import org.agecmpc.internal.party.Draws;

/**
 * What terms and shares are made of: how they add up, are drawn, travel and lie on a polynomial. A
 * vector has an array, or lane, for each prime or for each bit of a binary field. With this, each
 * step of a protocol is written once for residues and for bits.
 */
sealed interface Alphabet permits Primes, Words {
  int lanes();

  /** Writes uniform cells. */
  void draw(Draws draws, int[][] into, int count);

  /** Adds (sign 1) or subtracts (sign −1) the start of a vector, from some cell of another on. */
  void add(int sign, int[][] part, int[][] into, int first, int count);

  /** The length of a message with so many cells. */
  int bytes(int count);

  void pack(int[][] cells, int count, byte[] into);

  /** Returns whether the bytes held cells. */
  boolean unpack(byte[] bytes, int[][] into, int count);

  /**
   * Writes one seat's share of the polynomials that pass through some values.
   *
   * @param values the secrets, and then the shares of the known seats
   */
  void interpolate(int[] known, int[][][] values, int seat, int[][] into, int count);
}
