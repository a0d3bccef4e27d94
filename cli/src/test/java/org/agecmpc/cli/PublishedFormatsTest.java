package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.cli.input.DatasetReader;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Tables;
import org.agecmpc.internal.net.config.DatasetFile;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is published is what the file means, in whichever format it says so. */
@Tag("slow")
class PublishedFormatsTest {
  @TempDir static Path directory;
  private static DatasetCluster cluster;

  @BeforeAll
  static void start() {
    cluster = new DatasetCluster(directory, "a");
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  private static Invocation describe(String name, Path table) {
    return DatasetCluster.succeeded(
        Invocation.cmpc("describe --source a --dataset " + name, table));
  }

  private static Invocation publish(String name, Path described, Path table) throws IOException {
    Path file =
        Files.writeString(directory.resolve(name + ".toml"), describe(name, described).out());
    return cluster.as("a", "publish", file, table);
  }

  private static List<String> publishedRows(String name, Path table) throws IOException {
    DatasetCluster.succeeded(publish(name, table, table));
    return Stream.of(cluster.approved("compute A --no-labels A=@" + name).cells())
        .map(
            row ->
                Stream.of(row)
                    .map(cell -> cell.stripTrailingZeros().toPlainString())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  /** No query shows a date, so this looks at what was shared. */
  private static long[] publishedCells(String name, Path table) throws IOException {
    DatasetCluster.succeeded(publish(name, table, table));
    try (DatasetRows rows =
        DatasetReader.read(
            new Inputs.Request(table.toString(), ReadOptions.defaults()),
            DatasetFile.read(directory.resolve(name + ".toml")))) {
      int[] cells = new int[rows.rows() * rows.schema().columns().size()];
      Field field = new Field(4_194_301);
      rows.residues(field, 0, rows.rows(), cells);
      return IntStream.of(cells).mapToLong(cell -> field.reduce((long) cell)).toArray();
    }
  }

  private static long day(String date) {
    return LocalDate.parse(date).toEpochDay();
  }

  @Test
  void aWorkbooksOwnDatesAreDays() throws IOException {
    Path table = directory.resolve("days.xlsx");
    try (OutputStream out = Files.newOutputStream(table);
        Workbook book = new Workbook(out, "test", null)) {
      Worksheet sheet = book.newWorksheet("days");
      sheet.value(0, 0, "date");
      sheet.value(0, 1, "x");
      for (int row = 1; row <= 2; row++) {
        sheet.value(row, 0, LocalDate.parse(row == 1 ? "2024-03-04" : "1969-12-30"));
        sheet.style(row, 0).format("dd/mm/yyyy").set();
        sheet.value(row, 1, row + 1);
      }
    }
    assertThat(publishedCells("book", table))
        .containsExactly(day("2024-03-04"), 2, day("1969-12-30"), 3);
  }

  /** DuckDB wrote the file, with a DATE, a TIMESTAMP late on the other day, and an INTEGER. */
  @Test
  void parquetsOwnDatesAndTimesAreDays() throws IOException {
    assertThat(publishedCells("parquet", Path.of("src/test/resources/days.parquet")))
        .containsExactly(
            day("2024-03-04"), day("1969-12-30"), 2, day("1969-12-30"), day("2024-03-04"), 3);
  }

  @Test
  void anArrayNeedsNoNames() throws IOException {
    Path table = directory.resolve("array.npy");
    Tables.write(Matrix.of(new double[][] {{1.5, -2}, {0.25, 40}}), table, false);
    assertThat(publishedRows("array", table)).containsExactly("1.5 -2", "0.25 40");
  }

  @Test
  void aSpreadsheetsNumbersOfDaysAreNotTakenInSilence() throws IOException {
    Path serials =
        cluster.table("serials", "visitDate,income,days\n45355,45355,7\n45356.5,45356,9\n");
    assertThat(describe("serials", serials).err())
        .containsOnlyOnce("may be dates")
        .contains("\"visitDate\": these may be dates");
    Path dates =
        cluster.table("dates", "visitDate,income,days\n2024-03-04,45355,7\n2024-03-05,45356,9\n");
    assertThat(describe("dates", dates).err()).doesNotContain("may be dates");
    assertThat(DatasetCluster.failed(2, publish("dates", dates, serials)))
        .contains("\"visitDate\"");
  }

  @Test
  void aRowOfDashesUnderTheHeaderIsNamed() throws IOException {
    Path units = cluster.table("units", "x,y\n-,-\n3,4\n5,6\n");
    assertThat(List.of(describe("units", units), publish("units", units, units)))
        .allMatch(run -> run.err().contains("row 2 has no value in any column"));
    assertThat(describe("gap", cluster.table("gap", "x,y\n-,2\n3,-\n5,6\n")).err())
        .doesNotContain("has no value");
  }
}
