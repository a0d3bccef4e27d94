package org.agecmpc.internal.field;

import java.util.Arrays;
import java.util.Objects;

/**
 * A reusable matrix of balanced residues, row by row. It holds shares and masks, so it prints only
 * its shape.
 */
public final class Block {
  /** The size of a residue on the wire and on disk, but for the uploads of a tight plan. */
  public static final int BYTES_PER_RESIDUE = 3;

  private int rows;
  private int columns;
  private int[] cells = new int[0];

  public Block() {}

  /** A block of zeros. */
  public Block(int rows, int columns) {
    resize(rows, columns);
  }

  /** A block whose cells are the start of somebody else's array. */
  public static Block over(int[] cells, int rows, int columns) {
    Objects.checkFromIndexSize(0, rows * columns, cells.length);
    Block block = new Block();
    block.cells = cells;
    return block.resize(rows, columns);
  }

  /** Changes the shape, keeping the storage if it is large enough. The cells are then undefined. */
  public Block resize(int newRows, int newColumns) {
    rows = newRows;
    columns = newColumns;
    if (cells.length < Math.multiplyExact(newRows, newColumns)) {
      cells = new int[newRows * newColumns];
    }
    return this;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** The number of cells. */
  public int size() {
    return rows * columns;
  }

  /** The storage itself, which may be longer than {@link #size}. */
  public int[] cells() {
    return cells;
  }

  public void clear() {
    Arrays.fill(cells, 0, size(), 0);
  }

  /** Becomes a copy of another block. */
  public Block copyOf(Block other) {
    if (!equals(other)) {
      resize(other.rows, other.columns);
      System.arraycopy(other.cells, 0, cells, 0, size());
    }
    return this;
  }

  /** Takes the shape and cells of another block, which gets this one's storage to reuse. */
  public void takeOver(Block other) {
    int[] spare = cells;
    rows = other.rows;
    columns = other.columns;
    cells = other.cells;
    other.cells = spare;
    other.rows = 0;
  }

  /** Writes the cells as little-endian two's complement, three bytes each. */
  public void pack(byte[] bytes, int offset) {
    ResidueBytes.pack(cells, 0, size(), bytes, offset);
  }

  /** Reads what {@link #pack} wrote, and returns whether every cell is a balanced residue. */
  public boolean unpack(Field field, byte[] bytes, int offset) {
    return unpackRows(field, bytes, offset, 0, rows);
  }

  /** As {@link #unpack}, for some rows. */
  public boolean unpackRows(Field field, byte[] bytes, int offset, int firstRow, int count) {
    return ResidueBytes.unpack(field, bytes, offset, cells, firstRow * columns, count * columns);
  }

  @Override
  public String toString() {
    return "Block[" + rows + "x" + columns + "]";
  }
}
