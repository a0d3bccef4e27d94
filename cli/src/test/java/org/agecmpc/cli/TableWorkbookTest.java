package org.agecmpc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableWorkbookTest {
  private static final Pattern CELL = Pattern.compile("<c r=\"(\\w+)\"([^>]*)><v>([^<]*)</v>");
  private static final Pattern TEXT = Pattern.compile("<t(?: [^>]*)?>([^<]*)</t>");

  @TempDir Path directory;

  /** The cells by their addresses, with text in quotes. */
  private static Map<String, String> cells(Path book) throws IOException {
    try (ZipFile zip = new ZipFile(book.toFile())) {
      List<String> texts =
          TEXT.matcher(part(zip, "xl/sharedStrings.xml")).results().map(t -> t.group(1)).toList();
      Map<String, String> cells = new LinkedHashMap<>();
      for (var cell : CELL.matcher(part(zip, "xl/worksheets/sheet1.xml")).results().toList()) {
        String value = cell.group(3);
        boolean text = cell.group(2).contains("t=\"s\"");
        cells.put(cell.group(1), text ? "'" + texts.get(Integer.parseInt(value)) + "'" : value);
      }
      return cells;
    }
  }

  private static String part(ZipFile zip, String name) throws IOException {
    return new String(zip.getInputStream(zip.getEntry(name)).readAllBytes(), UTF_8);
  }

  @Test
  void levelsAreTextAndHiddenCellsAreBlank() throws IOException {
    Path data = Files.writeString(directory.resolve("a.csv"), "g,y\n=A1,1\n=A1,1\n=A1,2\n7,5\n");
    Path book = directory.resolve("t.xlsx");
    assertThat(cmpc("stats table --by g --min-count 2", data, "-o", book).exit()).isZero();
    assertThat(cells(book))
        .hasToString(
            "{A1='g', B1='count', C1='y sum', D1='y mean', E1='y sd', A2='7', A3='=A1', B3=3, C3=4,"
                + " D3=1.33333333333333, E3=0.577350269189626}");
  }

  @Test
  void aSumIsRoundedOnlyIfThatIsAllowed() throws IOException {
    Path data = Files.writeString(directory.resolve("a.csv"), "y\n1000000000000000\n1\n");
    Path book = directory.resolve("t.xlsx");
    assertThat(cmpc("stats table --min-count 1", data, "-o", book).err())
        .contains("--round-output");
    assertThat(book).doesNotExist();
    assertThat(cmpc("stats table --min-count 1 --round-output", data, "-o", book).exit()).isZero();
    assertThat(cells(book)).containsEntry("B2", "1000000000000000");
  }
}
