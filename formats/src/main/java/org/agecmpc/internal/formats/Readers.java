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
import org.agecmpc.internal.table.plain.Table;

/** Picks the reader for a file by its first bytes, whatever its name says. */
final class Readers {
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
    ForeignFormats.refuse(input);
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
