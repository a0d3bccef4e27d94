package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.cli.input.DatasetReader;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.net.Schemas;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An owner's table becomes a schema, and then the integers that the schema lays out. */
class DatasetReadingTest {

  private static final int PRIME = 4_194_301;

  private static final String VISITS =
      """
      id,seen,weight,change,smoker,died,ward
      007,17.12.2024,81.5,-0.25,Yes,0,north
      8,03.04.2024,,0.5,No,1,south
      7,01.01.1969,NA,12,,0,
      ,29.02.2024,60.25,3,No,1,north
      """;

  @TempDir Path directory;

  private Path write(String table) throws IOException {
    return Files.writeString(directory.resolve("t.csv"), table);
  }

  private String describe(String table, String flags) throws IOException {
    Invocation run = cmpc("describe --dataset V" + flags, write(table));
    assertThat(run.exit()).as(run.err()).isZero();
    return run.out();
  }

  private DatasetRows read(String schema, String table) throws IOException {
    return DatasetReader.read(
        new Inputs.Request(write(table).toString(), ReadOptions.defaults()),
        new DatasetFile("v.toml", schema));
  }

  private static String columns(String lines) {
    return "name = 'v'\nsources = ['v']\nrows = 5\n" + lines.replace(';', '\n');
  }

  private static int residue(Object decimal) {
    BigDecimal value = new BigDecimal(decimal.toString());
    BigInteger prime = BigInteger.valueOf(PRIME);
    return value
        .unscaledValue()
        .multiply(BigInteger.TEN.modPow(BigInteger.valueOf(-value.scale()), prime))
        .mod(prime)
        .intValue();
  }

  private static void assertShares(DatasetRows rows, int first, int count, Object... cells) {
    int[] found = new int[cells.length];
    Arrays.fill(found, 77);
    rows.residues(new Field(PRIME), first, count, found);
    assertThat(IntStream.of(found).map(one -> Math.floorMod(one, PRIME)).toArray())
        .isEqualTo(Stream.of(cells).mapToInt(DatasetReadingTest::residue).toArray());
  }

  private static long day(String iso) {
    return LocalDate.parse(iso).toEpochDay();
  }

  private static List<String> hashes(DatasetRows rows, int key) {
    byte[] bytes = new byte[16 * rows.rows()];
    rows.keyHashes(key, 0, rows.rows(), bytes);
    return IntStream.range(0, rows.rows())
        .mapToObj(row -> HexFormat.of().formatHex(bytes, 16 * row, 16 * row + 16))
        .toList();
  }

  private static String hash(String key) {
    return HexFormat.of()
        .formatHex(Texts.sha256().digest(key.getBytes(StandardCharsets.UTF_8)), 0, 16);
  }

  @Test
  void describeFindsTypesAndGapsAndHidesExactLimits() throws IOException {
    assertThat(describe(VISITS, " --join id --categories ward --source a,b"))
        .isEqualTo(
            """
            version = 1
            name = "v"
            sources = ["a", "b"]
            rows = 10

            [[keys]]
            columns = ["id"]
            compare = "loose"
            rows-per-value = 2

            [columns]
            id = { type = "key", gaps = true }
            seen = { type = "date" }
            weight = { type = "number", decimals = 2, bound = 100, gaps = true }
            change = { type = "number", decimals = 2, bound = 100, negative = true }
            smoker = { type = "boolean", words = ["No", "Yes"], gaps = true }
            died = { type = "boolean" }
            ward = { type = "level", levels = ["north", "south"], gaps = true }
            """);
  }

