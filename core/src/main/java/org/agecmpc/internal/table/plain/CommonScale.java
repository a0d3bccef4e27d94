package org.agecmpc.internal.table.plain;

import java.util.Arrays;

/**
 * Rewrites a batch's decimals with one scale, so that they can be handled as integers and take
 * their power of ten in one vector pass. No value changes.
 */
final class CommonScale {
  private static final long[] TENS = new long[19];

  /** The largest mantissa that each power of ten can multiply. */
  private static final long[] LIMITS = new long[TENS.length];

  static {
    for (int exponent = 0; exponent < TENS.length; exponent++) {
      TENS[exponent] = exponent == 0 ? 1 : 10 * TENS[exponent - 1];
      LIMITS[exponent] = Long.MAX_VALUE / TENS[exponent];
    }
  }

  private CommonScale() {}

  static long ten(int exponent) {
    return TENS[exponent];
  }

  /** Returns whether all cells now have long mantissas and one scale, from 0 to 18. */
  static boolean apply(Rows batch) {
    int cells = batch.size() * batch.columns();
    if (cells == 0 || batch.binary || batch.wide != null) {
      return false;
    }
    short[] scales = batch.scales;
    if (Arrays.equals(scales, 0, cells - 1, scales, 1, cells)) {
      return scales[0] >= 0 && scales[0] < TENS.length;
    }
    int most = largest(scales, cells);
    return most < TENS.length && raise(batch.mantissas, scales, cells, most);
  }

  private static int largest(short[] scales, int cells) {
    int most = 0;
    for (int cell = 0; cell < cells; cell++) {
      most = Math.max(most, scales[cell]);
    }
    return most;
  }

  /** Stops at the first cell that would overflow. */
  private static boolean raise(long[] mantissas, short[] scales, int cells, int scale) {
    for (int cell = 0; cell < cells; cell++) {
      int more = scale - scales[cell];
      if (more >= TENS.length
          || mantissas[cell] > LIMITS[more]
          || mantissas[cell] < -LIMITS[more]) {
        return false;
      }
      mantissas[cell] *= TENS[more];
      scales[cell] = (short) scale;
    }
    return true;
  }
}
