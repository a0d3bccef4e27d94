package org.agecmpc.cli.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.formats.Tables;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.table.plain.Labelled;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where and how a resulting matrix is written. */
public final class OutputFlags {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Write to a .csv, .tsv, .parquet, .npy, .mtx or .xlsx file instead of standard output.")
  public @Nullable Path file;

  @Option(names = "--no-labels", description = "Leave out the names of rows and columns.")
  boolean noLabels;

  @Option(
      names = "--round-output",
      description = "Round the result if .npy, .parquet or .xlsx cannot hold it exactly.")
  boolean round;

  /** Refuses an output that cannot be written, before any work is done. */
  public void check() {
    if (file != null) {
      Tables.checkWritable(file);
    }
  }

  /**
   * Writes a matrix.
   *
   * @param approximate whether its cells are rounded already, so that a format may round further
   */
  public void write(Matrix matrix, boolean approximate) {
    if (file == null && PythonPipes.areConnected()) {
      OutputFile.write(Path.of("-"), out -> PythonPipes.write(matrix, out));
    } else if (file == null) {
      Tables.writeCsv(isOnScreen() ? withVisibleNames(matrix) : matrix, System.out, !noLabels);
      requireDelivered();
    } else if (approximate || round) {
      Tables.writeRounded(matrix, file, !noLabels);
    } else {
      Tables.write(matrix, file, !noLabels);
    }
  }

  public void write(String text) {
    if (file == null) {
      String shown = isOnScreen() ? Visible.lines(text) : text;
      System.out.writeBytes(shown.getBytes(StandardCharsets.UTF_8));
      requireDelivered();
    } else {
      OutputFile.write(file, text.getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Returns once what was written is on the disk, if it went to a file. */
  public void sync() {
    OutputFile.sync(file == null ? Path.of("-") : file);
  }

  /** A file or a pipe gets names as they are, but on a terminal they could steer it. */
  static boolean isOnScreen() {
    return Boolean.getBoolean("agecmpc.terminal.out");
  }

  private static Matrix withVisibleNames(Matrix matrix) {
    return Labelled.of(
        matrix,
        matrix.rowNames().stream().map(Visible::line).toList(),
        matrix.columnNames().stream().map(Visible::line).toList());
  }

  private static void requireDelivered() {
    if (System.out.checkError()) {
      IOException cause = new IOException("standard output is closed or full");
      throw new BadInputException(cause.getMessage() + ", so the result is incomplete", cause);
    }
  }
}