  @Test
  void nullsAndPaddingAreZerosAndHaveHashesThatMatchNothing() throws IOException {
    String schema =
        "pad = true\n"
            + describe(VISITS, " --join id --categories ward").replace("= 10\n", "= 6\n");
    try (DatasetRows rows = read(schema, VISITS)) {
      assertThat(rows.rows()).isEqualTo(6);
      assertShares(rows, 0, 1, 1, 1, day("2024-12-17"), 81.5, 1, -0.25, 1, 1, 0, 1, 0, 1);
      assertShares(rows, 1, 1, 1, 1, day("2024-04-03"), 0, 0, 0.5, 0, 1, 1, 0, 1, 1);
      assertShares(rows, 2, 1, 1, 1, -365, 0, 0, 12, 0, 0, 0, 0, 0, 0);
      assertShares(rows, 3, 1, 1, 0, day("2024-02-29"), 60.25, 1, 3, 0, 1, 1, 1, 0, 1);
      assertShares(rows, 4, 2, Collections.nCopies(24, 0).toArray());
      List<String> once = hashes(rows, 0);
      assertThat(once.subList(0, 3)).containsExactly(hash("1:7"), hash("1:8"), hash("1:7"));
      assertThat(once.subList(2, 6)).doesNotHaveDuplicates();
      assertThat(hashes(rows, 0).subList(3, 6)).doesNotContainAnyElementsOf(once);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"loose", "exact", "numbers"})
  void eachKeyIsHashedAsAJobHashesIt(String how) throws IOException {
    String table = "id,on,x\n\" Ab\",03/04/2024,1\n2.50,13/04/2024,2\n007,2024-01-31,3\n";
    String schema =
        columns(
            "[[keys]];columns = 'id';compare = 'exact';[[keys]];columns = ['on', 'id'];compare = '"
                + how
                + "';[columns];id = {type = 'key'};on = {type = 'date'}");
    ReadOptions job =
        ReadOptions.defaults()
            .withKeys(List.of("on", "id"))
            .withRules(
                ReadRules.ofJob(3).withKeys(Objects.requireNonNull(ReadRules.Keys.ofJoin(how))));
    byte[] expected = new byte[48];
    try (DatasetRows rows = read(schema, table);
        StoredTable stored =
            Inputs.read(new Inputs.Request(write(table).toString(), job), OptionalInt.empty())) {
      stored.keyHashes(0, 3, expected);
      assertThat(String.join("", hashes(rows, 1))).isEqualTo(HexFormat.of().formatHex(expected));
      assertThat(hashes(rows, 0)).containsExactly(hash("3: Ab"), hash("4:2.50"), hash("3:007"));
      assertShares(rows, 0, 3, day("2024-04-03"), day("2024-04-13"), day("2024-01-31"));
    }
  }

