package org.agecmpc.internal.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Read;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Tables;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fixtures come from scripts/parquet-fixtures.py. */
class ParquetReadingTest {
  static final Path FIXTURES = Path.of("src/test/resources/parquet");
  private static final Path TYPES = FIXTURES.resolve("types.parquet");

  @TempDir Path directory;

  /** The table that most fixtures hold. */
  private static String csv() {
    StringBuilder text = new StringBuilder("day,n,price,x,ok,town\n");
    for (int i = 0; i < 60; i++) {
      text.append(
              String.join(
                  ",",
                  "" + LocalDate.of(2024, 2, 1).plusDays(i),
                  "" + (i * i - 50),
                  "" + BigDecimal.valueOf(25L * i, 2),
                  i % 7 == 3 ? "" : i / 10 + "." + i % 10,
                  "" + (i % 3 == 0),
                  List.of("Oslo", "Köln", "Bern").get(i % 3)))
          .append('\n');
    }
    return text.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "arrow-none",
        "arrow-snappy",
        "arrow-gzip",
        "arrow-zstd",
        "arrow-lz4",
        "arrow-brotli",
        "arrow-v2",
        "duckdb-v1",
        "duckdb-v2",
        "spark-snappy",
        "spark-zstd",
        "spark-lz4",
        "parts"
      })
  void everyWritersTableIsItsCsv(String name) {
    Path file = FIXTURES.resolve(name.equals("parts") ? name : name + ".parquet");
    for (String words : List.of("key=day,town missing=zero", "key=n columns=ok,3")) {
      Read expected = Read.text(csv(), Read.options(words));
      Read actual = Read.file(file, Read.options(words));
      assertThat(actual.rows()).hasSize(60);
      assertThat(actual.shown()).isEqualTo(expected.shown());
      assertThat(actual.keys()).isEqualTo(expected.keys());
    }
  }

  @Test
  void aDictionaryGivesLevelsAndANullDropsItsRow() {
    ReadOptions options =
        Read.options("columns=x,town")
            .withCategories(List.of("town"))
            .withRules(ReadRules.DEFAULTS.withMissing(ReadRules.Missing.DROP));
    try (Table table = Tables.open(FIXTURES.resolve("arrow-zstd.parquet").toString(), options)) {
      Rows batch = new Rows(2);
      table.read(batch);
      assertThat(IntStream.range(0, 60).filter(batch::isDropped))
          .containsExactly(3, 10, 17, 24, 31, 38, 45, 52, 59);
      assertThat(Stream.of(1, 3, 5).map(batch::level)).containsExactly("Oslo", "Köln", "Bern");
      assertThat(table.roles().categories()).containsExactly(1);
      assertThat(table.remarks()).contains("9 incomplete rows", "shortest decimals");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "i8, -128",
    "u32, 4294967295",
    "i64, -9223372036854775808",
    "u64, 18446744073709551615",
    "d38, -1234567890123456789012345.6789",
    "f16, -1.5",
    "f32, 0.1",
    "f64, 0.30000000000000004",
    "huge, 2e23",
    "digits, 12.5"
  })
  void numbersKeepEveryDigit(String column, BigDecimal expected) {
    assertThat(Read.file(TYPES, Read.options("columns=" + column)).rows().get(0).get(0))
        .isEqualByComparingTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "ms, 1969-12-31 23:59:58.250",
    "ns, 1969-12-31 23:59:58.250",
    "time, 09:30:00",
    "uuid, 00000000-0000-0000-0000-0000000000ff",
    "hash, 0xff00",
    "u64, 18446744073709551615"
  })
  void keysAreSpelledAsText(String column, String key) {
    assertThat(Read.file(TYPES, Read.options("columns=i8 key=" + column)).keys())
        .containsExactly(key);
  }

  @Test
  void sparksTimestampsAreKeys() {
    assertThat(Read.file(FIXTURES.resolve("int96.parquet"), Read.options("key=at")).keys())
        .containsExactly("1969-12-31 23:59:58.250");
  }

  @ParameterizedTest
  @CsvSource({
    "columns=list, \"list\" is a list",
    "columns=i8 key=struct, \"struct\" is a list",
    "columns=nan, `missing = zero`",
    "columns=null, `missing = zero`",
    "columns=inf missing=zero, infinite",
    "columns=ms, a date or time",
    "columns=uuid, not a number",
    "columns=i8 key=null, the key is missing",
    "columns=i8 key=huge, rounded this id"
  })
  void whatIsNoNumberIsRefusedWhenItIsSelected(String words, String cause) {
    assertThatThrownBy(() -> Read.file(TYPES, Read.options(words)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anUnnamedIndexIsDroppedAndNoted() throws IOException {
    byte[] piped = Files.readAllBytes(FIXTURES.resolve("pandas.parquet"));
    assertThat(Read.bytes(piped, Read.DEFAULTS).shown()).isEqualTo("v: 1 / 2");
    assertThat(Read.bytes(piped, Read.DEFAULTS).remarks()).contains("index");
    assertThat(Read.bytes(piped, Read.options("index=no key=2")).keys()).containsExactly("70", "3");
  }

  @Test
  void textThatStartsLikeParquetIsText() {
    assertThat(Read.text("PAR1,PAR2\n1,2\n", Read.DEFAULTS).shown()).isEqualTo("PAR1 PAR2: 1 2");
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/, deleted rows",
    "_temporary/, still being written",
    "year=2024/, flat folder",
    "notes.txt, is not Parquet",
    "z.parquet, has the columns"
  })
  void aFolderThatIsNotOneTableIsRefused(String entry, String cause) throws IOException {
    Files.copy(FIXTURES.resolve("pandas.parquet"), directory.resolve("a.parquet"));
    Files.createFile(directory.resolve("_SUCCESS"));
    Files.createFile(directory.resolve(".a.parquet.crc"));
    assertThat(Read.file(directory, Read.DEFAULTS).shown()).isEqualTo("v: 1 / 2");
    if (entry.endsWith("/")) {
      Files.createDirectory(directory.resolve(entry));
    } else {
      Files.copy(entry.endsWith(".txt") ? Path.of("pom.xml") : TYPES, directory.resolve(entry));
    }
    assertThatThrownBy(() -> Tables.open(directory.toString(), Read.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
