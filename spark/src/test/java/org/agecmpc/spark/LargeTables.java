package org.agecmpc.spark;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A as Parquet in no order, B as .npy, and AᵀB in plain integer arithmetic. */
final class LargeTables {
  static final int ROWS = 5_000_000;
  static final int COLUMNS = 16;

  final Path a;
  final Path b;
  final long[][] product = new long[COLUMNS][COLUMNS];

  LargeTables(Owner owner, Path directory) throws Exception {
    a = directory.resolve("a.parquet");
    b = directory.resolve("b.npy");
    String cells =
        IntStream.range(0, COLUMNS)
            .mapToObj(
                j -> "int((id * id %% 1000003 * %s + id) %% 2001 - 1000) c%s".formatted(j + 1, j))
            .collect(Collectors.joining(", "));
    // The factor is coprime to the number of rows, so it permutes them.
    owner.execute(
        """
        INSERT OVERWRITE DIRECTORY '%s' USING parquet
        SELECT id, %s FROM (SELECT id * 1234567 %% %s id FROM range(0, %s, 1, 6))
        """
            .formatted(a, cells, ROWS, ROWS));
    writeB();
  }

  private void writeB() throws IOException {
    String header =
        "{'descr': '<i2', 'fortran_order': False, 'shape': (%s, %s), }".formatted(ROWS, COLUMNS);
    SplittableRandom random = new SplittableRandom(8);
    ByteBuffer bytes = ByteBuffer.allocate(COLUMNS * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    long[] row = new long[COLUMNS];
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(b), 1 << 16)) {
      out.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, 118, 0});
      out.write(("%-117s".formatted(header) + "\n").getBytes(StandardCharsets.US_ASCII));
      for (long id = 0; id < ROWS; id++) {
        for (int k = 0; k < COLUMNS; k++) {
          row[k] = random.nextInt(-1000, 1001);
          bytes.putShort(k * Short.BYTES, (short) row[k]);
        }
        out.write(bytes.array());
        add(id, row);
      }
    }
  }

  private void add(long id, long[] rowOfB) {
    for (int j = 0; j < COLUMNS; j++) {
      long cell = (id * id % 1000003 * (j + 1) + id) % 2001 - 1000;
      for (int k = 0; k < COLUMNS; k++) {
        product[j][k] += cell * rowOfB[k];
      }
    }
  }
}
