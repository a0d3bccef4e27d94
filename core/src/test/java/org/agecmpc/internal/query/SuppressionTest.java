package org.agecmpc.internal.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.SharedRound;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuppressionTest {

  private static final int HIDDEN = -1;

  /** All ways to part so many rows. */
  private static Stream<List<Integer>> partitions(int rows, int cells) {
    return cells == 1
        ? Stream.of(List.of(rows))
        : IntStream.rangeClosed(0, rows)
            .boxed()
            .flatMap(
                first ->
                    partitions(rows - first, cells - 1)
                        .map(rest -> Stream.concat(Stream.of(first), rest.stream()).toList()));
  }

  /** What the workers let through of each row of counts. */
  private static List<List<Integer>> shown(
      List<List<Integer>> groups, int cells, boolean nulls, int least) {
    int width = groups.get(0).size();
    Suppression rule =
        new Suppression(Collections.nCopies(width, new Quantity.Total(0)), cells, nulls, least);
    BigInteger bound = BigInteger.valueOf(100);
    List<BigInteger> answers =
        new SharedRound(1, rule.range(Collections.nCopies(width, bound), 1), least)
            .apply(
                groups.stream().flatMap(List::stream).map(BigInteger::valueOf).toList(),
                bound,
                (evaluator, column) -> {
                  Residues counts = column.shaped(groups.size(), width);
                  return rule.apply(
                          evaluator, IntStream.range(0, width).mapToObj(counts::select).toList())
                      .columns(0, cells);
                },
                Tap.NONE);
    return IntStream.range(0, groups.size())
        .mapToObj(
            group ->
                IntStream.range(0, cells)
                    .mapToObj(
                        at ->
                            answers.get(group * cells + at).signum() > 0
                                ? groups.get(group).get(at)
                                : HIDDEN)
                    .toList())
        .toList();
  }

  /** The reader knows the rule, the total and all that is shown, and tries every possible table. */
  @ParameterizedTest
  @CsvSource({
    "2,false,3,40",
    "2,false,5,40",
    "2,false,11,50",
    "3,false,3,24",
    "3,false,5,32",
    "4,false,3,18",
    "4,false,5,21",
    "5,false,3,11",
    "2,true,5,30",
    "3,true,3,24",
    "3,true,5,32",
    "4,true,3,20"
  })
  void noHiddenCountFollowsFromTheRestOfItsColumn(
      int cells, boolean nulls, int least, int mostRows) {
    List<List<Integer>> groups =
        IntStream.rangeClosed(least, mostRows)
            .boxed()
            .flatMap(rows -> partitions(rows, cells))
            .toList();
    List<List<Integer>> shown = shown(groups, cells, nulls, least);
    Map<Map.Entry<Integer, List<Integer>>, List<List<Integer>>> alike = new HashMap<>();
    for (int at = 0; at < groups.size(); at++) {
      List<Integer> counts = groups.get(at);
      assertThat(shown.get(at).stream().noneMatch(count -> count > 0 && count < least)).isTrue();
      assertThat(shown.get(at).contains(HIDDEN))
          .isEqualTo(counts.stream().anyMatch(count -> count > 0 && count < least));
      int total = counts.stream().mapToInt(Integer::intValue).sum();
      // A column of numbers with the same nulls shows their count, unless it or the rest is small.
      int missing = counts.get(cells - 1);
      if (nulls
          && IntStream.of(missing, total - missing)
              .noneMatch(count -> count > 0 && count < least)) {
        assertThat(shown.get(at).get(cells - 1)).isEqualTo(missing);
      }
      alike
          .computeIfAbsent(Map.entry(total, shown.get(at)), unused -> new ArrayList<>())
          .add(counts);
    }
    alike.forEach(
        (view, possible) ->
            IntStream.range(0, cells)
                .filter(at -> view.getValue().get(at) == HIDDEN)
                .forEach(
                    at ->
                        assertThat(
                                possible.stream().map(counts -> counts.get(at)).distinct().count())
                            .as("the values that count %s can have in %s", at, view)
                            .isGreaterThan(1)));
  }

  @Test
  void largeCountsStayUnlessFewOfTheirRowsComeFromAJoinedTable() {
    assertThat(
            shown(
                List.of(
                    List.of(2, 30, 20, 2, 30, 0),
                    List.of(2, 30, 20, 0, 4, 20),
                    List.of(9, 30, 20, 4, 30, 20)),
                3,
                false,
                5))
        .containsExactly(
            List.of(HIDDEN, 30, HIDDEN),
            List.of(HIDDEN, HIDDEN, HIDDEN),
            List.of(HIDDEN, HIDDEN, HIDDEN));
  }
}
