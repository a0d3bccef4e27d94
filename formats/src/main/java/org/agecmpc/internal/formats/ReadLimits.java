package org.agecmpc.internal.formats;

import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Rows;

/** The largest input that is read. docs/reference/formats.md states the same figures. */
public final class ReadLimits {
  public static final int COLUMNS = 100_000;

  /** The columns, an index and a trailing delimiter. */
  public static final int ROW_CELLS = COLUMNS + 2;

  public static final int CELL_CHARACTERS = 100_000;
  public static final int ROW_BYTES = 8 << 20;

  /** Digits and exponent together stay within {@link Rows#MAX_SCALE}. */
  public static final int DIGITS = 1000;

  public static final int EXPONENT = 1000;

  /** Past this size, compressed data may unpack to {@link #UNPACK_RATIO} times its size. */
  static final long UNPACKED_BYTES = 128L << 20;

  static final int UNPACK_RATIO = 200;

  /** A sparse matrix is read as a dense one, so its stated size is what counts. */
  public static final long MTX_CELLS = 2_000_000_000;

  /** A workbook's text and styles are held in memory. */
  public static final long XLSX_TEXT_BYTES = 64L << 20;

  public static final int PARQUET_FOOTER_BYTES = 64 << 20;
  public static final int PARQUET_PAGE_BYTES = 256 << 20;

  private ReadLimits() {}

  public static void requireCell(String file, long row, int position, String cell) {
    if (cell.length() > CELL_CHARACTERS) {
      throw new BadInputException(
          file
              + " row "
              + row
              + ", column "
              + (position + 1)
              + ": the cell is past the limit of "
              + CELL_CHARACTERS
              + " characters; shorten it, or pass --delimiter");
    }
  }

  public static int requireColumns(String file, long columns) {
    if (columns > COLUMNS) {
      throw tooManyColumns(file);
    }
    return (int) columns;
  }

  public static BadInputException tooManyColumns(String where) {
    return new BadInputException(
        where
            + " has more than "
            + COLUMNS
            + " columns, which is the limit; keep only those that you need, or transpose it");
  }

  /** A few bytes of Parquet can stand for any number of equal cells. */
  public static void requireParquetCells(String file, long rows, int columns, long bytes) {
    if (rows > Declaration.MAX_ROWS) {
      throw new BadInputException(
          file
              + " has more than "
              + Declaration.MAX_ROWS
              + " rows, which is the limit; split it into several jobs");
    }
    if (rows * columns > UNPACKED_BYTES && rows * columns / UNPACK_RATIO > bytes) {
      throw new BadInputException(
          file
              + " claims more than "
              + UNPACKED_BYTES
              + " cells and "
              + UNPACK_RATIO
              + " for each of its bytes, which is the limit; if it is genuine, write it without dictionaries and compression");
    }
  }

  public static void requireUnpacked(String file, long packed, long unpacked) {
    if (unpacked > UNPACKED_BYTES && unpacked / UNPACK_RATIO > packed) {
      throw new BadInputException(
          file
              + " unpacks to more than "
              + (UNPACKED_BYTES >> 20)
              + " MiB and "
              + UNPACK_RATIO
              + " times its size, which is the limit; if it is genuine, unpack it or save it as CSV first");
    }
  }
}
