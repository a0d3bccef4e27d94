package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A reusable batch of table rows. A cell is the exact decimal {@code mantissa·10^−scale}, a finite
 * double or a level.
 *
 * <p>Cells are numbered row by row: {@code row * columns() + column}. A reader sets every cell of a
 * row and then counts the row with {@link #addRows}; one that has more than plain numbers does both
 * through a {@link RowBuilder}.
 */
public final class Rows {
  /** The largest scale of a cell, positive or negative. */
  public static final int MAX_SCALE = 2000;

  /** In place of a scale, marks a float in a batch that may also hold decimals. */
  static final short FLOAT = Short.MIN_VALUE;

  /** The mark of a cell without a value. */
  static final Object GAP = new Object();

  /** The mark of a {@link #level} in a column that was not known to hold levels. */
  static final Object WORD = new Object();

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
  boolean @Nullable [] dropped;
  private @Nullable String @Nullable [] levels;

  /** For a data set: what a cell was unless it is a number or a level. See {@link #mark}. */
  @Nullable Object @Nullable [] marks;

  /** For a data set: the columns of its keys, part by part; null where one is missing. */
  private @Nullable String[][] parts = new String[0][];

  /** What messages call each row; 0 where the reader did not say. */
  private long @Nullable [] lines;

  /** What the reader has noticed in this batch and all before it. */
  @Nullable CellNotes notes;

  /** Whether all cells are floats. */
  boolean binary;

  public Rows(int columns) {
    this(columns, Math.max(1, CELLS_PER_BATCH / Math.max(1, columns)));
  }

  Rows(int columns, int capacity) {
    this.columns = columns;
    this.capacity = capacity;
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
    dropped = null;
    marks = null;
    lines = null;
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

  /** Appends some rows of whole numbers, which are the start of an array. */
  public void addWholeRows(long[] cells, int count) {
    int first = size * columns;
    System.arraycopy(cells, 0, mantissas, first, count * columns);
    Arrays.fill(scales, first, first + count * columns, (short) 0);
    if (wide != null) {
      Arrays.fill(wide, first, first + count * columns, null);
    }
    size += count;
  }

  /** Sets a cell, in a table of nothing but finite binary floats, which are rounded later. */
  public void setBinary(int cell, double value) {
    binary = true;
    set(cell, Double.doubleToRawLongBits(value), 0);
  }

  /** Sets a cell to a finite binary float, among cells of any kind. */
  void setFloat(int cell, double value) {
    set(cell, Double.doubleToRawLongBits(value), FLOAT);
  }

  void setLevel(int cell, String level) {
    if (levels == null) {
      levels = new String[mantissas.length];
    }
    levels[cell] = level;
    set(cell, 0, 0);
  }

  /** The level in a category's cell, in a row that is not dropped. */
  public @Nullable String level(int cell) {
    return levels == null ? null : levels[cell];
  }

  void setMark(int cell, Object mark) {
    if (marks == null) {
      marks = new Object[mantissas.length];
    }
    marks[cell] = mark;
  }

  /** {@link #GAP}, {@link #WORD}, a {@link DayText}, the word of a truth value, or else null. */
  @Nullable Object mark(int cell) {
    return marks == null ? null : marks[cell];
  }

  void setParts(int row, String[] key) {
    if (parts.length < key.length) {
      parts = new String[key.length][capacity];
    }
    for (int part = 0; part < key.length; part++) {
      parts[part][row] = key[part].equals(KeyText.NONE) ? null : key[part];
    }
  }

  @Nullable String part(int row, int part) {
    return parts[part][row];
  }

  /** Zeroes a row, so that its cells count for no bound. */
  void drop(int row) {
    if (dropped == null) {
      dropped = new boolean[capacity];
    }
    dropped[row] = true;
    for (int cell = row * columns; cell < (row + 1) * columns; cell++) {
      set(cell, 0, 0);
    }
  }

  public boolean isDropped(int row) {
    return dropped != null && dropped[row];
  }

  void setLine(int row, long line) {
    if (lines == null) {
      lines = new long[capacity];
    }
    lines[row] = line;
  }

  /** What messages call a row of a batch that follows so many others. */
  long line(int row, int rowsBefore) {
    return lineOr(row, rowsBefore + row + 1L);
  }

  long lineOr(int row, long otherwise) {
    return lines == null || lines[row] == 0 ? otherwise : lines[row];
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
    if (binary || scales[cell] == FLOAT) {
      return new BigDecimal(Double.longBitsToDouble(mantissas[cell]));
    }
    BigInteger large = wide == null ? null : wide[cell];
    return large == null
        ? BigDecimal.valueOf(mantissas[cell], scales[cell])
        : new BigDecimal(large, scales[cell]);
  }
}
