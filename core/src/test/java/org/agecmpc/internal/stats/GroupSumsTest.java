package org.agecmpc.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.agecmpc.GroupTable;
import org.junit.jupiter.api.Test;

class GroupSumsTest {
  private static Optional<GroupSums> sums(long count, String sum, String squares) {
    return Optional.of(
        new GroupSums(count, List.of(new BigDecimal(sum)), List.of(new BigDecimal(squares))));
  }

  @Test
  void cellsFollowTheLevelsAndEmptyOnesLookLikeSmallOnes() {
    // The first cell holds 10¹² + 1, + 2 and + 3, whose variance a double would lose.
    List<Optional<GroupSums>> cells =
        List.of(
            sums(3, "3000000000006.00", "3000000000012000000000014"),
            Optional.empty(),
            sums(0, "0", "0"),
            sums(1, "2.5", "6.25"));
    Map<String, List<String>> levels =
        new TreeMap<>(Map.of("a", List.of("f", "m"), "b", List.of("no", "yes")));
    GroupTable table = GroupSums.table(levels, List.of("x"), cells::get);
    assertThat(table.cells())
        .map(cell -> String.join(" ", cell.group().values()))
        .containsExactly("f no", "f yes", "m no", "m yes");
    assertThat(table.cells())
        .map(
            cell ->
                cell.summary().map(s -> s.count() + " " + s.sum() + s.mean() + s.sd()).orElse(""))
        .containsExactly("3 {x=3000000000006}{x=1000000000002}{x=1}", "", "", "1 {x=2.5}{x=2.5}{}");
  }
}
