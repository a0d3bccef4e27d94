package org.agecmpc.internal.formats.npy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.formats.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class NpyTest {
  public static byte[] npy(int version, String descr, boolean fortran, String shape, byte[] data) {
    String header =
        "{'descr': '"
            + descr
            + "', 'fortran_order': "
            + (fortran ? "True" : "False")
            + ", 'shape': ("
            + shape
            + "), }\n";
    ByteBuffer file =
        ByteBuffer.allocate((version == 1 ? 10 : 12) + header.length() + data.length)
            .order(ByteOrder.LITTLE_ENDIAN);
    file.put((byte) 0x93)
        .put("NUMPY".getBytes(StandardCharsets.US_ASCII))
        .putShort((short) version)
        .putShort((short) header.length());
    file.position(version == 1 ? 10 : 12).put(header.getBytes(StandardCharsets.US_ASCII)).put(data);
    return file.array();
  }

  @ParameterizedTest
  @CsvSource({
    "b1, 01, 1",
    "i1, ff, -1",
    "u1, ff, 255",
    "i2, 8000, -32768",
    "u2, fffe, 65534",
    "i4, fffffffe, -2",
    "u4, fffffffe, 4294967294",
    "i8, 8000000000000000, -9223372036854775808",
    "u8, fffffffffffffffe, 18446744073709551614",
    "f2, c500, -5",
    "f2, 0001, 0.000000059604644775390625",
    "f4, 3fc00000, 1.5",
    "f8, c002000000000000, -2.25",
    "f12, 0000c000a000000000000000, -2.5"
  })
  void readsEachTypeInBothByteOrdersAndEveryVersion(String type, String bigEndian, String value) {
    byte[] big = HexFormat.of().parseHex(bigEndian);
    byte[] little = new byte[big.length];
    IntStream.range(0, big.length).forEach(i -> little[i] = big[big.length - 1 - i]);
    for (int version = 1; version <= 3; version++) {
      assertThat(Read.bytes(npy(version, ">" + type, false, "1,", big), Read.DEFAULTS).shown())
          .isEqualTo(value);
      assertThat(Read.bytes(npy(version, "<" + type, false, "", little), Read.DEFAULTS).shown())
          .isEqualTo(value);
    }
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,false", "true,true"})
  void readsBothOrdersAcrossPanelsFromFilesAndPipes(
      boolean fortran, boolean pipe, @TempDir Path directory) throws IOException {
    int rows = 11_003;
    int columns = 101;
    ByteBuffer data = ByteBuffer.allocate(rows * columns * 8);
    for (int cell = 0; cell < rows * columns; cell++) {
      data.putLong(fortran ? cell % rows * columns + cell / rows : cell);
    }
    byte[] file = npy(1, ">i8", fortran, rows + ", " + columns, data.array());
    ReadOptions options = Read.options("columns=101,1-3 key=2");
    Read read =
        pipe
            ? Read.bytes(file, options)
            : Read.file(Files.write(directory.resolve("a.npy"), file), options);
    assertThat(read.shown())
        .isEqualTo(
            IntStream.range(0, rows)
                .map(row -> row * columns)
                .mapToObj(at -> (at + 100) + " " + at + " " + (at + 2))
                .collect(Collectors.joining(" / ")));
    assertThat(read.keys()).startsWith("1", "102");
  }

  @Test
  void nanIsMissing() {
    byte[] file = npy(1, ">f4", false, "1, 2", HexFormat.of().parseHex("3fc000007fc00000"));
    assertThatThrownBy(() -> Read.bytes(file, Read.DEFAULTS))
        .hasMessageContainingAll("row 1, column 2", "`missing = zero`");
    assertThat(Read.bytes(file, Read.options("missing=zero")).shown()).isEqualTo("1.5 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "|O; 1,; pickled",
        "<c8; 1,; complex",
        "<i8; 1, 1, 1; 3 dimensions",
        "<i8; 0, 3; empty",
        "<i8; -1,; damaged",
        "<i8; 1000000000000, 2; ends before",
        "<i8; 1, 1000000000000; limit",
        "<i8; 9223372036854775807, 2; damaged",
        "<i4; 1,; holds more"
      })
  void refusesWhatIsNotAWholeMatrixOfNumbers(
      String descr, String shape, String cause, @TempDir Path directory) throws IOException {
    byte[] file = npy(1, descr, false, shape, new byte[8]);
    Path path = Files.write(directory.resolve("a.npy"), file);
    assertThatThrownBy(() -> Read.bytes(file, Read.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
    assertThatThrownBy(() -> Read.file(path, Read.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
