package org.agecmpc.internal.mpc;

import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.ResidueBits;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Draws;

/** Residues, which travel in as many bits as their primes have. */
record Primes(Committee committee, Basis basis) implements Alphabet {
  @Override
  public int lanes() {
    return basis.primes();
  }

  @Override
  public void draw(Draws draws, int[][] into, int count) {
    for (int prime = 0; prime < lanes(); prime++) {
      draws.residues(basis.field(prime), into[prime], 0, count);
    }
  }

  @Override
  public void add(int sign, int[][] part, int[][] into, int first, int count) {
    for (int prime = 0; prime < lanes(); prime++) {
      Arithmetic.addScaled(basis.field(prime), sign, part[prime], 0, into[prime], first, count);
    }
  }

  @Override
  public int bytes(int count) {
    return Math.toIntExact(bytes(basis, count));
  }

  static long bytes(Basis basis, long count) {
    long sum = 0;
    for (int prime = 0; prime < basis.primes(); prime++) {
      sum += bytes(basis.field(prime), count);
    }
    return sum;
  }

  private static long bytes(Field field, long count) {
    return count / ResidueBits.LANE * field.bits() * Integer.BYTES
        + count % ResidueBits.LANE * Block.BYTES_PER_RESIDUE;
  }

  @Override
  public void pack(int[][] cells, int count, byte[] into) {
    for (int prime = 0, at = 0; prime < lanes(); at += (int) bytes(basis.field(prime++), count)) {
      ResidueBits.pack(basis.field(prime), cells[prime], count, into, at);
    }
  }

  @Override
  public boolean unpack(byte[] bytes, int[][] into, int count) {
    boolean valid = true;
    for (int prime = 0, at = 0; prime < lanes(); at += (int) bytes(basis.field(prime++), count)) {
      valid &= ResidueBits.unpack(basis.field(prime), bytes, at, into[prime], 0, count);
    }
    return valid;
  }

  @Override
  public void interpolate(int[] known, int[][][] values, int seat, int[][] into, int count) {
    int[] workers = committee.workers(known);
    int[] wanted = committee.workers(new int[] {seat});
    for (int prime = 0; prime < lanes(); prime++) {
      int[] nodes = new int[values.length];
      System.arraycopy(basis.pointsOf(prime, workers), 0, nodes, 1, known.length);
      int[][] lanes = new int[values.length][];
      for (int k = 0; k < lanes.length; k++) {
        lanes[k] = values[k][prime];
      }
      Field field = basis.field(prime);
      int[] weights = Basis.lagrange(field, nodes, basis.pointsOf(prime, wanted)[0]);
      Arithmetic.combine(field, weights, lanes, new int[lanes.length], into[prime], 0, count);
    }
  }

  /** Writes this worker's terms of some shares, if it is among seats that are enough for them. */
  void terms(int[] among, int[][] shares, int first, int[][] into, int count) {
    for (int prime = 0; prime < lanes(); prime++) {
      int[] weight = {weight(prime, among)};
      int[][] lane = {shares[prime]};
      Arithmetic.combine(
          basis.field(prime), weight, lane, new int[] {first}, into[prime], 0, count);
    }
  }

  /** What turns this worker's share into its term. */
  int weight(int prime, int[] among) {
    return basis.weights(prime, committee.workers(among))[committee.placeIn(among)];
  }
}
