package org.agecmpc.internal.field;

/** A rectangle inside an array of residues: its first cell and the distance between its rows. */
@SuppressWarnings("ArrayRecordComponent") // A view: it must alias the array, and is never compared.
record Window(int[] cells, int offset, int stride) {
  static Window of(Block block) {
    return new Window(block.cells(), 0, block.columns());
  }

  int index(int row, int column) {
    return offset + row * stride + column;
  }

  Window at(int row, int column) {
    return new Window(cells, index(row, column), stride);
  }
}
