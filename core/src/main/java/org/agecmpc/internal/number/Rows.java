package org.agecmpc.internal.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A reusable batch of table rows. A cell is either the exact decimal {@code mantissa·10^−scale} or,
 * in a table of binary floats, a finite double; one table never mixes the two.
 *
 * <p>Cells are numbered row by row: {@code row * columns() + column}. A reader sets every cell of a
 * row and then counts the row with {@link #addRows}.
 */
public final class Rows {
  /** The largest scale of a cell, positive or negative. */
  public static final int MAX_SCALE = 2000;

  private static final int CELLS_PER_BATCH = 1 << 15;

  private final int columns;
  private final int capacity;
  private int size;

  /** Mantissas, or the bits of doubles. */
  final long[] mantissas;

  final short[] scales;

  /** The mantissas that do not fit a long; null elsewhere. */
  @Nullable BigInteger @Nullable [] wide;

  @Nullable String @Nullable [] keys;
  boolean binary;

  public Rows(int columns) {
    this.columns = columns;
    this.capacity = Math.max(1, CELLS_PER_BATCH / Math.max(1, columns));
    this.mantissas = new long[capacity * columns];
    this.scales = new short[capacity * columns];
  }

  public int columns() {
    return columns;
  }

  /** The number of rows that the batch can hold. */
  public int capacity() {
    return capacity;
  }

  /** The number of complete rows. */
  public int size() {
    return size;
  }

  public boolean isFull() {
    return size == capacity;
  }

  public void addRows(int count) {
    size += count;
  }

  public void clear() {
    size = 0;
    wide = null;
    binary = false;
  }

  /** Sets a cell to {@code mantissa·10^−scale}, for a scale within ±{@link #MAX_SCALE}. */
  public void set(int cell, long mantissa, int scale) {
    mantissas[cell] = mantissa;
    scales[cell] = (short) scale;
    if (wide != null) {
      wide[cell] = null;
    }
  }

  /** Sets a cell to a decimal of any length, with a scale within ±{@link #MAX_SCALE}. */
  public void set(int cell, BigDecimal value) {
    if (Math.abs((long) value.scale()) > MAX_SCALE) {
      throw new IllegalArgumentException("the reader must refuse a scale past the limit");
    }
    BigInteger mantissa = value.unscaledValue();
    boolean fits = mantissa.bitLength() < Long.SIZE;
    set(cell, fits ? mantissa.longValue() : 0, value.scale());
    if (!fits) {
      if (wide == null) {
        wide = new BigInteger[mantissas.length];
      }
      wide[cell] = mantissa;
    }
  }

  /** Sets a cell to a finite binary float, which is rounded once its column's size is known. */
  public void setBinary(int cell, double value) {
    binary = true;
    set(cell, Double.doubleToRawLongBits(value), 0);
  }

  /** Sets the text of a row's key column, in a table that has one. */
  public void setKey(int row, String key) {
    if (keys == null) {
      keys = new String[capacity];
    }
    keys[row] = key;
  }

  /** The text of a row's key, if the table has a key column. */
  public @Nullable String key(int row) {
    return keys == null ? null : keys[row];
  }

  /** The exact value of a cell. */
  public BigDecimal get(int cell) {
    if (binary) {
      return new BigDecimal(Double.longBitsToDouble(mantissas[cell]));
    }
    BigInteger large = wide == null ? null : wide[cell];
    return large == null
        ? BigDecimal.valueOf(mantissas[cell], scales[cell])
        : new BigDecimal(large, scales[cell]);
  }
}
