package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.agecmpc.internal.local.Tap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderStatisticsTest {
  private static final int SETS = 2;

  /** The longest tables reach the adders, and no batch ends at a word's end. */
  @ParameterizedTest
  @CsvSource({
    "1,1,0",
    "1,2,1",
    "1,33,8",
    "1,70,1099511627775",
    "1,9000,15",
    "2,50,1000",
    "2,2500,4",
    "3,9,3"
  })
  void eachRankOfEachSetIsThatOfASort(int z, int rows, long most) {
    Random random = new Random(rows);
    BigInteger bound = BigInteger.valueOf(most);
    long[] values =
        random
            .longs(rows, -most - most / 4, most + most / 4 + 1)
            .map(value -> Math.max(-most, Math.min(most, value)))
            .toArray();
    long[] sets =
        IntStream.range(0, SETS * rows)
            .mapToLong(at -> at < SETS || random.nextInt(2 + at % SETS) == 0 ? 1 : 0)
            .toArray();
    List<BigInteger> ranks = new ArrayList<>();
    List<BigInteger> expected = new ArrayList<>();
    for (int set = 0; set < SETS; set++) {
      int own = set;
      long[] sorted =
          IntStream.range(0, rows)
              .filter(row -> sets[SETS * row + own] == 1)
              .mapToLong(row -> values[row])
              .sorted()
              .toArray();
      for (int rank :
          new int[] {0, sorted.length / 2, random.nextInt(sorted.length), sorted.length - 1}) {
        ranks.add(BigInteger.valueOf(rank));
        expected.add(BigInteger.valueOf(sorted[rank]));
      }
    }
    SharedRound round = new SharedRound(z, OrderStatistics.range(bound, rows, z), rows);
    var valueShares = round.share(rows, 1, integers(values));
    var setShares = round.share(rows, SETS, integers(sets));
    var rankShares = round.share(SETS, ranks.size() / SETS, ranks.toArray(BigInteger[]::new));
    List<BigInteger> found =
        round.reveal(
            evaluator -> {
              OrderStatistics statistics = new OrderStatistics(evaluator, bound);
              for (int first = 0, step = 1 + rows / 3; first < rows; first += step) {
                int count = Math.min(step, rows - first);
                statistics.add(
                    evaluator.read(
                        SharedRound.own(evaluator, valueShares), round.basis(), first, count),
                    evaluator.read(
                        SharedRound.own(evaluator, setShares), round.basis(), first, count));
              }
              return statistics.at(
                  evaluator.read(SharedRound.own(evaluator, rankShares), round.basis(), 0, SETS),
                  rows);
            },
            Tap.NONE);
    assertThat(found).isEqualTo(expected);
  }

  private static BigInteger[] integers(long[] values) {
    return LongStream.of(values).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new);
  }
}
