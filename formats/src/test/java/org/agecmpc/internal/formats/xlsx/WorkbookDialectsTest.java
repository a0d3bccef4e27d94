package org.agecmpc.internal.formats.xlsx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.grid.GridLine;
import org.agecmpc.internal.formats.grid.NumberText;
import org.agecmpc.internal.formats.input.InputBytes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks as programs other than a spreadsheet write them. */
class WorkbookDialectsTest {
  private static final String STRINGS = "<si><t>a</t></si><si><r><t>b</t></r><r><t>c</t></r></si>";
  private static final String HEADER = "<row><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row>";
  private static final String DATE_STYLE =
      "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs>";
  private static final String STALE = "<calcPr fullCalcOnLoad='1'/>";

  private static byte[] book(String rows, String settings, String styles) {
    return HandMadeBook.zip(HandMadeBook.parts(HEADER + rows, settings, styles, STRINGS));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        STALE,
        "<calcPr calcCompleted='false'/>",
        "<calcPr calcMode='manual' calcOnSave='0'/>"
      })
  void aPlaceholderIsNeverTakenForTheResultOfAFormula(String settings) {
    String rows = "<row><c><v>6</v></c><c><f>A2+1</f><v>0</v></c></row>";
    assertThatThrownBy(() -> Read.bytes(book(rows, settings, ""), Read.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("row 2, column \"bc\"", "formula without its result");
    assertThat(Read.bytes(book(rows, settings, ""), Read.options("columns=a")).shown())
        .isEqualTo("a: 6");
    assertThat(Read.bytes(book(rows, "<calcPr calcId='1'/>", ""), Read.DEFAULTS).shown())
        .isEqualTo("a bc: 6 0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"<c><v>0</v></c>", ""})
  void everyCellOfAnUncalculatedArrayIsRefused(String rest) {
    String rows =
        "<row><c><v>1</v></c><c><v>2</v></c></row>"
            + "<row><c><f t='array' ref='A3:B3'>A2:B2*2</f><v>0</v></c>"
            + rest
            + "</row>";
    assertThatThrownBy(
            () -> Read.bytes(book(rows, STALE, ""), Read.options("columns=bc missing=zero")))
        .hasMessageContainingAll("row 3", "formula without its result");
  }

  @Test
  void aFormulaWithoutItsResultIsNeitherAKeyNorALevel() {
    byte[] file = book("<row><c><v>6</v></c><c><f>A2+1</f><v>0</v></c></row>", STALE, "");
    for (ReadOptions options :
        List.of(Read.options("key=bc"), Read.DEFAULTS.withCategories(List.of("bc")))) {
      assertThatThrownBy(() -> Read.bytes(file, options))
          .hasMessageContaining("formula without its result");
    }
  }

  @Test
  void namesLoseTheirEscapesAndPhoneticGuides() {
    String strings = "<si><t>a_x0062_</t></si><si><t>c</t><rPh><t>guide</t></rPh></si>";
    String rows = HEADER + "<row><c><v>1</v></c><c><v>2</v></c></row>";
    byte[] file = HandMadeBook.zip(HandMadeBook.parts(rows, "", "", strings));
    assertThat(Read.bytes(file, Read.DEFAULTS).names()).containsExactly("ab", "c");
  }

  @Test
  void aStrictWorkbookIsRead() {
    String rows = HEADER + "<row><c><v>7</v></c><c><v>-2.5</v></c></row>";
    byte[] file = HandMadeBook.zip(HandMadeBook.strict(HandMadeBook.parts(rows, "", "", STRINGS)));
    assertThat(Read.bytes(file, Read.DEFAULTS).shown()).isEqualTo("a bc: 7 -2.5");
  }

  @ParameterizedTest
  @CsvSource({
    "t='d', 2023-03-15, , 2023-03-15",
    "t='d', 2023-03-15T00:00:00.000Z, , 2023-03-15",
    "t='d', 2023-03-15T18:00:00, , 2023-03-15 18:00:00",
    "s='1', 45000.75, , 2023-03-15 18:00:00",
    "s='1', 59, , 1900-02-28",
    "s='1', 43538, <workbookPr date1904='1'/>, 2023-03-15"
  })
  void aDateIsTheSameKeyHoweverItIsStored(String type, String value, String settings, String key) {
    String rows = "<row><c " + type + "><v>" + value + "</v></c><c><v>8</v></c></row>";
    byte[] file = book(rows, settings == null ? "" : settings, DATE_STYLE);
    assertThat(Read.bytes(file, Read.options("key=a")).keys()).containsExactly(key);
    assertThat(Read.bytes(file, Read.options("columns=bc")).shown()).isEqualTo("bc: 8");
    assertThatThrownBy(() -> Read.bytes(file, Read.DEFAULTS)).hasMessageContaining("a date");
  }

  @Test
  void aConditionalFormatDoesNotChangeWhatACellIs() {
    String styles =
        "<numFmts><numFmt numFmtId='170' formatCode='%s'/></numFmts>"
            + "<cellStyleXfs><xf numFmtId='14'/><xf numFmtId='14'/></cellStyleXfs>"
            + "<cellXfs><xf/><xf numFmtId='170'/></cellXfs>"
            + "<dxfs><dxf><numFmt numFmtId='170' formatCode='%s'/></dxf></dxfs>";
    String rows = "<row><c><v>1</v></c><c s='1'><v>40000</v></c></row>";
    assertThatThrownBy(
            () -> Read.bytes(book(rows, "", styles.formatted("dd.mm.yy", "0.0")), Read.DEFAULTS))
        .hasMessageContaining("a date");
    assertThat(
            Read.bytes(book(rows, "", styles.formatted("0.0", "dd.mm.yy")), Read.DEFAULTS).shown())
        .isEqualTo("a bc: 1 40000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", STALE})
  @Tag("slow")
  void arrayFormulasCostOneStepEach(String settings) throws Exception {
    int count = 80_000;
    StringBuilder rows = new StringBuilder();
    for (int row = 2; row <= count + 1; row++) {
      rows.append("<row><c><f t='array' ref='A" + row + ":B" + row + "'>C1:D1</f><v>3</v></c>");
      rows.append("<c><v>4</v></c></row>");
    }
    InputBytes input =
        new InputBytes("t", new ByteArrayInputStream(book(rows.toString(), settings, "")), null);
    try (XlsxArchive archive = XlsxArchive.open(input)) {
      XlsxBook book = new XlsxBook(archive, false);
      SheetRows sheet = new SheetRows(book, book.sheets.get(0), "t", new MergedCells());
      int numbers = 0;
      for (GridLine line = sheet.next(); line != null; line = sheet.next()) {
        numbers += line.count(NumberText.Kind.NUMBER);
        assertThat(sheet.arrays.visits()).isLessThanOrEqualTo(line.number);
      }
      assertThat(numbers).isEqualTo(settings.isEmpty() ? 2 * count : 0);
    }
  }

  @Test
  void aDigitThatChangedInTransitIsNoticed() {
    byte[] file = book("<row><c><v>31337</v></c><c><v>1</v></c></row>", "", "");
    file[new String(file, StandardCharsets.ISO_8859_1).indexOf("31337")] = '4';
    assertThatThrownBy(() -> Read.bytes(file, Read.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("checksum");
  }

  @Test
  void anEntityIsNotExpanded() {
    Map<String, String> parts = HandMadeBook.parts("<row><c><v>&n;</v></c></row>", "", "", "");
    parts.compute(
        "xl/worksheets/sheet1.xml", (name, xml) -> "<!DOCTYPE worksheet [<!ENTITY n '5'>]>" + xml);
    assertThatThrownBy(() -> Read.bytes(HandMadeBook.zip(parts), Read.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("damaged");
  }
}
