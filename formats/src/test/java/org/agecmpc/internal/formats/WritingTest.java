package org.agecmpc.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.table.plain.IntegerRows;
import org.agecmpc.internal.table.plain.Labelled;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WritingTest {
  @TempDir Path directory;

  private record Longs(List<long[]> cells) implements IntegerRows {
    @Override
    public int rows() {
      return cells.size();
    }

    @Override
    public int columns() {
      return cells.get(0).length;
    }

    @Override
    public BigDecimal get(int row, int column) {
      throw new AssertionError("writers should copy whole rows");
    }

    @Override
    public boolean fitsLongs() {
      return true;
    }

    @Override
    public void copyRow(int row, long[] into) {
      System.arraycopy(cells.get(row), 0, into, 0, columns());
    }
  }

  private static Matrix row(String... cells) {
    return Matrix.of(
        new BigDecimal[][] {Stream.of(cells).map(BigDecimal::new).toArray(BigDecimal[]::new)});
  }

  private static String csv(Matrix matrix, boolean labels) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Tables.writeCsv(matrix, out, labels);
    return out.toString(StandardCharsets.UTF_8);
  }

  @Test
  void csvHoldsPlainDecimalsAndHarmlessLabels() {
    Matrix matrix =
        Labelled.of(
            row("1.500", "1E+3", "0.000", "-1E-7"),
            List.of("@r"),
            List.of("=1+1", "a,b", "\"", "é"));
    assertThat(csv(matrix, true))
        .isEqualTo(",'=1+1,\"a,b\",\"\"\"\",é\n'@r,1.5,1000,0,-0.0000001\n");
    assertThat(csv(matrix, false)).isEqualTo("1.5,1000,0,-0.0000001\n");
  }

  @Test
  void longsAreWrittenAsTheJdkWritesThem() throws IOException {
    Random random = new Random(4);
    long[] cells = IntStream.range(0, 5000).mapToLong(i -> random.nextLong() >> i % 64).toArray();
    cells[0] = Long.MIN_VALUE;
    cells[1] = Long.MAX_VALUE;
    Matrix matrix = new Longs(List.of(cells));
    assertThat(csv(matrix, true))
        .isEqualTo(
            Arrays.stream(cells)
                .mapToObj(Long::toString)
                .collect(Collectors.joining(",", "", "\n")));
    Path npy = directory.resolve("y.npy");
    Tables.write(matrix, npy, true);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(npy)).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(new String(bytes.array(), 10, 118, StandardCharsets.US_ASCII))
        .startsWith("{'descr': '<i8', 'fortran_order': False, 'shape': (1, 5000), }")
        .endsWith(" \n");
    assertThat(bytes.position(128).asLongBuffer().equals(java.nio.LongBuffer.wrap(cells))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"y.csv", "y.TSV", "y.csv.gz", "y.xlsx", "y.npy", "y.mtx", "y"})
  void everyFormatReadsBack(String name) {
    BigDecimal[][] cells = {
      row("1.5", "-20", "0").toArray()[0], row("0.125", "4e3", "7").toArray()[0]
    };
    Path path = directory.resolve(name);
    Tables.write(
        Labelled.of(Matrix.of(cells), List.of("p", "q"), List.of("=1+1", "b", "c")), path, true);
    String names = name.endsWith("npy") || name.endsWith("mtx") ? "" : "=1+1 b c: ";
    assertThat(Read.file(path, Read.DEFAULTS).shown())
        .isEqualTo(names + "1.5 -20 0 / 0.125 4000 7");
  }

  @Test
  void aNameStaysTextInASpreadsheet() throws IOException {
    Path path = directory.resolve("y.xlsx");
    Tables.write(row("1").withColumnNames("=1+1"), path, true);
    try (ReadableWorkbook book = new ReadableWorkbook(path.toFile())) {
      assertThat(book.getFirstSheet().read().get(0).getCell(0).getType())
          .isEqualTo(CellType.STRING);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "y.npy, 0.1234567890123456789",
    "y.npy, 9223372036854775809",
    "y.xlsx, 1234567890123456",
    "y.xlsx, 1e-400"
  })
  void aFormatThatWouldRoundRefuses(String name, String cell) throws IOException {
    Path path = Files.writeString(directory.resolve(name), "old");
    assertThatThrownBy(() -> Tables.write(row("1", cell), path, true))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("row 1, column 2", ".csv");
    assertThat(path).hasContent("old");
  }

  @Test
  void float64HoldsShortestDecimalsAndRoundsOnRequest() {
    Path path = directory.resolve("y.npy");
    Tables.write(row("0.1", "0.30000000000000004", "2e23"), path, true);
    assertThat(Read.file(path, Read.DEFAULTS).rows().get(0))
        .map(BigDecimal::doubleValue)
        .containsExactly(0.1, 0.1 + 0.2, Double.parseDouble("2e23"));
    Tables.writeRounded(row("0.33333333333333333333"), path, true);
    assertThat(Read.file(path, Read.DEFAULTS).rows().get(0).get(0).doubleValue())
        .isEqualTo(1.0 / 3);
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
    Path path = Files.writeString(directory.resolve("y.csv"), "old");
    Tables.checkWritable(path);
    assertThatThrownBy(
            () ->
                OutputFile.write(
                    path,
                    out -> {
                      out.write(new byte[1 << 20]);
                      throw new IOException("No space left on device");
                    }))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("No space left");
    assertThat(path).hasContent("old");
    assertThat(directory.toFile().list()).containsExactly("y.csv");
  }

  @ParameterizedTest
  @CsvSource({"none/y.csv, no directory", "., is a directory", "y.ods, does not write .ods"})
  void anUnwritableOutputIsRefusedBeforeTheWork(String name, String cause) {
    assertThatThrownBy(() -> Tables.checkWritable(directory.resolve(name)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void linksPermissionsAndPipesSurvive() throws Exception {
    Path target = Files.writeString(directory.resolve("y.csv"), "old");
    Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(directory.resolve("link.csv"), Path.of("y.csv"));
    Tables.write(row("1"), link, true);
    assertThat(link).isSymbolicLink();
    assertThat(target).hasContent("1");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target)))
        .isEqualTo("rw-------");

    Path pipe = directory.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Tables.checkWritable(pipe);
    CompletableFuture<Read> reader =
        CompletableFuture.supplyAsync(() -> Read.file(pipe, Read.DEFAULTS));
    Tables.write(row("2"), pipe, true);
    assertThat(reader.get(20, TimeUnit.SECONDS).shown()).isEqualTo("2");
    assertThat(Files.isRegularFile(pipe)).isFalse();
  }
}