  @Test
  void manyBatchesInAnotherOrderOfColumnsKeepEveryCell() throws IOException {
    Random random = new Random(25);
    int count = 30_000;
    StringBuilder table = new StringBuilder("other,g,D,x,id\n");
    List<Object> cells = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      BigDecimal x = BigDecimal.valueOf(random.nextInt(20_001) - 10_000, 2);
      boolean known = random.nextInt(9) > 0;
      // Only the last row shows that the month comes first.
      LocalDate on =
          LocalDate.of(2020, 1 + random.nextInt(12), row == count - 1 ? 28 : 1 + row % 12);
      int level = random.nextInt(3);
      table.append(
          "text,%s,%s/%s/2020,%s,%s\n"
              .formatted(
                  List.of("a", "b", "").get(level),
                  on.getMonthValue(),
                  on.getDayOfMonth(),
                  known ? x : "",
                  row / 7));
      cells.addAll(List.of(known ? x : 0, known ? 1 : 0, on.toEpochDay()));
      cells.addAll(List.of(level == 1 ? 1 : 0, level == 0 ? 1 : 0, level < 2 ? 1 : 0));
    }
    String schema =
        """
        name = 'v'
        sources = ['v']
        rows = 30000
        keys = [{ columns = 'id', rows-per-value = 7 }]
        [columns]
        id = { type = 'key' }
        x = { type = 'number', decimals = 2, bound = 100, negative = true, gaps = true }
        d = { type = 'date' }
        g = { type = 'level', levels = ['b', 'a'], gaps = true }
        """;
    try (DatasetRows rows = read(schema, table.toString())) {
      assertShares(rows, 0, count, cells.toArray());
      assertShares(rows, 10_000, 13_000, cells.subList(60_000, 138_000).toArray());
      assertThat(rows.leftOut().orElseThrow()).endsWith("\"other\"");
    }
    assertThat(describe(table.toString(), " --join id --columns x")).contains("rows-per-value = 8");
    assertThatThrownBy(() -> read(schema.replace("= 7", "= 6"), table.toString()))
        .hasMessageContaining("row 8, column \"id\": the key is that of row 2");
  }

  @Test
  void aLateMisfitIsNamedByItsLineInTheFile() throws IOException {
    String table = "x,y\n" + "1,2\n".repeat(500) + "\n" + "1,2\n".repeat(40_000) + "1,777\n";
    String schema = describe("x,y\n2,2\n", "").replace("rows = 10", "rows = 50000");

    assertThatThrownBy(() -> read(schema, table)).hasMessageContaining("row 40503, column \"y\"");
  }

  /** 777 stands for a private value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          type = 'number', bound = 100 | 1 | 777        | raise the column's bound | bound = 100 | bound = 1000 | 777
          type = 'number', bound = 9   | 1 | 0.777      | raise the column's decimals | 9 | 9, decimals = 3 | 0.777
          type = 'number', bound = 9   | 1 | 0.777      | rounded = true | 9 | 9, rounded = true | 1
          type = 'number', bound = 999 | 1 | -777       | negative = true | 999 | 999, negative = true | -777
          type = 'number', bound = 9   | 1 | NA         | gaps = true | 9 | 9, gaps = true | 0 0
          type = 'boolean'             | 1 | 777        | neither 0 nor 1 | 'boolean' | 'number', bound = 999 | 777
          type = 'boolean'             | 1 | 0.777      | neither 0 nor 1 | 'boolean' | 'number', bound = 1, decimals = 3 | 0.777
          type = 'boolean', words = ['f', 'm'] | f | 777 | neither f nor m | 'm' | '777' | 1
          type = 'level', levels = ['a'] | a | 777      | add it to them | 'a' | 'a', '777' | 0 1
          type = 'date' | 1970-01-01 | 1970-01-03 09:30 | rounded = true | 'date' | 'date', rounded = true | 2
          """)
  void aMisfitNamesItsCellAndAWayOutThatWorks(
      String type, String good, String bad, String advice, String from, String to, String cells)
      throws IOException {
    String table = "n,x\n1," + good + "\n2," + bad + "\n";

    assertThatThrownBy(() -> read(columns("columns.x = {" + type + "}"), table))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("t.csv row 3, column \"x\"")
        .hasMessageContaining(advice)
        .extracting(
            failure -> String.valueOf(failure.getMessage()).replace(directory.toString(), ""))
        .asString()
        .doesNotContain("777");
    try (DatasetRows rows = read(columns("columns.x = {" + type.replace(from, to) + "}"), table)) {
      assertShares(rows, 1, 1, (Object[]) cells.split(" "));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          x;1;2;3;4;5;6            | type = 'number', bound = 9 | from row 7 on
          y;1                      | type = 'boolean'           | has no column "x"
          x,x;1,1                  | type = 'boolean'           | has 2 columns named "x"
          n,x;1,2024-02-30         | type = 'date'              | row 2, column "x": the value is no date
          n,x;1,03/04/2024         | type = 'date'              | whether the day or the month
          n,x;1,5;2,2024-01-31     | type = 'number', bound = 9 | change the column's type
          """)
  void aTableOfAnotherShapeIsRefused(String table, String type, String message) {
    assertThatThrownBy(() -> read(columns("columns.x = {" + type + "}"), table.replace(';', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          n,a,b;1,x,y;2,x,z                        | '' | the columns of text are "a", "b"
          n,d;1,03/04/2024;2,05/04/2024            | '' | pass --date-order dmy or --date-order mdy
          n,d;1,13/04/2024;2,04/13/2024;3,1/2/2024 | '' | some dates start with the day
          n,d;1,2024-01-31;2,45000                 | '' | both dates and numbers
          n,d;1,17.12.24                           | '' | a year of four digits
          n,n;1,2                                  | '' | several columns named "n"
          n,a;1,2                | ' --missing drop'    | keeps its gaps
          n,a;1,2                | ' --categories b'    | has no column "b"
          n,a;1,2                | ' --key n'           | name each key with --join
          """)
  void describeRefusesWhatItWouldHaveToGuess(String table, String flags, String message)
      throws IOException {
    Invocation run = cmpc("describe --dataset v" + flags, write(table.replace(';', '\n')));

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void theSettingsOfDescribeHoldWhenTheTableIsPublished() throws IOException {
    String table = "n,on,code\n9,03/04/2024 10:00,250\n2,05/04/2024,250.0\n";
    String schema =
        describe(table, " --date-order mdy --na-in 1=9 --categories code --levels-as CODE=text");

    try (DatasetRows rows = read(schema, table)) {
      assertShares(rows, 0, 2, 0, 0, day("2024-03-04"), 1, 0, 2, 1, day("2024-05-04"), 0, 1);
    }
  }

  @Test
  void aTableOfKeysAloneSharesAMask() throws IOException {
    try (DatasetRows rows = read(describe("id\n5\n6\n", " --join id"), "id\n5\n6\n")) {
      assertShares(rows, 0, 2, 1, 1);
      assertThat(hashes(rows, 0)).containsExactly(hash("1:5"), hash("1:6"));
    }
  }

  @Test
  void aMatrixHasItsRowNamesAsKeysAndNoFloatIsRoundedUnasked() {
    Matrix table =
        Matrix.ofCells(
                new @Nullable Object[][] {{0.1, "2024-01-31", "b"}, {null, "1970-01-02", "NA"}})
            .withColumnNames("x", "on", "g")
            .withRowNames(List.of("P1", "P2"));
    String schema = Schemas.describe(table, "v", "v", List.of("id"), List.of("g"));
    DatasetFile exact =
        new DatasetFile("v", schema.replace(", rounded = true", "").replace("= 12", "= 1"));
    DatasetFile coarse = new DatasetFile("v", exact.text().replace("decimals = 1", "decimals = 0"));

    try (DatasetRows rows = DatasetRows.read("m", table, exact.schema(), exact.rules())) {
      assertShares(rows, 0, 2, 0.1, 1, day("2024-01-31"), 0, 1, 0, 0, 1, 1, 0);
      assertThat(hashes(rows, 0)).containsExactly(hash("2:p1"), hash("2:p2"));
    }
    assertThatThrownBy(() -> DatasetRows.read("m", table, coarse.schema(), coarse.rules()))
        .hasMessageContaining("row 1, column \"x\": the value has more than 0 decimals");
  }

  @Test
  void anyChangeOfACellChangesTheFingerprint() throws IOException {
    String schema = describe(VISITS, " --join id --categories ward");
    Set<String> seen = new HashSet<>();
    List<String> changes =
        List.of(
            "id>id",
            "8,03>9,03",
            "17.12>18.12",
            "81.5>81.4",
            ",,0.5>,0,0.5",
            "Yes>No",
            "0,\n>0,south\n");
    for (String change : changes) {
      String[] sides = change.split(">", -1);
      try (DatasetRows rows = read(schema, VISITS.replace(sides[0], sides[1]))) {
        seen.add(rows.fingerprint());
      }
    }
    try (DatasetRows again = read(schema, VISITS)) {
      assertThat(seen).hasSameSizeAs(changes).contains(again.fingerprint());
    }
  }
}
