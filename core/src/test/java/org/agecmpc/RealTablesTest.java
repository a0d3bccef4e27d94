package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Gaps, levels, weights and groups through the Java API, on tables small enough to do by hand. */
class RealTablesTest {
  private static final Options TWO = Options.defaults().withMissingDropped().withMinCount(2);

  private static Matrix column(String name, @Nullable Object... cells) {
    @Nullable Object[][] rows = new @Nullable Object[cells.length][1];
    for (int row = 0; row < cells.length; row++) {
      rows[row][0] = cells[row];
    }
    return Matrix.ofCells(rows).withColumnNames(name);
  }

  private static List<String> sums(GroupTable table) {
    return table.cells().stream()
        .map(
            cell ->
                cell.group() + "" + cell.summary().map(GroupTable.Summary::sum).orElse(Map.of()))
        .toList();
  }

  @Test
  void aLevelsCoefficientIsTheDifferenceOfWeightedMeansOverCompleteRows() {
    List<Matrix> owners =
        List.of(
            column("site", "n", "n", "s", "s", null, "s", "n"),
            column("pay", 1, 4.0, new BigDecimal("10.0"), 20L, 99, Double.NaN, 99),
            column("w", 2, 1, 1, 3, 1, 1, 0));
    Statistics found = Cmpc.statistics(owners, Split.COLUMNS, "w", TWO.withCategories("site"));
    assertThat(found.count()).isEqualTo(4);
    assertThat(found.regress("pay").coefficients().toString())
        .isEqualTo("{intercept=2, site=s=15.5}");
  }

  @Test
  void aJoinedTableGroupsOneOwnersNumbersByAnothersLevels() {
    List<Matrix> owners =
        List.of(
            column("ill", true, false, true, false, true)
                .withRowNames(List.of("a", "b", "c", "d", "x")),
            column("pay", 8, 4, 2, 1).withRowNames(List.of("d", "c", "b", "a")));
    assertThat(sums(Cmpc.table(owners, Split.COLUMNS, List.of("ill"), TWO.withJoin())))
        .containsExactly("{ill=false}{pay=10}", "{ill=true}{pay=5}");
  }

  @Test
  void ownersOfRowsNeedNotHaveTheSameLevels() {
    List<Matrix> owners =
        List.of(
            Matrix.of(new double[][] {{1, 0.5}, {2, 3}}).withColumnNames("ward", "pay"),
            Matrix.of(new long[][] {{2, 4}, {10, 5}, {10, 6}}).withColumnNames("ward", "pay"));
    assertThat(sums(Cmpc.table(owners, Split.ROWS, List.of("ward"), TWO)))
        .containsExactly("{ward=1}{}", "{ward=2}{pay=7}", "{ward=10}{pay=11}");
  }

  @Test
  void droppingRowsMustLeaveTheMinimumInEitherSplit() {
    List<Matrix> owners = List.of(column("x", 1, null, 3), column("x", null, 5, 7));
    for (Split split : Split.values()) {
      assertThatThrownBy(
              () -> Cmpc.statistics(owners, split, Options.defaults().withMissingDropped()))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("fewer than 5 rows");
    }
  }

  @Test
  void keysAreCheckedWhenRowsAreDropped() {
    Matrix x = column("x", 1, null, 3).withRowNames(List.of("a", "b", "c"));
    Options keyed = TWO.withKeyCheck();
    assertThat(Cmpc.statistics(List.of(x, x), Split.COLUMNS, keyed).count()).isEqualTo(2);
    List<Matrix> swapped = List.of(x, x.withRowNames(List.of("b", "a", "c")));
    assertThatThrownBy(() -> Cmpc.statistics(swapped, Split.COLUMNS, keyed))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("keys");
  }

  @Test
  void gapsWordsAndUnknownCategoriesAreRefusedUnlessAskedFor() {
    Map<Matrix, String> faults =
        Map.of(column("x", 1, null), "missing", column("x", 1, "many"), "not a number");
    faults.forEach(
        (owner, words) ->
            assertThatThrownBy(
                    () -> Cmpc.statistics(List.of(owner), Split.ROWS, Options.defaults()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("row 2", words));
    assertThatThrownBy(() -> Cmpc.table(List.of(column("x", 1)), Split.ROWS, List.of("y"), TWO))
        .hasMessageContaining("\"y\" is not a column");
    assertThatThrownBy(() -> column("x", List.of())).hasMessageContaining("is no cell");
  }
}
