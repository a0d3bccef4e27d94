package org.agecmpc.internal.mpc;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.agecmpc.internal.field.SmallField;

/**
 * Shamir's sharing of key hashes, byte by byte over GF(2⁸), in which worker n has the point n + 1.
 * The shares of z workers are uniform and come from seeds; with the hash they fix a polynomial of
 * degree z, and so all other shares. Any z shares are uniform.
 */
public final class KeySharing {
  /** The most workers, spares included: one for each non-zero byte. */
  public static final int MAX_WORKERS = 255;

  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final int BYTES_PER_CALL = 1024;

  private KeySharing() {}

  /**
   * Writes a worker's share of some hashes.
   *
   * @param seeded the z workers whose shares are given
   * @param seededShares their shares, in that order: uniform bytes that serve nothing else
   * @param length the number of bytes, 16 for each row
   * @param out none of the other arrays
   */
  public static void share(
      int[] seeded, byte[][] seededShares, byte[] hashes, int length, int worker, byte[] out) {
    if (seeded.length != seededShares.length || length % Long.BYTES != 0) {
      throw new IllegalArgumentException("each seeded worker needs a share of whole rows");
    }
    int[] nodes = new int[seeded.length + 1];
    for (int k = 0; k < seeded.length; k++) {
      nodes[k + 1] = point(seeded[k]);
    }
    int[] weights = SmallField.BYTES.weights(nodes, point(worker));
    Arrays.fill(out, 0, length, (byte) 0);
    addScaled(weights[0], hashes, out, length);
    for (int k = 0; k < seeded.length; k++) {
      addScaled(weights[k + 1], seededShares[k], out, length);
    }
  }

  /** Turns the share of one of z + 1 workers into its term of the hashes, which are their XOR. */
  static void toTerm(int[] workers, int worker, byte[] share, int length, byte[] out) {
    toTermAt(0, workers, worker, share, length, out);
  }

  /** The same for another worker's share, in place of the hashes. */
  static void toTermOf(int other, int[] workers, int worker, byte[] share, int length, byte[] out) {
    toTermAt(point(other), workers, worker, share, length, out);
  }

  private static void toTermAt(
      int x, int[] workers, int worker, byte[] share, int length, byte[] out) {
    int[] nodes = Arrays.stream(workers).map(KeySharing::point).toArray();
    int weight = SmallField.BYTES.weights(nodes, x)[Arrays.binarySearch(workers, worker)];
    Arrays.fill(out, 0, length, (byte) 0);
    addScaled(weight, share, out, length);
  }

  private static int point(int worker) {
    if (worker < 0 || worker >= MAX_WORKERS) {
      throw new IllegalArgumentException("a join has at most " + MAX_WORKERS + " workers");
    }
    return worker + 1;
  }

  private static void addScaled(int weight, byte[] term, byte[] sum, int length) {
    long[] multiples = new long[Byte.SIZE];
    Arrays.setAll(multiples, bit -> SmallField.BYTES.multiply(weight, 1 << bit));
    for (int from = 0; from < length; from += BYTES_PER_CALL) {
      addScaled(multiples, term, sum, from, Math.min(length, from + BYTES_PER_CALL));
    }
  }

  /** Eight bytes at a time, and without a table that a secret would index. */
  private static void addScaled(long[] multiples, byte[] term, byte[] sum, int from, int to) {
    for (int at = from; at < to; at += Long.BYTES) {
      long bytes = (long) LONG.get(term, at);
      long total = (long) LONG.get(sum, at);
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        total ^= (bytes >>> bit & LOW_BITS) * multiples[bit];
      }
      LONG.set(sum, at, total);
    }
  }
}
