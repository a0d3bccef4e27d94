package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;

/**
 * How a matrix is cut into blocks, and at which exponent each block and each mask sits. Ragged
 * blocks are padded with zeros.
 */
public final class Coding {
  final int rows;
  final int columns;
  final int rowBlocks;
  final int columnBlocks;

  /**
   * Whether row r goes to block r mod rowBlocks, rather than to a block of neighbouring rows. That
   * makes a run of share rows depend on one run of input rows, so inputs can stream.
   */
  final boolean interleaved;

  /** The exponent of block (i, j), at i·columnBlocks + j. */
  final int[] data;

  final int[] masks;

  Coding(
      int rows,
      int columns,
      int rowBlocks,
      int columnBlocks,
      boolean interleaved,
      int[] data,
      int[] masks) {
    this.rows = rows;
    this.columns = columns;
    this.rowBlocks = rowBlocks;
    this.columnBlocks = columnBlocks;
    this.interleaved = interleaved;
    this.data = data;
    this.masks = masks;
  }

  /** The rows of the whole matrix. */
  public int rows() {
    return rows;
  }

  /** The columns of the whole matrix. */
  public int columns() {
    return columns;
  }

  /** The rows of one worker's share. */
  public int shareRows() {
    return (rows - 1) / rowBlocks + 1;
  }

  /** The columns of one worker's share. */
  public int shareColumns() {
    return (columns - 1) / columnBlocks + 1;
  }

  /** The cells of one worker's share. */
  public long shareCells() {
    return (long) shareRows() * shareColumns();
  }

  /** The number of matrix rows that go into one share row. */
  public int rowBlocks() {
    return rowBlocks;
  }

  /** The number of coefficient blocks: data and masks. */
  public int terms() {
    return data.length + masks.length;
  }

  /** The number of share rows, at least one, that have about this many cells. */
  public int rowsFor(long cells) {
    return (int) Math.max(1, Math.min(shareRows(), cells / shareColumns()));
  }

  /** The columns of the matrix that a column block holds; the rest of the block is padding. */
  int widthOf(int columnBlock) {
    return Math.max(0, Math.min(shareColumns(), columns - columnBlock * shareColumns()));
  }

  /** The exponents of the data blocks, followed by those of the masks. */
  public int[] exponents() {
    int[] all = Arrays.copyOf(data, terms());
    System.arraycopy(masks, 0, all, data.length, masks.length);
    return all;
  }
}
