package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finds each column's decimals and largest absolute value while a table streams past. */
final class Survey {
  private static final int COMMON_SCALES = 32;
  private static final int WIDE_ROW = 1024;

  private final int columns;
  private final int[] decimals;

  /** For each common scale and column, minus the largest mantissa: Long.MIN_VALUE has no plus. */
  private final long[] @Nullable [] negatedPeaks = new long[COMMON_SCALES][];

  private final long[] wideRow;
  private final long[] widePeaks;
  private final BigDecimal[] otherPeaks;
  private final double[] floatPeaks;
  private final boolean[] floats;

  Survey(int columns) {
    this.columns = columns;
    this.decimals = new int[columns];
    this.wideRow = new long[Math.max(1, WIDE_ROW / Math.max(1, columns)) * columns];
    this.widePeaks = new long[wideRow.length];
    this.otherPeaks = new BigDecimal[columns];
    this.floatPeaks = new double[columns];
    this.floats = new boolean[columns];
    Arrays.fill(otherPeaks, BigDecimal.ZERO);
  }

  /** Surveys a batch, given what {@link CommonScale#apply} said of it. */
  void add(Rows batch, boolean uniform) {
    if (batch.binary) {
      Arrays.fill(floats, true);
    }
    for (int column = 0; uniform && column < columns; column++) {
      countDecimals(batch, column);
    }
    if (uniform) {
      addIntegers(batch.mantissas, batch.size() * columns, peaks(batch.scales[0]));
      return;
    }
    for (int start = 0; start < batch.size() * columns; start += columns) {
      if (batch.binary) {
        addFloats(batch.mantissas, start);
      } else {
        addDecimals(batch, start);
      }
    }
  }

  private void countDecimals(Rows batch, int column) {
    int scale = batch.scales[0];
    for (int row = 0; row < batch.size() && decimals[column] < scale; row++) {
      long mantissa = batch.mantissas[row * columns + column];
      while (mantissa % CommonScale.ten(scale - decimals[column]) != 0) {
        decimals[column]++;
      }
    }
  }

  private void addFloats(long[] bits, int start) {
    for (int column = 0; column < columns; column++) {
      addFloat(bits[start + column], column);
    }
  }

  private void addFloat(long bits, int column) {
    double value = Double.longBitsToDouble(bits);
    floatPeaks[column] = Math.max(floatPeaks[column], Math.abs(value));
    if (value != Math.rint(value)) {
      decimals[column] = Integer.MAX_VALUE;
    }
  }

  /** Takes narrow rows several at a time, as if they were one wide row. */
  private void addIntegers(long[] values, int cells, long[] peaks) {
    Arrays.fill(widePeaks, 0);
    for (int start = 0; start < cells; start += widePeaks.length) {
      int count = Math.min(widePeaks.length, cells - start);
      System.arraycopy(values, start, wideRow, 0, count);
      Loops.lower(widePeaks, wideRow, count);
    }
    for (int start = 0; start < Math.min(cells, widePeaks.length); start += columns) {
      for (int column = 0; column < columns; column++) {
        peaks[column] = Math.min(peaks[column], widePeaks[start + column]);
      }
    }
  }

  private static final class Loops {
    /** Without a branch and at one index, so that the JIT turns it into vector code. */
    static void lower(long[] peaks, long[] values, int count) {
      for (int i = 0; i < count; i++) {
        long sign = values[i] >> 63;
        long negated = sign - (values[i] ^ sign);
        long gap = negated - peaks[i];
        // The gap's sign, corrected for overflow.
        long isLower = (gap ^ ((negated ^ peaks[i]) & (gap ^ negated))) >> 63;
        peaks[i] += gap & isLower;
      }
    }
  }

  private void addDecimals(Rows batch, int start) {
    for (int column = 0; column < columns; column++) {
      int cell = start + column;
      int scale = batch.scales[cell];
      if (scale == Rows.FLOAT) {
        floats[column] = true;
        addFloat(batch.mantissas[cell], column);
        continue;
      }
      if (scale < 0 || scale >= COMMON_SCALES || (batch.wide != null && batch.wide[cell] != null)) {
        BigDecimal value = batch.get(cell).abs();
        otherPeaks[column] = otherPeaks[column].max(value);
        if (scale > decimals[column]) {
          decimals[column] = Math.max(decimals[column], value.stripTrailingZeros().scale());
        }
        continue;
      }
      long mantissa = batch.mantissas[cell];
      long[] peaks = peaks(scale);
      peaks[column] = Math.min(peaks[column], -Math.abs(mantissa));
      for (; scale > decimals[column]; scale--, mantissa /= 10) {
        if (mantissa % 10 != 0) {
          decimals[column] = scale;
        }
      }
    }
  }

  private long[] peaks(int scale) {
    long[] peaks = negatedPeaks[scale];
    if (peaks == null) {
      peaks = new long[columns];
      negatedPeaks[scale] = peaks;
    }
    return peaks;
  }

  /** Whether a column holds binary floats. */
  boolean binary(int column) {
    return floats[column];
  }

  /** The decimals that hold a column exactly; Integer.MAX_VALUE for fractional binary floats. */
  int decimals(int column) {
    return decimals[column];
  }

  BigDecimal peak(int column) {
    BigDecimal peak =
        floats[column]
            ? otherPeaks[column].max(new BigDecimal(floatPeaks[column]))
            : otherPeaks[column];
    for (int scale = 0; scale < COMMON_SCALES; scale++) {
      long[] peaks = negatedPeaks[scale];
      if (peaks != null) {
        peak = peak.max(BigDecimal.valueOf(peaks[column], scale).negate());
      }
    }
    return peak;
  }
}
