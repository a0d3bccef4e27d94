package org.agecmpc.internal.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.formats.Tables;
import org.agecmpc.internal.table.plain.Labelled;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The reader, which other writers' files hold to the format, is the judge of the writer. */
class ParquetWritingTest {
  @TempDir Path directory;

  private static Matrix row(String... cells) {
    return Matrix.of(
        new BigDecimal[][] {Stream.of(cells).map(BigDecimal::new).toArray(BigDecimal[]::new)});
  }

  @Test
  void eachColumnGetsTheSmallestTypeThatIsExact() throws IOException {
    String[] cells = {
      "-9223372036854775807",
      "9223372036854775808",
      "-0.125",
      "-" + "9".repeat(38),
      "0." + "7".repeat(76),
      "0"
    };
    Path file = directory.resolve("y.parquet");
    Tables.write(row(cells), file, true);
    assertThat(Read.file(file, Read.DEFAULTS).shown())
        .isEqualTo("1 2 3 4 5 6: " + String.join(" ", cells));
    try (ParquetFile written = ParquetFile.open("y", FileChannel.open(file))) {
      assertThat(written.columns)
          .extracting(column -> column.schema().getPrecision())
          .containsExactly(0, 38, 38, 38, 76, 0);
    }
  }

  @Test
  void aLongerNumberIsRoundedOnlyOnRequest() {
    Matrix matrix = row("0." + "3".repeat(77));
    Path file = directory.resolve("y.parquet");
    assertThatThrownBy(() -> Tables.write(matrix, file, true))
        .hasMessageContaining("--round-output");
    assertThat(file).doesNotExist();
    Tables.writeRounded(matrix, file, true);
    assertThat(Read.file(file, Read.DEFAULTS).shown()).isEqualTo("1: 0.3333333333333333");
  }

  @Test
  void labelsSurviveAndRepeatedNamesAreToldApart() {
    Path file = directory.resolve("y.parquet");
    Tables.write(new Labelled(row("1", "2"), List.of("größe"), List.of("x", "x")), file, true);
    assertThat(Read.file(file, Read.DEFAULTS).shown()).isEqualTo("x x_2: 1 2");
    assertThat(Read.file(file, Read.options("index=no key=1")).keys()).containsExactly("größe");
  }

  @Test
  void rowsKeepTheirOrderAcrossGroupsAndBatches() {
    long[][] cells =
        IntStream.range(0, 70_000)
            .mapToObj(row -> new long[] {row, -3L * row})
            .toArray(long[][]::new);
    Path file = directory.resolve("y.parquet");
    Tables.write(Matrix.of(cells), file, false);
    assertThat(
            Read.file(file, Read.DEFAULTS).rows().stream()
                .map(row -> row.stream().mapToLong(BigDecimal::longValueExact).toArray())
                .toArray(long[][]::new))
        .isEqualTo(cells);
  }

  @Test
  void aDoubleIsReadAsTheShortestDecimalThatGivesIt() {
    Random random = new Random(3);
    ParquetCell cell = new ParquetCell();
    for (int trial = 0; trial < 20_000; trial++) {
      double value =
          Double.parseDouble(
              (random.nextLong() >> random.nextInt(64)) + "e" + (random.nextInt(30) - 22));
      cell.setDouble(value);
      assertThat(cell.number()).isEqualByComparingTo(Decimals.shortest(value));
    }
  }
}
