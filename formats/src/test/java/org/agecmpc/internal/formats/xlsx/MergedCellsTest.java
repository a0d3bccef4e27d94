package org.agecmpc.internal.formats.xlsx;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.agecmpc.internal.formats.Read;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergedCellsTest {
  /** Rows are parted by slashes, and _ is an empty cell. Ranges lie within A1:Z9. */
  private static byte[] book(String rows, String ranges) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "test", null)) {
      Worksheet sheet = book.newWorksheet("s");
      String[] lines = rows.split(" / ", -1);
      for (int row = 0; row < lines.length; row++) {
        String[] cells = lines[row].split(" ", -1);
        for (int column = 0; column < cells.length; column++) {
          if (cells[column].matches("\\d+")) {
            sheet.value(row, column, Integer.valueOf(cells[column]));
          } else if (!cells[column].equals("_")) {
            sheet.value(row, column, cells[column]);
          }
        }
      }
      for (String range : ranges.split(" ", -1)) {
        sheet
            .range(
                range.charAt(1) - '1',
                range.charAt(0) - 'A',
                range.charAt(4) - '1',
                range.charAt(3) - 'A')
            .merge();
      }
    }
    return out.toByteArray();
  }

  @Test
  void aLabelCountsForEveryRowThatItSpans() throws IOException {
    byte[] file = book("site y / north 1 / _ 2 / _ 3 / south 4 / _ 5 / west 6", "A5:A6 A2:A4");
    Read read = Read.bytes(file, Read.options("key=site"));
    assertThat(read.keys()).containsExactly("north", "north", "north", "south", "south", "west");
    assertThat(read.remarks()).contains("3 cells filled from merged cells");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a block, a b c / 1 7 _ / 2 _ _ / 3 4 5, B2:C3, a b c: 1 7 7 / 2 7 7 / 3 4 5",
    "a hidden value, a b / 1 7 / 2 9, B2:B3, a b: 1 7 / 2 7",
    "a title, Survey / _ / a b c / 1 2 3, A1:C2, a b c: 1 2 3",
    "headings over columns, left _ right _ / a b c d / 1 2 3 4, A1:B1 C1:D1, a b c d: 1 2 3 4",
    "a header of two rows, a both _ / _ b c / 1 2 3, A1:A2 B1:C1, a b c: 1 2 3",
    "high rows, a b / _ / 1 2 / _ / 3 4, A1:A2 B1:B2 A3:A4 B3:B4, a b: 1 2 / 3 4",
    "a wide column, a b _ / 1 2 _ / 3 4 _, B1:C1 B2:C2 B3:C3, a b: 1 2 / 3 4"
  })
  void valuesFillTheirRangesAndLayoutDoesNot(String what, String rows, String ranges, String table)
      throws IOException {
    assertThat(Read.bytes(book(rows, ranges), Read.DEFAULTS).shown()).as(what).isEqualTo(table);
  }
}
