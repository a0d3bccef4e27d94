package org.agecmpc.internal.table.plain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.agecmpc.Matrix;
import org.agecmpc.Plain;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.Kernels;
import org.junit.jupiter.api.Test;

class StoredTableTest {
  private static Table table(String... cells) {
    BigDecimal[][] rows =
        Plain.fill(cells.length / 2, 2, (i, j) -> new BigDecimal(cells[2 * i + j]));
    return new MatrixTable("a.csv", Matrix.of(rows).withColumnNames("x", "mass"), false);
  }

  private static Declaration declared(int rows) {
    Column column = new Column(1, new BigDecimal("100"), false);
    return new Declaration("A", rows, List.of(column, column), List.of());
  }

  @Test
  void decimalsAndBoundsAreReadOffTheData() {
    try (StoredTable stored =
        StoredTable.read(table("1.50", "1E+3", "-7.000", "12"), OptionalInt.empty())) {
      List<Column> columns = stored.declare("A").columns();
      assertThat(columns).extracting(Column::decimals).containsExactly(1, 0);
      assertThat(columns)
          .extracting(column -> column.unscaledBound().intValueExact())
          .containsExactly(70, 1000);
    }
  }

  @Test
  void aColumnsOneLargestCellSetsItsBoundWhereverItStands() {
    Random random = new Random(8);
    long[] peaks = {Long.MIN_VALUE, Long.MAX_VALUE, -70_000};
    for (int trial = 0; trial < 12; trial++) {
      long[][] cells = new long[1 + random.nextInt(25_000)][peaks.length];
      for (int column = 0; column < peaks.length; column++) {
        for (long[] row : cells) {
          row[column] = random.nextLong(-1, 2);
        }
        cells[trial == 0 ? cells.length - 1 : random.nextInt(cells.length)][column] = peaks[column];
      }
      Table table = new MatrixTable("A", Matrix.of(cells), false);
      try (StoredTable stored = StoredTable.read(table, OptionalInt.empty())) {
        assertThat(stored.declare("A").columns())
            .extracting(column -> column.unscaledBound().toString())
            .containsExactly("9223372036854775808", "9223372036854775807", "70000");
      }
    }
  }

  @Test
  void residuesDecimalsAndBoundsMatchBigDecimalAtEveryWidthAndMixOfScales() {
    assertThat(Kernels.name()).isEqualTo("vector");
    Random random = new Random(7);
    for (int bits : new int[] {3, 15, 16, 31, 32, 60, 63, 64}) {
      for (int[] scales : new int[][] {{0}, {4}, {18}, {19}, {0, 1, 3}, {-2, 0}, {0, 18}}) {
        BigInteger edge = BigInteger.ONE.shiftLeft(bits);
        BigDecimal[][] cells =
            Plain.fill(
                70,
                3,
                (i, j) ->
                    new BigDecimal(
                        i < 2
                            ? (i == 0 ? edge.negate() : edge.subtract(BigInteger.ONE))
                            : new BigInteger(bits + 1, random).subtract(edge),
                        scales[random.nextInt(j == 0 ? 1 : scales.length)]));
        checkAgainstBigDecimal(cells);
      }
    }
  }

  private static void checkAgainstBigDecimal(BigDecimal[][] cells) {
    try (StoredTable stored =
        StoredTable.read(new MatrixTable("A", Matrix.of(cells), false), OptionalInt.empty())) {
      for (int j = 0; j < 3; j++) {
        int decimals = 0;
        BigDecimal peak = BigDecimal.ZERO;
        for (BigDecimal[] row : cells) {
          decimals = Math.max(decimals, row[j].stripTrailingZeros().scale());
          peak = peak.max(row[j].abs());
        }
        assertThat(stored.declare("A").columns().get(j).decimals()).isEqualTo(decimals);
        assertThat(stored.declare("A").columns().get(j).bound()).isEqualByComparingTo(peak);
      }
      for (int prime : new int[] {7, 65521, 65537, 4194301}) {
        BigInteger p = BigInteger.valueOf(prime);
        int[] residues = new int[3 * cells.length];
        stored.residues(new Field(prime), 0, cells.length, residues);
        for (int cell = 0; cell < residues.length; cell++) {
          BigDecimal value = cells[cell / 3][cell % 3];
          BigInteger tenths = BigInteger.TEN.modPow(BigInteger.valueOf(-value.scale()), p);
          int expected = value.unscaledValue().multiply(tenths).mod(p).intValueExact();
          assertThat(residues[cell]).isEqualTo(expected > prime / 2 ? expected - prime : expected);
        }
      }
    }
  }

  @Test
  void theGramOfSmallNumbersIsExactInEveryPrimeAndLargerOnesAreLeftAlone() {
    Random random = new Random(8);
    int most = 2097150;
    BigDecimal[][] cells =
        Plain.fill(
            2500,
            3,
            (i, j) -> BigDecimal.valueOf(i == 0 ? -most : random.nextInt(-most, most + 1), 2 * j));
    try (StoredTable stored =
        StoredTable.read(new MatrixTable("A", Matrix.of(cells), false), OptionalInt.empty())) {
      for (int prime : new int[] {7, 4194287}) {
        Field field = new Field(prime);
        int[] gram = stored.quickGram(field).orElseThrow().cells();
        for (int cell = 0; cell < 16; cell++) {
          BigDecimal sum = BigDecimal.ZERO;
          for (BigDecimal[] row : cells) {
            BigDecimal left = cell / 4 == 0 ? BigDecimal.ONE : row[cell / 4 - 1];
            sum = sum.add(cell % 4 == 0 ? left : left.multiply(row[cell % 4 - 1]));
          }
          assertThat(gram[cell]).isEqualTo(field.reduce(sum));
        }
      }
    }
    try (StoredTable stored = StoredTable.read(table("1", "20971.51"), OptionalInt.empty())) {
      assertThat(stored.quickGram(new Field(7))).isEmpty();
    }
  }

  @Test
  void valuesThatDoNotFitTheJobAreRefusedByPlaceAndNeverQuoted() {
    StoredTable.read(table("-100", "100.000"), declared(1)).close();
    assertThatThrownBy(() -> StoredTable.read(table("1", "2", "3", "-100.1"), declared(2)))
        .hasMessageStartingWith(
            "a.csv row 2, column \"mass\": the value is beyond the job's bound of 100")
        .hasMessageNotContaining("100.1");
    assertThatThrownBy(() -> StoredTable.read(table("0.25", "2"), declared(1)))
        .hasMessageStartingWith(
            "a.csv row 1, column \"x\": the value has more than the job's 1 decimals");
    assertThatThrownBy(() -> StoredTable.read(table("1", "2"), declared(2)))
        .hasMessageContaining("has 1 rows, but the job declares 2");
    assertThatThrownBy(() -> StoredTable.read(table("1", "2", "3", "4"), declared(1)))
        .hasMessageContaining("too many rows");
  }
}
