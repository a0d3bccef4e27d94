package org.agecmpc.internal.formats.xlsx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Read;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XlsxTest {
  @TempDir Path directory;

  private static byte[] book(Consumer<Workbook> fill) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "test", null)) {
      fill.accept(book);
    }
    return out.toByteArray();
  }

  /** A workbook whose sheet holds this XML. */
  private byte[] sheet(String rows) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Path empty = Files.write(directory.resolve("empty.xlsx"), book(book -> book.newWorksheet("s")));
    try (ZipFile in = new ZipFile(empty.toFile());
        ZipOutputStream zip = new ZipOutputStream(out)) {
      for (ZipEntry part : Collections.list(in.entries())) {
        zip.putNextEntry(new ZipEntry(part.getName()));
        zip.write(
            part.getName().endsWith("sheet1.xml")
                ? ("<worksheet><sheetData>" + rows + "</sheetData></worksheet>")
                    .getBytes(StandardCharsets.UTF_8)
                : in.getInputStream(part).readAllBytes());
      }
    }
    return out.toByteArray();
  }

  @Test
  void numbersAreWhatTheSpreadsheetShows() throws IOException {
    byte[] file =
        sheet(
            "<row><c><v>5.0999999999999996</v></c><c><f>0.1+0.2</f><v>0.30000000000000004</v></c><c><v>1.234</v></c>"
                + "<c><v>9007199254740993</v></c><c t=\"inlineStr\"><is><t> 2,5</t></is></c></row>");
    assertThat(Read.bytes(file, Read.DEFAULTS).shown())
        .isEqualTo("5.1 0.3 1.234 9007199254740993 2.5");
  }

  @Test
  void findsATableBelowATitleAndRefusesItsDates() throws IOException {
    byte[] file =
        book(
            book -> {
              Worksheet sheet = book.newWorksheet("s");
              sheet.value(0, 1, "Report");
              sheet.value(2, 1, "day");
              sheet.value(2, 2, "x");
              sheet.value(3, 1, LocalDate.of(2024, 1, 31));
              sheet.style(3, 1).format("d mmm yy").set();
              sheet.value(3, 2, 7.0);
              sheet.style(3, 2).format("0.0 \"days\";[Red]-0.0").set();
            });
    assertThatThrownBy(() -> Read.bytes(file, Read.DEFAULTS))
        .hasMessageContainingAll("row 4, column \"day\"", "date");
    Read read = Read.bytes(file, Read.options("key=day"));
    assertThat(read.shown()).isEqualTo("x: 7");
    assertThat(read.keys()).containsExactly("2024-01-31");
  }

  @Test
  void choosesASheet() throws IOException {
    Path file =
        Files.write(
            directory.resolve("a#b.xlsx"),
            book(
                book -> {
                  book.newWorksheet("Notes").value(0, 0, "Read me");
                  book.newWorksheet("First").value(0, 0, 1);
                  book.newWorksheet("Second").value(0, 0, 2);
                }));
    assertThat(Read.file(file, Read.DEFAULTS).remarks()).contains("#First", "sheet 2 of 3");
    assertThat(Read.file(file + "#second", Read.DEFAULTS).shown()).isEqualTo("2");
    assertThat(Read.file(file, Read.options("sheet=3")).shown()).isEqualTo("2");
    assertThatThrownBy(() -> Read.file(file + "#Third", Read.DEFAULTS))
        .hasMessageContaining("\"Notes\", \"First\", \"Second\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<row r=\"3\"><c><v>2</v></c></row> | row 2, column 1: the cell is empty",
        "<row><c><f>A1*2</f></c></row> | formula without its result",
        "<row><c t=\"e\"><v>#N/A</v></c></row> | `missing = zero`",
        "<row><c><v>1e999999999</v></c></row> | limit",
        "<row><c r=\"ZZZZZZ2\"><v>1</v></c></row> | limit",
        "<row r=\"2000000000\"><c><v>1</v></c></row> | limit",
        "<row><c><v>1</c></row> | save it again"
      })
  void refusesWhatIsNotANumber(String second, String cause) throws IOException {
    byte[] file = sheet("<row r=\"1\"><c><v>1</v></c></row>" + second);
    assertThatThrownBy(() -> Read.bytes(file, Read.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void refusesAnEndlessCellAndACutFile() throws IOException {
    byte[] file = sheet("<row><c><v>" + "1".repeat(2_000_000) + "</v></c></row>");
    assertThatThrownBy(() -> Read.bytes(file, Read.DEFAULTS)).hasMessageContaining("limit");
    assertThatThrownBy(() -> Read.bytes(Arrays.copyOf(file, 500), Read.DEFAULTS))
        .isInstanceOf(BadInputException.class);
  }
}
