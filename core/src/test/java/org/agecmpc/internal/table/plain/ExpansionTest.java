package org.agecmpc.internal.table.plain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.field.Field;
import org.junit.jupiter.api.Test;

/** The presence column and the columns of levels. */
class ExpansionTest {
  private static final int PRIME = 1_000_003;
  private static final ReadRules DROP = ReadRules.DEFAULTS.withMissing(ReadRules.Missing.DROP);

  private static Table table(ReadRules rules, String... rows) {
    List<Object[]> cells = Stream.of(rows).map(row -> (Object[]) row.split(",", -1)).toList();
    return new TextTable("kind,x", rules, 0, List.of(0), cells);
  }

  private static StoredTable read(ReadRules rules, String... rows) {
    return StoredTable.read(table(rules, rows), OptionalInt.empty());
  }

  private static int[] cells(StoredTable table, int from, int count) {
    int[] cells = new int[count * table.declare("A").columns().size()];
    Arrays.fill(cells, 77);
    table.residues(new Field(PRIME), from, count, cells);
    return Arrays.stream(cells).map(cell -> Math.floorMod(cell, PRIME)).toArray();
  }

  @Test
  void anyRangeOfAPaddedTableMatchesAPlainExpansion() {
    Random random = new Random(3);
    List<Object[]> rows = new ArrayList<>();
    int[] expected = new int[21_000 * 8];
    for (int row = 0; row < 20_000; row++) {
      int x = random.nextInt(100);
      int size = random.nextInt(3);
      int sex = random.nextInt(2);
      int smokes = random.nextInt(2);
      Object[] cells = {
        x,
        List.of("2", "10.0", "100").get(size),
        smokes == 1 ? "Yes" : "FALSE",
        sex == 0 ? "f" : "m"
      };
      if (random.nextInt(5) == 0) {
        cells[3] = "only in dropped rows";
        cells[random.nextInt(4)] = random.nextBoolean() ? "NA" : null;
      } else {
        expected[8 * row] = 1;
        expected[8 * row + 1] = x;
        expected[8 * row + 2 + size] = 1;
        expected[8 * row + 5] = smokes;
        expected[8 * row + 6 + sex] = 1;
      }
      rows.add(cells);
    }
    String names = "x,size,smokes,sex";
    Declaration found;
    try (StoredTable own =
        StoredTable.read(new TextTable(names, DROP, 0, List.of(1, 3), rows), OptionalInt.empty())) {
      found = own.declare("A");
      assertThat(cells(own, 0, 20_000)).isEqualTo(Arrays.copyOf(expected, 160_000));
    }
    assertThat(String.join(" ", found.columnNames()))
        .isEqualTo("(present) x size=2 size=10 size=100 smokes sex=f sex=m");
    assertThat(found.categories()).extracting(Category::firstColumn).containsExactly(2, 6);
    assertThat(String.join(",", found.sourceNames())).isEqualTo(names);
    Declaration job =
        new Declaration(
            "A", 21_000, found.columns(), found.columnNames(), true, found.categories());
    try (StoredTable padded =
        StoredTable.read(new TextTable(names, DROP, 0, List.of(1, 3), rows), job)) {
      for (int from : new int[] {0, 8191, 19_999, 20_500}) {
        assertThat(cells(padded, from, 21_000 - from))
            .isEqualTo(Arrays.copyOfRange(expected, 8 * from, expected.length));
      }
    }
  }

  @Test
  void ownersOfDifferentRowsShareTheUnionOfTheirLevels() {
    try (StoredTable one = read(ReadRules.DEFAULTS, "10,5", "9,6");
        StoredTable other = read(DROP, "b,7", "z,", "9,8")) {
      StoredTable.conform(List.of(one, other));
      assertThat(one.declare("A").columnNames())
          .containsExactly("(present)", "kind=10", "kind=9", "kind=b", "x")
          .isEqualTo(other.declare("B").columnNames());
      assertThat(cells(one, 0, 2)).containsExactly(1, 1, 0, 0, 5, 1, 0, 1, 0, 6);
      assertThat(cells(other, 0, 3)).containsExactly(1, 0, 0, 1, 7, 0, 0, 0, 0, 0, 1, 0, 1, 0, 8);
    }
  }

