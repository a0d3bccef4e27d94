package org.agecmpc.internal.mpc.aes;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** A map that is linear over GF(2), compiled to XORs of {@link Planes}. */
final class BitMatrix {
  private static final long[] ZEROS = new long[Planes.MAX_WORDS];

  /** For each bit of the output, the bits of the input that it sums. */
  private final int[][] terms;

  BitMatrix(int inputs, int outputs, IntUnaryOperator map) {
    int[] images = IntStream.range(0, inputs).map(bit -> map.applyAsInt(1 << bit)).toArray();
    terms = new int[outputs][];
    Arrays.setAll(
        terms,
        out -> IntStream.range(0, inputs).filter(in -> (images[in] >> out & 1) != 0).toArray());
  }

  void apply(long[][] in, long[][] out, int words) {
    apply(in, 0, out, words);
  }

  /** Sets out, which shares no plane with in, to the image of in plus a constant. */
  void apply(long[][] in, int constant, long[][] out, int words) {
    for (int bit = 0; bit < terms.length; bit++) {
      int[] sum = terms[bit];
      long[] partial = term(in, sum, 0);
      long flip = -(constant >> bit & 1);
      int k = 1;
      do {
        xor(
            partial,
            term(in, sum, k),
            term(in, sum, k + 1),
            term(in, sum, k + 2),
            flip,
            out[bit],
            words);
        partial = out[bit];
        flip = 0;
        k += 3;
      } while (k < sum.length);
    }
  }

  private static long[] term(long[][] in, int[] sum, int k) {
    return k < sum.length ? in[sum[k]] : ZEROS;
  }

  /** The JIT turns this plain loop into vector code. */
  private static void xor(
      long[] a, long[] b, long[] c, long[] d, long flip, long[] out, int words) {
    for (int i = 0; i < words; i++) {
      out[i] = a[i] ^ b[i] ^ c[i] ^ d[i] ^ flip;
    }
  }
}
