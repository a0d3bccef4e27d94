package org.agecmpc.internal.formats.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

public class DelimitedTest {
  private static final String SAMPLE = "größe,€\n1.5,-2\n3,4\n";
  private static final String SHOWN = "größe €: 1.5 -2 / 3 4";

  public static Stream<String> cases() throws IOException {
    try (InputStream in = DelimitedTest.class.getResourceAsStream("/delimited.txt")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.contains(" => ") && !line.startsWith("//"));
    }
  }

  public static String file(String line) {
    return line.split(" => ", -1)[0].replace("\\n", "\n").replace("\\r", "\r").replace("\\t", "\t");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void readsTheTableOrNamesTheCause(String line) {
    String[] parts = line.split(" => ", -1);
    ReadOptions options = Read.options(parts[1]);
    if (parts[2].startsWith("!")) {
      assertThatThrownBy(() -> Read.text(file(line), options), line)
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll(parts[2].substring(1).split(" & "));
    } else {
      Read read = Read.text(file(line), options);
      assertThat(read.shown()).as(line).isEqualTo(parts[2]);
      assertThat(read.remarks()).as(line).contains(parts.length > 3 ? parts[3] : "header");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void detectsTheEncoding(String encoding, boolean marked) {
    String text = (marked ? "\ufeff" : "") + SAMPLE;
    assertThat(Read.bytes(text.getBytes(Charset.forName(encoding)), Read.DEFAULTS).shown())
        .isEqualTo(SHOWN);
  }

  @Test
  void takesANamedEncoding() {
    Charset cyrillic = Charset.forName("windows-1251");
    assertThat(
            Read.bytes("вес\n1".getBytes(cyrillic), Read.DEFAULTS.withEncoding(cyrillic)).shown())
        .isEqualTo("вес: 1");
  }

  @Test
  void readsEveryMemberOfAGzipFileAndRefusesACutOne() throws IOException {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.write(gzip(SAMPLE, 1));
    both.write(gzip("5,6\n", 1));
    assertThat(Read.bytes(both.toByteArray(), Read.DEFAULTS).shown()).isEqualTo(SHOWN + " / 5 6");
    assertThatThrownBy(
            () -> Read.bytes(Arrays.copyOf(both.toByteArray(), both.size() - 5), Read.DEFAULTS))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void keysAgreeWhateverTheirNumberStyle() {
    assertThat(
            Read.text("id;x\n7;1\n7,0;2\n1.000,50;3\n Ann ;4\n1e+3;5", Read.options("key=ID"))
                .keys())
        .containsExactly("7", "7", "1000.5", "Ann", "1000");
  }

  @Test
  void theRulesStillHoldBelowTheSample() {
    String top = "a;b\n" + "1;2\n".repeat(100_000);
    assertThat(Read.text(top + "1,5;2\n1,234;2", Read.DEFAULTS).shown())
        .endsWith("1 2 / 1.5 2 / 1.234 2");
    assertThatThrownBy(() -> Read.text(top + "1.234;2\n", Read.DEFAULTS))
        .hasMessageContainingAll("row 100002", "--decimal-mark");
    assertThatThrownBy(() -> Read.text(top + "1;2;3\n", Read.DEFAULTS))
        .hasMessageContaining("row 100002 has 3 cells");
  }

  @Test
  void inputPastALimitIsRefused() throws IOException {
    Map<String, String> files =
        Map.of(
            "1,".repeat(ReadLimits.COLUMNS) + "1",
            "100000 columns",
            "\"1\",".repeat(2 * ReadLimits.COLUMNS),
            "100000 columns",
            "x\n" + "1".repeat(ReadLimits.DIGITS + 1),
            "1000 digits",
            "x,y\n1," + "a".repeat(ReadLimits.CELL_CHARACTERS + 1),
            "100000 characters",
            "a".repeat(ReadLimits.ROW_BYTES + 1),
            "8 MiB");
    files.forEach(
        (file, limit) ->
            assertThatThrownBy(() -> Read.text(file, Read.DEFAULTS))
                .hasMessageContainingAll("limit", limit));
    byte[] bomb = gzip(("1," + "a".repeat(1 << 12) + "\n").repeat(1 << 8), 140);
    assertThatThrownBy(() -> Read.bytes(bomb, Read.options("columns=1")))
        .hasMessageContaining("unpacks to more than");
  }

  @Test
  void inputAtTheLimitsIsRead() {
    String row =
        "7,".repeat(ReadLimits.COLUMNS - 1) + "0." + "1".repeat(ReadLimits.DIGITS - 1) + "e-1000\n";
    assertThat(Read.text(row.repeat(6), Read.DEFAULTS).rows())
        .hasSize(6)
        .allSatisfy(cells -> assertThat(cells.get(ReadLimits.COLUMNS - 1).scale()).isEqualTo(1999));
  }

  @Test
  void namesWhatIsWrongWithAFile(@TempDir Path directory) throws IOException {
    Path old =
        Files.write(
            directory.resolve("a.xls"),
            new byte[] {(byte) 0xd0, (byte) 0xcf, 0x11, (byte) 0xe0, 0});
    assertThatThrownBy(() -> Read.file(old, Read.DEFAULTS)).hasMessageContaining("old .xls");
    assertThatThrownBy(() -> Read.file(directory, Read.DEFAULTS)).hasMessageContaining("directory");
    assertThatThrownBy(() -> Read.file(directory.resolve("b.csv"), Read.DEFAULTS))
        .hasMessageContaining("no such file");
  }

  static byte[] gzip(String text, int times) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      for (int i = 0; i < times; i++) {
        out.write(text.getBytes(StandardCharsets.UTF_8));
      }
    }
    return packed.toByteArray();
  }
}
