package org.agecmpc.internal.formats.mtx;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import org.agecmpc.Matrix;
import org.agecmpc.internal.formats.Decimals;

/** Writes a matrix as a Matrix Market array, which holds any decimal exactly. */
public final class MtxWriter {
  private MtxWriter() {}

  public static void write(Matrix matrix, OutputStream out) throws IOException {
    String field = Decimals.allLongs(matrix) ? "integer" : "real";
    print(
        "%%MatrixMarket matrix array "
            + field
            + " general\n"
            + matrix.rows()
            + " "
            + matrix.columns()
            + "\n",
        out);
    for (int column = 0; column < matrix.columns(); column++) {
      StringBuilder text = new StringBuilder();
      for (int row = 0; row < matrix.rows(); row++) {
        text.append(Decimals.plain(matrix.get(row, column))).append('\n');
      }
      print(text.toString(), out);
    }
  }

  private static void print(String text, OutputStream out) throws IOException {
    out.write(text.getBytes(StandardCharsets.UTF_8));
  }
}
