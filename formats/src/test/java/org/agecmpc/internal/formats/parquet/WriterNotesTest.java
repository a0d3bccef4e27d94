package org.agecmpc.internal.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.table.plain.ReadRules;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Indexes, durations and periods, which only a writer's notes tell from other integers. */
class WriterNotesTest {
  private static Path fixture(String name) {
    return ParquetReadingTest.FIXTURES.resolve(name + ".parquet");
  }

  private static Read read(String name, String words) {
    return Read.file(fixture(name), Read.options(words));
  }

  private static Read readForStoredJob(String name, String words) {
    ReadRules rules = ReadRules.ofJob(2).withMissing(ReadRules.Missing.ZERO);
    return Read.file(fixture(name), Read.options(words).withRules(rules));
  }

  @ParameterizedTest
  @CsvSource({
    "fastparquet, '', x y, dropped (\"index\")",
    "fastparquet, index=yes, x y, dropped (\"index\")",
    "fastparquet, index=no, index x y, ''",
    "fastparquet, 'columns=y,index', y index, ''",
    "dask, '', x y, dropped (\"__null_dask_index__\")",
    "named, '', x y id, --index yes drops it",
    "named, index=yes, x y, dropped (\"id\")",
    "range, '', x y, ''",
    "range, index=yes, x y, ''",
    "range, 'columns=id,1', id x, ''"
  })
  void anIndexIsNoVariableUnlessThatIsSaid(String file, String words, String names, String remark) {
    Read read = read("index-" + file, words);
    assertThat(read.names()).containsExactly(names.split(" "));
    assertThat(read.remarks()).contains(remark);
    assertThat(read.remarks().isEmpty()).isEqualTo(remark.isEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "fastparquet, key=index, 70 3 9",
    "named, key=id index=yes, 70 3 9",
    "range, key=ID, 10 7 4"
  })
  void anIndexIsAKeyByItsName(String file, String words, String keys) {
    Read read = read("index-" + file, words);
    assertThat(read.keys()).containsExactly(keys.split(" "));
    assertThat(read.shown()).isEqualTo("x y: 1 4 / 2 5 / 3 6");
  }

  @Test
  void aRangeThatNoLongerFitsItsRowsIsNoKey() {
    assertThatThrownBy(() -> read("index-stale", "key=id"))
        .hasMessageContaining("no column \"id\"");
  }

  @Test
  void eachPartHasItsOwnRange(@TempDir Path folder) throws IOException {
    Files.copy(fixture("index-range"), folder.resolve("a"));
    Files.copy(fixture("index-range"), folder.resolve("b"));
    assertThat(Read.file(folder, Read.options("key=id")).keys())
        .containsExactly("10", "7", "4", "10", "7", "4");
    Files.copy(fixture("index-stale"), folder.resolve("c"));
    assertThatThrownBy(() -> Read.file(folder, Read.options("key=id")))
        .hasMessageContaining("lacks the index \"id\"");
  }

  @Test
  void durationsAreSecondsWhateverTheirUnit() {
    Read read = read("durations", "missing=zero");
    assertThat(read.shown())
        .isEqualTo("s ms us ns: 129600 129600 129600 129600 / -90 -90 -90 -90 / 0 0 0 0");
    assertThat(read.remarks()).contains("\"ns\" read in seconds", "4 missing cells");
    assertThat(read("durations-fastparquet", "missing=zero").shown())
        .isEqualTo("stay: 129600 / -90 / 0");
    assertThat(read("durations-spark", "").shown()).isEqualTo("stay: 129600");
  }

  @ParameterizedTest
  @CsvSource({
    "Y, 2024, 1969",
    "Q, 2024Q1, 1969Q4",
    "Q-JAN, 2025Q1, 1970Q4",
    "M, 2024-02, 1969-12",
    "W, 2024-02-26/2024-03-03, 1969-12-22/1969-12-28",
    "W-WED, 2024-02-29/2024-03-06, 1969-12-25/1969-12-31",
    "B, 2024-02-29, 1969-12-26",
    "D, 2024-02-29, 1969-12-26",
    "2h, 2024-02-29 09:00:00, 1969-12-26 23:00:00",
    "min, 2024-02-29 09:30:00, 1969-12-26 23:00:00",
    "s, 2024-02-29 09:30:15, 1969-12-26 23:00:00"
  })
  void aPeriodIsWhatPandasPrints(String frequency, String late, String early) {
    assertThat(read("periods", "columns=n key=" + frequency).keys()).containsExactly(late, early);
    assertThatThrownBy(() -> read("periods", "columns=" + frequency))
        .hasMessageContaining("a date or time");
  }

  @Test
  void aStoredJobGetsWhatItsOtherOwnersSharedAndIsToldTheUnit() {
    assertThat(readForStoredJob("periods", "columns=n key=M").keys()).containsExactly("649", "-1");
    assertThat(readForStoredJob("index-fastparquet", "key=1").keys())
        .containsExactly("70", "3", "9");
    Read read = readForStoredJob("durations", "columns=ms");
    assertThat(read.shown()).isEqualTo("ms: 129600000 / -90000 / 0");
    assertThat(read.remarks()).contains("\"ms\" read in milliseconds");
  }
}
