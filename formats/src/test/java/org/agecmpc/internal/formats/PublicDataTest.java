package org.agecmpc.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("shared")
class PublicDataTest {
  private static final Path DATA = Path.of(System.getProperty("shared.dir"), "data");
  private static final String NIST =
      "1 0 0 6 0 / 0 10.5 0 0 0 / 0 0 0.015 0 0 / 0 250.5 0 -280 33.32 / 0 0 0 0 12";

  /** The matrices are those that scipy.io.mmread gives. */
  @ParameterizedTest
  @CsvSource({
    "2col_array, 10 20 / 11 21 / 12 22",
    "array_symmetric, 1 22 33 / 22 2 44 / 33 44 3",
    "coordinate_skew_symmetric_row, 0 0 -10 / 0 0 -20 / 10 20 0",
    "coordinate_symmetric_row, 0 0 10 / 0 0 20 / 10 20 30",
    "coordinate_symmetric_row_general_dup, 0 0 10 / 0 0 20 / 10 20 60",
    "eye3_pattern, 1 0 0 / 0 1 0 / 0 0 1",
    "nist_ex1," + NIST,
    "nist_ex1_more_freeformat," + NIST,
    "windows_lineendings_nist_ex1_more_freeformat," + NIST
  })
  void matrixMarketFilesReadAsInScipy(String name, String shown) {
    assertThat(Read.file(DATA.resolve("mtx/" + name + ".mtx"), Read.DEFAULTS).shown())
        .isEqualTo(shown);
  }

  /** The counts and sums are those that openpyxl gives. */
  @ParameterizedTest
  @CsvSource({
    "mtcars, 1-11, 32, 13942.202",
    "chickwts, 1-1, 71, 18553",
    "quakes, 1-5, 1000, 508228.67"
  })
  void eachSheetReadsAsInASpreadsheet(String sheet, String columns, int rows, BigDecimal sum) {
    Read read =
        Read.file(
            DATA.resolve("datasets.xlsx"), Read.options("sheet=" + sheet + " columns=" + columns));
    assertThat(read.rows()).hasSize(rows);
    assertThat(read.rows().stream().flatMap(List::stream).reduce(BigDecimal.ZERO, BigDecimal::add))
        .isEqualByComparingTo(sum);
  }

  @Test
  void penguinsAreRefusedUntilTheirTextAndGapsAreSettled() throws IOException {
    Path file = DATA.resolve("penguins.csv");
    assertThatThrownBy(() -> Read.file(file, Read.DEFAULTS.withColumnsFlag("--columns-a")))
        .hasMessageContainingAll("row 2, column \"species\"", "--columns-a");
    assertThatThrownBy(() -> Read.file(file, Read.options("columns=3-6")))
        .hasMessageContainingAll("row 5, column \"bill_length_mm\": \"NA\"", "`missing = zero`");
    assertThat(Read.file(file, Read.options("columns=3-6 missing=zero")).rows())
        .isEqualTo(
            Files.readAllLines(file).stream()
                .skip(1)
                .map(
                    line ->
                        Stream.of(line.replace("NA", "0").split(","))
                            .skip(2)
                            .limit(4)
                            .map(BigDecimal::new)
                            .toList())
                .toList());
  }

  @Test
  void wineIsReadDigitForDigit() throws IOException {
    Path file = DATA.resolve("winequality-red.csv");
    assertThat(Read.file(file, Read.DEFAULTS).rows())
        .isEqualTo(
            Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> Stream.of(line.split(";")).map(BigDecimal::new).toList())
                .toList());
  }
}
