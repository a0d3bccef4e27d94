package org.agecmpc.internal.formats;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.zip.GZIPOutputStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.formats.csv.CsvWriter;
import org.agecmpc.internal.formats.mtx.MtxWriter;
import org.agecmpc.internal.formats.npy.NpyWriter;
import org.agecmpc.internal.formats.parquet.ParquetWriter;
import org.agecmpc.internal.formats.xlsx.XlsxWriter;
import org.agecmpc.internal.table.plain.Table;

/** Opens tables by their content, and writes matrices by the extension of the file's name. */
public final class Tables {
  /** Extensions that promise another format, so that CSV under them would mislead. */
  private static final List<String> UNWRITABLE =
      List.of("xls", "xlsm", "xlsb", "ods", "npz", "mat", "json", "h5", "zip", "bz2", "xz", "zst");

  private Tables() {}

  /**
   * Opens a file, or standard input for "-". The caller closes the table.
   *
   * @throws BadInputException if the file is unreadable, ambiguous, past a limit or without rows
   */
  public static Table open(String file, ReadOptions options) {
    try {
      return Readers.open(file, options);
    } catch (IOException failure) {
      throw ReadErrors.unreadable(file, failure);
    }
  }

  /** Refuses an output that cannot be written, so that no work is done in vain. */
  public static void checkWritable(Path path) {
    requireKnownFormat(path);
    OutputFile.checkWritable(path);
  }

  /** Writes the exact matrix, whole or not at all, or refuses if the format cannot hold it. */
  public static void write(Matrix matrix, Path path, boolean labels) {
    write(matrix, path, labels, true);
  }

  /**
   * Like {@link #write}, but rounds to what .npy or .parquet (a float64) or .xlsx (15 digits) can
   * hold.
   */
  public static void writeRounded(Matrix matrix, Path path, boolean labels) {
    write(matrix, path, labels, false);
  }

  /** Writes CSV in plain decimals and flushes the stream, which stays open. */
  public static void writeCsv(Matrix matrix, OutputStream out, boolean labels) {
    try {
      OutputStream buffered = new BufferedOutputStream(out, 1 << 16);
      CsvWriter.write(matrix, ',', labels, buffered);
      buffered.flush();
      if (out instanceof PrintStream print && print.checkError()) {
        throw new IOException("the output is closed or full");
      }
    } catch (IOException failure) {
      throw new BadInputException(
          "cannot write the result: " + ReadErrors.reason(failure), failure);
    }
  }

  private static void write(Matrix matrix, Path path, boolean labels, boolean exact) {
    requireKnownFormat(path);
    OutputFile.Content content =
        switch (extension(path)) {
          case "npy" -> {
            boolean longs = Decimals.allLongs(matrix);
            if (!longs) {
              requireAll(
                  matrix,
                  path,
                  "int64 or float64",
                  exact ? Decimals::survivesDouble : cell -> Double.isFinite(cell.doubleValue()));
            }
            yield out -> NpyWriter.write(matrix, longs, out);
          }
          case "xlsx" -> {
            XlsxWriter.requireRoom(matrix, path, labels);
            requireAll(
                matrix,
                path,
                "a spreadsheet's 15 digits",
                exact ? XlsxWriter::holds : XlsxWriter::inRange);
            yield out -> XlsxWriter.write(matrix, labels, out);
          }
          case "parquet" -> new ParquetWriter(matrix, path, labels, exact)::write;
          case "mtx" -> out -> MtxWriter.write(matrix, out);
          case "tsv", "tab" -> out -> CsvWriter.write(matrix, '\t', labels, out);
          default -> out -> CsvWriter.write(matrix, ',', labels, out);
        };
    OutputFile.write(path, lowerName(path).endsWith(".gz") ? gzip(content) : content);
  }

  private static OutputFile.Content gzip(OutputFile.Content content) {
    return out -> {
      GZIPOutputStream packed = new GZIPOutputStream(out, 1 << 16);
      content.writeTo(packed);
      packed.finish();
    };
  }

  private static void requireAll(
      Matrix matrix, Path path, String room, Predicate<BigDecimal> fits) {
    for (int row = 0; row < matrix.rows(); row++) {
      for (int column = 0; column < matrix.columns(); column++) {
        if (!fits.test(matrix.get(row, column))) {
          throw new BadInputException(
              path
                  + " cannot hold the exact result: row "
                  + (row + 1)
                  + ", column "
                  + (column + 1)
                  + " does not fit "
                  + room
                  + "; write .csv or .mtx, which keep every digit, or pass --round-output");
        }
      }
    }
  }

  private static void requireKnownFormat(Path path) {
    if (UNWRITABLE.contains(extension(path))) {
      throw new BadInputException(
          "cannot write "
              + path
              + ": cmpc does not write ."
              + extension(path)
              + "; use .csv, .tsv, .parquet, .npy, .mtx or .xlsx");
    }
  }

  /** The extension before any ".gz", or nothing. */
  private static String extension(Path path) {
    String name = lowerName(path);
    name = name.endsWith(".gz") ? name.substring(0, name.length() - 3) : name;
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }

  private static String lowerName(Path path) {
    return String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
  }
}
