package org.agecmpc.internal.formats.grid;

import java.util.List;
import org.agecmpc.internal.formats.csv.PlainRows;
import org.agecmpc.internal.table.plain.Rows;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text or of a sheet, before anything is known about a table in them. */
public interface GridLines extends AutoCloseable {
  /** The delimiter of a sheet, and of text with one cell a line. */
  char NO_DELIMITER = 0;

  String name();

  /** The next row, or null at the end. */
  @Nullable GridLine next();

  /** A space stands for any run of spaces and tabs. */
  char delimiter();

  /** Whether rows end at their last value, so that a short one is not malformed. */
  boolean isSheet();

  /** What was decided while reading. */
  List<String> remarks();

  /** Adds as many of the next rows as can be read without {@link #next}, which may be none. */
  default void readPlain(PlainRows plain, char decimalMark, Rows batch) {}

  @Override
  void close();
}
