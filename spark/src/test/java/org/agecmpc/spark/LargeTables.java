package org.agecmpc.spark;

import static org.assertj.core.api.Assertions.assertThat;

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
import org.agecmpc.Matrix;
import org.agecmpc.net.Job;

/** A as Parquet in no order, B as .npy, and AᵀB in plain integer arithmetic. */
final class LargeTables {
  static final int COLUMNS = 16;

  /** A prime above any number of rows, so that multiplying by it permutes them. */
  private static final long SHUFFLE = 1_234_567_891;

  final int rows;
  private final Parties parties;
  private final Path a;
  private final Path b;
  private final long[][] product = new long[COLUMNS][COLUMNS];

  LargeTables(Owner owner, Parties parties, Path directory, int rows) throws Exception {
    this.rows = rows;
    this.parties = parties;
    this.a = directory.resolve("a-" + rows + ".parquet");
    this.b = directory.resolve("b-" + rows + ".npy");
    String cells =
        IntStream.range(0, COLUMNS)
            .mapToObj(
                j -> "int((id * id %% 1000003 * %s + id) %% 2001 - 1000) c%s".formatted(j + 1, j))
            .collect(Collectors.joining(", "));
    owner.execute(
        """
        INSERT OVERWRITE DIRECTORY '%s' USING parquet
        SELECT id, %s FROM (SELECT id * %s %% %s id FROM range(0, %s, 1, 6))
        """
            .formatted(a, cells, SHUFFLE, rows, rows));
    writeB();
  }

  Path newJob() throws IOException {
    String shape = "columns = " + COLUMNS + "\nbound = 1000";
    return parties.job(Parties.PRODUCT, rows, shape, shape);
  }

  String queryOfA() {
    return "SELECT * FROM parquet.`" + a + "`";
  }

  /** Submits B to a job that has A, and collects it. */
  void finishAndAssertExact(Path job) throws Exception {
    parties.submitB(job, b);
    Matrix result = parties.master.collect(Job.read(job));
    long[][] found = new long[result.rows()][result.columns()];
    for (int j = 0; j < result.rows(); j++) {
      for (int k = 0; k < result.columns(); k++) {
        found[j][k] = result.get(j, k).longValueExact();
      }
    }
    assertThat(found).isDeepEqualTo(product);
  }

  private void writeB() throws IOException {
    String header =
        "{'descr': '<i2', 'fortran_order': False, 'shape': (%s, %s), }".formatted(rows, COLUMNS);
    SplittableRandom random = new SplittableRandom(8);
    ByteBuffer bytes = ByteBuffer.allocate(COLUMNS * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    long[] row = new long[COLUMNS];
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(b), 1 << 16)) {
      out.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, 118, 0});
      out.write(("%-117s".formatted(header) + "\n").getBytes(StandardCharsets.US_ASCII));
      for (long id = 0; id < rows; id++) {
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
