package org.agecmpc.internal.coded.protocol;

import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.ResidueBits;

/**
 * How a range of one sharing's rows travels from its source and lies in a spool. It is cut into
 * bands from its first row on, and each band is packed by itself: as {@link ResidueBits} in a tight
 * plan, and otherwise in three bytes a cell.
 */
public final class ShareFormat {
  /** Stored shares depend on it, so it is fixed for good. */
  private static final int BAND_CELLS = 1 << 15;

  private final int columns;
  private final int bandRows;
  private final boolean tight;

  ShareFormat(int columns, boolean tight) {
    this.columns = columns;
    this.bandRows = Integer.highestOneBit(Math.max(1, BAND_CELLS / columns));
    this.tight = tight;
  }

  /** The rows of every band but a range's last. A power of two. */
  public int bandRows() {
    return bandRows;
  }

  /** The rows of a message that should have so many. A tight one has whole bands, at least one. */
  public int messageRows(int wanted) {
    return tight ? Math.max(bandRows, wanted & -bandRows) : wanted;
  }

  /** The size of a range with so many rows. */
  public PackedSize size(int rows) {
    if (!tight) {
      return new PackedSize(0, (long) rows * columns);
    }
    long bands = rows / bandRows;
    long whole = (long) bandRows * columns;
    long last = (long) (rows % bandRows) * columns;
    return new PackedSize(
        bands * (whole / ResidueBits.LANE) + last / ResidueBits.LANE,
        bands * (whole % ResidueBits.LANE) + last % ResidueBits.LANE);
  }

  /** Writes one band. */
  void pack(Field field, Block band, byte[] into, int offset) {
    if (tight) {
      ResidueBits.pack(field, band.cells(), band.size(), into, offset);
    } else {
      band.pack(into, offset);
    }
  }

  /** The rows that must be read to get some rows of a range. */
  public Excerpt excerpt(int rangeRows, int firstRow, int rows) {
    return new Excerpt(rangeRows, firstRow, rows);
  }

  /** Room for the bytes of any excerpt with so many rows. */
  public int mostBytes(int rows) {
    int read = tight ? rows + 2 * (bandRows - 1) : rows;
    return Math.multiplyExact(read, columns * Block.BYTES_PER_RESIDUE);
  }

  /** Some rows of a range, with the rest of the bands that hold them. */
  public final class Excerpt {
    private final int top;
    private final int skipped;
    private final int wanted;
    private final int read;

    private Excerpt(int rangeRows, int firstRow, int rows) {
      int unit = tight ? bandRows : 1;
      this.top = firstRow & -unit;
      this.skipped = firstRow - top;
      this.wanted = rows;
      this.read = Math.min(rangeRows - top, (skipped + rows + unit - 1) & -unit);
    }

    /** Where its bytes start in those of the range. */
    public long offset(Field field) {
      return size(top).bytes(field);
    }

    public int length(Field field) {
      return (int) size(read).bytes(field);
    }

    /** Writes the wanted rows to a block from one row on, and returns whether all are residues. */
    public boolean unpack(Field field, byte[] bytes, Block into, int atRow) {
      if (!tight) {
        return into.unpackRows(field, bytes, 0, atRow, wanted);
      }
      boolean valid = true;
      for (int row = 0; row < read; row += bandRows) {
        int offset = (int) size(row).bytes(field);
        int rows = Math.min(bandRows, read - row);
        int first = Math.max(row, skipped);
        int cells = (Math.min(row + rows, skipped + wanted) - first) * columns;
        int to = (atRow + first - skipped) * columns;
        if (cells == rows * columns) {
          valid &= ResidueBits.unpack(field, bytes, offset, into.cells(), to, cells);
        } else {
          int[] band = new int[rows * columns];
          valid &= ResidueBits.unpack(field, bytes, offset, band, 0, band.length);
          System.arraycopy(band, (first - row) * columns, into.cells(), to, cells);
        }
      }
      return valid;
    }
  }
}
