package org.agecmpc.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.csv.DelimitedTest;
import org.agecmpc.internal.formats.npy.NpyTest;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Whatever the bytes, a reader gives rows or a refusal, and never any other exception. */
class MutationTest {
  private static final byte[] SIGNS = ",;\t \"\n\r#-.e019a'()".getBytes(StandardCharsets.US_ASCII);

  private static final List<ReadOptions> OPTIONS =
      Stream.of(
              "",
              "",
              "missing=zero",
              "header=yes",
              "header=no index=yes",
              "key=1",
              "columns=a",
              "skip=1 mark=,",
              "delimiter=, index=no")
          .map(Read::options)
          .toList();

  private static boolean isRead(byte[] bytes) {
    try (Table table = Read.open(bytes, OPTIONS.get(bytes.length % OPTIONS.size()))) {
      Rows batch = new Rows(table.columns());
      table.read(batch);
      assertThat(batch.size()).isPositive();
      assertThat(table.columnNames().size()).isIn(0, table.columns());
      return true;
    } catch (BadInputException refusal) {
      return false;
    }
  }

  @Test
  @Tag("slow")
  void damagedFilesAreReadOrRefused() throws IOException {
    List<byte[]> seeds =
        new ArrayList<>(
            DelimitedTest.cases()
                .map(line -> DelimitedTest.file(line).getBytes(StandardCharsets.UTF_8))
                .toList());
    for (int copy = 0; copy < 10; copy++) {
      seeds.add(NpyTest.npy(1 + copy % 3, copy < 5 ? "<f2" : ">i2", false, "2, 2", new byte[8]));
      seeds.add(
          "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1.5\n2 1 3\n"
              .getBytes(StandardCharsets.UTF_8));
      seeds.add("a,b\n1,2\n".getBytes(StandardCharsets.UTF_16));
    }
    Random random = new Random(5);
    int read = 0;
    for (int trial = 0; trial < 12_000; trial++) {
      byte[] bytes = seeds.get(random.nextInt(seeds.size()));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(bytes.length + 1);
        int resume = Math.min(bytes.length, at + random.nextInt(3));
        ByteArrayOutputStream edited = new ByteArrayOutputStream();
        edited.write(bytes, 0, at);
        edited.write(
            random.nextInt(10) == 0 ? random.nextInt(256) : SIGNS[random.nextInt(SIGNS.length)]);
        edited.write(bytes, resume, bytes.length - resume);
        bytes = edited.toByteArray();
      }
      try {
        read += isRead(bytes) ? 1 : 0;
      } catch (RuntimeException | AssertionError crash) {
        throw new AssertionError(new String(bytes, StandardCharsets.ISO_8859_1), crash);
      }
    }
    assertThat(read).isBetween(1000, 11_000);
  }
}
