package org.agecmpc.internal.formats.xlsx;

import static org.assertj.core.api.Assertions.assertThat;

import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.table.plain.ReadRules;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DateCellsTest {
  private static Read read(String format, String serial, String settings, ReadRules rules) {
    String styles =
        "<numFmts><numFmt numFmtId='170' formatCode='%s'/></numFmts><cellXfs><xf/><xf numFmtId='170'/></cellXfs>";
    String rows =
        "<row><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row><row><c s='1'><v>%s</v></c><c><v>8</v></c></row>";
    String strings = "<si><t>at</t></si><si><t>v</t></si>";
    return Read.bytes(
        HandMadeBook.zip(
            HandMadeBook.parts(
                rows.formatted(serial), settings, styles.formatted(format), strings)),
        Read.options("key=at").withRules(rules));
  }

  @ParameterizedTest
  @CsvSource({
    "h:mm, 0.375, 09:00:00, 09:00",
    "h:mm:ss, 0.3753472222222222, 09:00:30, 09:00:30",
    "h:mm:ss, 0.375347, 09:00:30, 09:00:29.981",
    "h:mm:ss, 0.00001, 00:00:00.864, 00:00:00.864",
    "d.m.y h:mm, 45292.37500289352, 2024-01-01 09:00:00.250, 2024-01-01 09:00:00.250",
    "d.m.y h:mm, 45292.99999999999, 2024-01-02, 2024-01-02",
    "[h]:mm, 1.5, 36:00:00, 1900-01-01 12:00:00",
    "[h]:mm, -0.0625, -01:30:00, -01:30:00",
    "d.m.y, -18260, 1850-01-01, 1850-01-01",
    "d.m.y h:mm, -0.25, 1899-12-29 18:00:00, 1899-12-29 18:00:00",
    "d.m.y, 1, 1900-01-01, 1900-01-01",
    "d.m.y, 60, 1900-02-29, 1900-03-01",
    "d.m.y, 61, 1900-03-01, 1900-03-01",
    "d.m.y, 20240131, the date 20240131, the date 20240131"
  })
  void aSerialIsWhatWasMeantAndAStoredJobKeepsItsKeys(
      String format, String serial, String key, String storedKey) {
    assertThat(read(format, serial, "", ReadRules.DEFAULTS).keys()).containsExactly(key);
    assertThat(read(format, serial, "", ReadRules.ofJob(2)).keys()).containsExactly(storedKey);
  }

  @ParameterizedTest
  @CsvSource({"d.m.y, 0, 1904-01-01", "d.m.y, -365, 1903-01-01", "h:mm, 0.5, 12:00:00"})
  void the1904SystemHasDatesFromItsFirstDayBack(String format, String serial, String key) {
    assertThat(read(format, serial, "<workbookPr date1904='1'/>", ReadRules.DEFAULTS).keys())
        .containsExactly(key);
  }

  @Test
  void theCountBefore1900IsStated() {
    assertThat(read("d.m.y", "-1", "", ReadRules.DEFAULTS).remarks()).contains("before 1900");
    assertThat(read("d.m.y", "1", "", ReadRules.DEFAULTS).remarks()).doesNotContain("before 1900");
  }
}