  @Test
  void whatAJobDoesNotDeclareIsRefusedAtItsRow() {
    Declaration job;
    try (StoredTable own = read(ReadRules.DEFAULTS, "a,1", "b,2")) {
      job = own.declare("A");
    }
    assertThatThrownBy(() -> StoredTable.read(table(DROP, "a,1", "secret,2"), job))
        .hasMessageContainingAll("row 3, column \"kind\"", "levels")
        .hasMessageNotContaining("secret");
    assertThatThrownBy(() -> StoredTable.read(table(DROP, "a,1", "a,1", "a,1"), job))
        .hasMessageContainingAll("too many rows", "row 4");
    assertThatThrownBy(() -> StoredTable.read(table(DROP, "a,1", "a,"), job))
        .hasMessageContainingAll("row 3", "drops no rows");
    assertThatThrownBy(() -> StoredTable.read(table(DROP, "a,1", "a,3"), job))
        .hasMessageContainingAll("column \"x\"", "bound");
    Table swapped = new TextTable("x,kind", DROP, 0, List.of(0), List.of());
    assertThatThrownBy(() -> StoredTable.read(swapped, job))
        .hasMessageContainingAll("another order", "kind,x");
  }

  @Test
  void wordsLevelsWithoutEndAndMissingLevelsNameTheWayOut() {
    assertThatThrownBy(() -> read(DROP, "a,red")).hasMessageContaining("`categories`");
    assertThatThrownBy(() -> read(DROP, "a,", ",1")).hasMessageContaining("no complete row");
    assertThatThrownBy(() -> read(DROP.withMissing(ReadRules.Missing.ZERO), "None,1"))
        .hasMessageContainingAll("`missing = drop`", "`na`");
    String[] many = IntStream.range(0, 2000).mapToObj(i -> i + ",1").toArray(String[]::new);
    assertThatThrownBy(() -> read(DROP, many)).hasMessageContainingAll("row 1002", "1000 levels");
  }

  @Test
  void levelsThatLookLikeSlipsAreNotTakenSilently() {
    try (StoredTable slips = read(DROP, "Bern,1", "BERN,2");
        StoredTable sound = read(DROP, "Bern,1", "Basel,2")) {
      assertThat(slips.warnings()).singleElement().asString().contains("\"kind\"", "case");
      assertThat(sound.warnings()).isEmpty();
    }
    assertThatThrownBy(() -> read(DROP, "a\nb,1")).hasMessageContaining("control character");
  }

  @Test
  void aNumberCanStandForNoValueInAnySpelling() {
    try (StoredTable table =
        read(DROP.withMissingWords(Set.of("-99")), "NA,1", "a,-99.0", "-99.0,2")) {
      assertThat(cells(table, 0, 3)).containsExactly(1, 1, 1, 0, 0, 0, 0, 0, 0);
    }
  }

  @Test
  void floatsAreRoundedWhileDecimalsBesideThemStayExact() {
    Column column = new Column(1, BigDecimal.TEN, false);
    Declaration job = new Declaration("A", 1, List.of(column, column), List.of());
    List<Object[]> fits = List.<Object[]>of(new Object[] {0.26, "1.5"});
    try (StoredTable table =
        StoredTable.read(new TextTable("f,d", ReadRules.DEFAULTS, 0, List.of(), fits), job)) {
      assertThat(table.toMatrix().get(0, 0)).isEqualByComparingTo("0.3");
      assertThat(table.toMatrix().get(0, 1)).isEqualByComparingTo("1.5");
    }
    List<Object[]> misfit = List.<Object[]>of(new Object[] {0.26, "1.55"});
    assertThatThrownBy(
            () ->
                StoredTable.read(
                    new TextTable("f,d", ReadRules.DEFAULTS, 0, List.of(), misfit), job))
        .hasMessageContainingAll("column \"d\"", "decimals");
  }
}
