package org.agecmpc.internal.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Matrix;
import org.agecmpc.Plain;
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
