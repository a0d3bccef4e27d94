package org.agecmpc.internal.formats;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.csv.DelimitedLines;
import org.agecmpc.internal.formats.grid.GridLines;
import org.agecmpc.internal.formats.grid.GridTable;
import org.agecmpc.internal.formats.input.InputBytes;
import org.agecmpc.internal.formats.input.TextWindow;
import org.agecmpc.internal.formats.mtx.MtxEntries;
import org.agecmpc.internal.formats.mtx.MtxTable;
import org.agecmpc.internal.formats.npy.NpyHeader;
import org.agecmpc.internal.formats.npy.NpyTable;
import org.agecmpc.internal.formats.parquet.ParquetTable;
import org.agecmpc.internal.formats.xlsx.XlsxLines;
import org.agecmpc.internal.number.Table;

/** Picks the reader for a file by its first bytes, whatever its name says. */
final class Readers {
  /** The signatures of formats that are not read, and what to do about each. */
  private static final String[][] FOREIGN = {
    {
      "\u00d0\u00cf\u0011\u00e0",
      "an old .xls file or a workbook with a password; save it as plain .xlsx or CSV"
    },
    {"\u0089HDF", "an HDF5 file; export it as CSV or .npy"},
    {"MATLAB 5", "a MATLAB file; export it as CSV or .mtx"},
    {"%PDF-", "a PDF document; export its table as CSV"},
    {"BZh91AY", "compressed with bzip2; unpack it, or use gzip"},
    {"\u00fd7zXZ", "compressed with xz; unpack it, or use gzip"},
    {"(\u00b5/\u00fd", "compressed with zstd; unpack it, or use gzip"},
    {"\u0080\u0004\u0095", "a Python pickle, which is never loaded; save it with numpy.save"},
    {"\u0080\u0005\u0095", "a Python pickle, which is never loaded; save it with numpy.save"},
    {"<?xml", "XML; export its table as CSV"},
    {"<!DOCTYPE", "a web page; export its table as CSV"},
    {"<html", "a web page; export its table as CSV"},
    {"[[", "JSON or a printed array; save it as CSV"},
    {"[{", "JSON; save it as CSV"},
    {"{\"", "JSON; save it as CSV"},
  };

  private Readers() {}

  /**
   * Opens a file, a folder of Parquet, or one sheet of it if the name is book.xlsx#sheet and no
   * such file exists.
   */
  static Table open(String file, ReadOptions options) throws IOException {
    for (int hash = file.indexOf('#');
        hash > 0 && !exists(file);
        hash = file.indexOf('#', hash + 1)) {
      if (new File(file.substring(0, hash)).isFile()) {
        InputBytes input = InputBytes.open(file.substring(0, hash));
        if (isZip(input)) {
          return open(input, options.withSheet(file.substring(hash + 1)));
        }
        input.close();
      }
    }
    if (!file.equals("-") && new File(file).isDirectory()) {
      return ParquetTable.openFolder(Path.of(file), options);
    }
    return open(InputBytes.open(file), options);
  }

  static Table open(InputBytes input, ReadOptions options) throws IOException {
    try {
      return pick(input, options);
    } catch (IOException | RuntimeException failure) {
      input.close();
      throw failure;
    }
  }

  private static Table pick(InputBytes input, ReadOptions options) throws IOException {
    if (input.start().startsWith(NpyHeader.MAGIC)) {
      return new NpyTable(input, options);
    }
    if (input.start().startsWith("PAR") && ParquetTable.isParquet(input)) {
      return ParquetTable.open(input, options);
    }
    if (isZip(input)) {
      GridLines sheet = XlsxLines.open(input, options);
      try {
        return new GridTable(sheet, options);
      } catch (RuntimeException failure) {
        sheet.close();
        throw failure;
      }
    }
    for (String[] format : FOREIGN) {
      if (input.start().startsWith(format[0])) {
        throw new BadInputException(input.name + " is " + format[1]);
      }
    }
    TextWindow text = new TextWindow(input, options.encoding());
    if (MtxEntries.isBanner(text.peek(1))) {
      return new MtxTable(input, text, options);
    }
    // Without its banner, a list of coordinates would pass for a table of three columns.
    String name = input.name.toLowerCase(Locale.ROOT);
    if (name.endsWith(".mtx") || name.endsWith(".mtx.gz")) {
      throw new BadInputException(
          input.name
              + " does not start with %%MatrixMarket; add that line, or rename it if it is a plain table");
    }
    return new GridTable(new DelimitedLines(input, text, options), options);
  }

  private static boolean exists(String file) {
    return new File(file).exists();
  }

  private static boolean isZip(InputBytes input) {
    return input.start().startsWith("PK\u0003\u0004");
  }
}
