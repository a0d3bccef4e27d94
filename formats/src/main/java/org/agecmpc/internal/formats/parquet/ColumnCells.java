package org.agecmpc.internal.formats.parquet;

/** The cells of one column in one row group. */
@FunctionalInterface
interface ColumnCells {
  /** The next cell, which is valid until the next call. */
  ParquetCell next();

  /** The values of a range index, from this row of its file on. */
  static ColumnCells of(WriterNotes.RangeIndex range, long firstRow) {
    ParquetCell cell = new ParquetCell();
    cell.setNumber(range.start() + (firstRow - 1) * range.step(), 0);
    return () -> {
      cell.mantissa += range.step();
      return cell;
    };
  }
}
