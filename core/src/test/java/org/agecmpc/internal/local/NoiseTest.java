package org.agecmpc.internal.local;

import static org.agecmpc.internal.local.NoisyRuns.ALL_OF_THREE;
import static org.agecmpc.internal.local.NoisyRuns.column;
import static org.agecmpc.internal.local.NoisyRuns.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Cmpc;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.QueryResult;
import org.agecmpc.internal.dataset.Privacy;
import org.agecmpc.internal.mpc.Epsilon;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Laplace;
import org.agecmpc.internal.sql.Answer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the master sees of a query with noise. Each of many groups is one trial. */
class NoiseTest {
  private static final int SIDE = 40;
  private static final int GROUPS = SIDE * SIDE;
  private static final int REACH = 150;

  /** A row in each of a few groups, with 1 in one and 0 in all others. */
  private static final Map<String, Matrix> SPARSE =
      Map.of(
          "t",
          table(
              IntStream.range(0, SIDE)
                  .mapToObj(at -> new Object[] {"a" + at, "b" + at, at == 0 ? 1 : 0})
                  .toList(),
              "a",
              "b",
              "x"));

  /** The chances of −REACH to REACH, for a sum of draws at ε = 0.5, by plain convolution. */
  private static double[] law(int draws) {
    double q = Math.exp(-0.5);
    double[] sum = new double[2 * REACH + 1];
    sum[REACH] = 1;
    for (int draw = 0; draw < draws; draw++) {
      double[] next = new double[sum.length];
      for (int to = 0; to < sum.length; to++) {
        for (int from = 0; from < sum.length; from++) {
          next[to] += sum[from] * (1 - q) / (1 + q) * Math.pow(q, Math.abs(to - from));
        }
      }
      sum = next;
    }
    return sum;
  }

  /** By Pearson's test on the values from −8 to 8, with the tails at the ends, at about 0.0001. */
  private static boolean fits(double[] noise, int draws) {
    double[] law = law(draws);
    double[] expected = new double[17];
    double[] seen = new double[17];
    for (int at = 0; at < law.length; at++) {
      expected[Math.max(-8, Math.min(8, at - REACH)) + 8] += law[at] * noise.length;
    }
    Arrays.stream(noise).forEach(one -> seen[(int) Math.max(-8, Math.min(8, one)) + 8]++);
    return IntStream.range(0, 17)
            .mapToDouble(at -> Math.pow(seen[at] - expected[at], 2) / expected[at])
            .sum()
        < 46;
  }

  private static NoisyRuns sums(int z) {
    return new NoisyRuns("SELECT sum(x) AS s FROM t GROUP BY a, b", "0.5", SPARSE, z, 1);
  }

  private static double[] noiseOf(Answer answer) {
    double[] noise = column(answer, "s");
    noise[0]--;
    return noise;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theNoiseIsTheSumOfZPlusOneDraws(int z) {
    try (NoisyRuns runs = sums(z)) {
      Answer answer = runs.run(z, Set.of());
      assertThat(fits(noiseOf(answer), z + 1)).isTrue();
      assertThat(fits(noiseOf(answer), z)).isFalse();
      int reach = (int) (column(answer, "s high")[0] - column(answer, "s")[0]);
      double[] law = law(z + 1);
      assertThat(Arrays.stream(law, REACH - reach, REACH + reach + 1).sum()).isGreaterThan(0.95);
      assertThat(Arrays.stream(law, REACH - reach + 1, REACH + reach).sum()).isLessThan(0.95);
      assertThat(runs.local.query().noise()).anyMatch(line -> line.contains("±" + reach + " "));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aWholeDrawIsLeftWhenAnyZWorkersAddNone(int z) {
    requireAWholeDraw(z);
  }

  @Test
  @Tag("slow")
  void aWholeDrawIsLeftWhenAnyThreeWorkersAddNone() {
    requireAWholeDraw(3);
  }

  private static void requireAWholeDraw(int z) {
    List<Integer> left = new ArrayList<>();
    try (NoisyRuns runs = sums(z)) {
      for (int mask = 0; mask < 1 << (2 * z + 1); mask++) {
        int seats = mask;
        if (Integer.bitCount(seats) == z) {
          Set<Integer> silent =
              IntStream.range(0, 2 * z + 1)
                  .filter(seat -> (seats >> seat & 1) == 1)
                  .boxed()
                  .collect(Collectors.toSet());
          double[] noise = noiseOf(runs.run(seats, silent));
          left.add(IntStream.rangeClosed(1, z + 1).filter(n -> fits(noise, n)).min().orElse(0));
        }
      }
    }
    assertThat(left).doesNotContain(0).contains(1);
  }

  @Test
  void atZOfOneTheVarianceIsTwiceThatOfATrustedCurator() {
    double q = Math.exp(-0.5);
    try (NoisyRuns runs = sums(1)) {
      double variance =
          IntStream.range(0, 8)
              .mapToObj(seed -> noiseOf(runs.run(seed, Set.of())))
              .flatMapToDouble(Arrays::stream)
              .map(one -> one * one)
              .average()
              .orElseThrow();
      // The standard error of this ratio is 0.033.
      assertThat(variance / (2 * q / (1 - q) / (1 - q))).isBetween(1.9, 2.1);
    }
  }

  @Test
  void noisePastALongHasItsScaleAndSkipsNoLastDigits() {
    String sql = "SELECT sum(x * 1000000000000000000000000000000) AS s FROM t GROUP BY a, b";
    try (NoisyRuns runs = new NoisyRuns(sql, "0.001", SPARSE, 1, 1)) {
      Answer answer = runs.run(1, Set.of());
      double scale = Math.sqrt(Arrays.stream(column(answer, "s")).map(x -> x * x).sum() / GROUPS);
      assertThat(scale / 2e33).isBetween(0.92, 1.08);
      assertThat(Arrays.stream(column(answer, "s low")).filter(low -> low > 0).count())
          .isBetween(22L, 60L);
      assertThat(answer.rows())
          .extracting(row -> ((BigDecimal) row.get(0).orElseThrow()).toBigInteger().intValue() & 63)
          .containsAll(IntStream.range(0, 64).boxed().toList());
    }
  }

  /** In each group, one person whose x is a secret 0 or 99, which is the bound, and one other. */
  @ParameterizedTest
  @CsvSource({"0.2, 0.47, 0.55", "1, 0.55, 0.731", "100, 0.999, 1"})
  void twoQueriesThatDifferByOnePersonGuessNoBetterThanEpsilonPermits(
      String epsilon, double least, double most) {
    Random random = new Random(7);
    int[] secrets = random.ints(GROUPS, 0, 2).toArray();
    List<Object[]> rows = new ArrayList<>();
    for (int group = 0; group < GROUPS; group++) {
      String a = "a%02d".formatted(group / SIDE);
      String b = "b%02d".formatted(group % SIDE);
      rows.add(new Object[] {a, b, 1, 99 * secrets[group]});
      rows.add(new Object[] {a, b, 0, random.nextInt(100)});
    }
    Map<String, Matrix> tables = Map.of("t", table(rows, "a", "b", "target", "x"));
    List<double[]> sums = new ArrayList<>();
    for (String where : List.of("", "WHERE target = 0")) {
      String sql = "SELECT sum(x) AS s FROM t " + where + " GROUP BY a, b";
      try (NoisyRuns runs = new NoisyRuns(sql, epsilon, tables, 1, 1)) {
        sums.add(column(runs.run(sums.size(), Set.of(1)), "s"));
      }
    }
    long right =
        IntStream.range(0, GROUPS)
            .filter(at -> (sums.get(0)[at] - sums.get(1)[at] > 50 ? 1 : 0) == secrets[at])
            .count();
    // The upper ends are e^ε / (1 + e^ε).
    assertThat((double) right / GROUPS).isBetween(least, most);
  }

  /** One row can move a count by 1, and this sum by its bound of 1. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    count(*)                                     | 1 | 1
    count(*), sum(x), avg(x)                     | 1 | 2
    sum(x)                                       | 5 | 2
    count(*), count(*) FILTER (WHERE x = 0), sum(x) | 1 | 3
    """)
  void allThatIsCountedSharesOneEpsilon(String aggregates, int minCount, int parts) {
    try (NoisyRuns runs =
        new NoisyRuns("SELECT " + aggregates + " FROM t", "1", SPARSE, 1, minCount)) {
      assertThat(runs.noise().laws())
          .hasSize(parts)
          .containsOnly(new Laplace(new Epsilon(1000), BigInteger.valueOf(parts)));
    }
  }

  @Test
  void theMinimumSeesOnlyNoisyCounts() {
    String sql = "SELECT count(*) AS n FROM t GROUP BY a, b";
    try (NoisyRuns runs = new NoisyRuns(sql, "0.5", SPARSE, 1, 5)) {
      Answer answer = runs.run(3, Set.of());
      double chance = Arrays.stream(law(2), REACH + 5, 2 * REACH + 1).sum();
      assertThat(answer.rows().size() / (chance * GROUPS)).isBetween(0.8, 1.25);
      assertThat(Arrays.stream(column(answer, "n")).min().orElseThrow()).isEqualTo(5);
      assertThat(answer.notes())
          .satisfiesExactly(
              note -> assertThat(note).contains("left out"),
              note -> assertThat(note).contains("by its noise alone"));
    }
  }

  @Test
  void intervalsOfMeansAndOfTheirMultiplesHoldTheTruth() {
    Random random = new Random(5);
    List<Object[]> rows = new ArrayList<>();
    double[] means = new double[100];
    for (int row = 0; row < 5000; row++) {
      int x = random.nextInt(1000) - 200;
      means[row % 100] += x / 500.0;
      rows.add(new Object[] {"g%02d".formatted(row % 100), BigDecimal.valueOf(x, 1)});
    }
    String sql =
        "SELECT avg(x) AS m, -2 * avg(x) AS d, 1 / avg(x) AS r, count(*) AS n FROM t GROUP BY g";
    try (NoisyRuns runs = new NoisyRuns(sql, "2", Map.of("t", table(rows, "g", "x")), 1, 5)) {
      Answer answer = runs.run(1, Set.of());
      assertThat(String.join(",", answer.columns()))
          .isEqualTo("m,m low,m high,d,d low,d high,r,n,n low,n high");
      assertThat(answer.notes()).singleElement().asString().contains("\"r\"", "no interval");
      for (Map.Entry<String, Integer> factor : Map.of("m", 1, "d", -2).entrySet()) {
        double[] low = column(answer, factor.getKey() + " low");
        double[] high = column(answer, factor.getKey() + " high");
        assertThat(IntStream.range(0, 100))
            .allMatch(at -> high[at] - low[at] < 50 * Math.abs(factor.getValue()))
            .filteredOn(at -> low[at] <= factor.getValue() * means[at])
            .filteredOn(at -> high[at] >= factor.getValue() * means[at])
            .hasSizeGreaterThanOrEqualTo(95);
      }
    }
  }

  /** So many groups make batches short, and so a person's rows span two. */
  @Test
  @Tag("slow")
  void theCapKeepsSoManyOfEachPersonsRowsThatPassTheFilter() {
    Random random = new Random(9);
    List<Object[]> rows = new ArrayList<>();
    int[] passing = new int[30];
    for (int row = 0; row < 1500; row++) {
      int person = row < 20 ? row : 20 + row % 10;
      int x = random.nextInt(4);
      passing[person] += x > 0 ? 1 : 0;
      rows.add(new Object[] {"p" + person, "a" + row % 60, "b" + row % 61, x});
    }
    String sql =
        "SELECT count(*) AS n, count(DISTINCT id) AS people FROM t WHERE x > 0 GROUP BY a, b";
    Map<String, Matrix> tables = Map.of("t", table(rows, "id", "a", "b", "x"));
    try (NoisyRuns runs = new NoisyRuns(sql, "1", tables, 1, 1, name -> capped(3))) {
      Answer answer = runs.run(1, ALL_OF_THREE);
      assertThat(Arrays.stream(column(answer, "n")).sum())
          .isEqualTo(Arrays.stream(passing).map(count -> Math.min(3, count)).sum());
      assertThat(Arrays.stream(column(answer, "people")).sum())
          .isEqualTo(Arrays.stream(passing).sum());
      assertThat(answer.notes()).singleElement().asString().contains("only 3 of each");
      assertThat(runs.local.query().protocol().leakage().toMaster())
          .containsOnlyKeys(Fact.NOISY_SUMS);
    }
  }

  private static Privacy capped(int rows) {
    return new Privacy(1, true, OptionalInt.of(rows));
  }

  @ParameterizedTest
  @ValueSource(strings = {"t", "(SELECT id, g FROM t GROUP BY id, g)"})
  void theCapFavoursNoRows(String source) {
    List<Object[]> rows =
        IntStream.range(0, 400).mapToObj(at -> new Object[] {"p" + at / 2, "g" + at % 2}).toList();
    String sql = "SELECT count(*) AS n, count(DISTINCT id) FROM " + source + " GROUP BY g";
    try (NoisyRuns runs =
        new NoisyRuns(sql, "1", Map.of("t", table(rows, "id", "g")), 1, 1, name -> capped(1))) {
      double[] kept = column(runs.run(1, ALL_OF_THREE), "n");
      assertThat(kept[0] + kept[1]).isEqualTo(200);
      assertThat(kept[0]).isBetween(75.0, 125.0);
    }
  }

  @Test
  void aKeyThatRepeatsAcrossUploadsGivesNoVerdictAndMoreNoise() {
    Map<String, Matrix> tables =
        Map.of("t", table(List.of(new Object[] {"p", 1}, new Object[] {"q", 1}), "id", "x"));
    String sql = "SELECT count(*) FROM t a JOIN t b USING (id)";
    Privacy three = new Privacy(3, true, OptionalInt.empty());
    try (NoisyRuns runs = new NoisyRuns(sql, "1", tables, 1, 1, name -> three)) {
      assertThat(runs.noise().laws().get(0).sensitivity()).isEqualTo(9);
      assertThat(runs.run(1, ALL_OF_THREE).rows().get(0).get(0))
          .isEqualTo(Optional.of(new BigDecimal(2)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SELECT median(x) FROM t                                          | 1      | median cannot
          SELECT stddev(x) FROM t                                          | 1      | stddev cannot
          SELECT DISTINCT g FROM t                                         | 1      | select count(*)
          SELECT sum(s) FROM (SELECT sum(x) AS s FROM t GROUP BY id)       | 1      | IS NOT NULL
          SELECT count(*) FROM t                                           | 0      | from 0.001 to 100
          SELECT count(*) FROM t                                           | 0.0015 | at most 3 decimals
          SELECT count(*) FROM t                                           | NaN    | from 0.001 to 100
          """)
  void whatCannotCarryNoiseIsRefusedWithItsReason(String sql, double epsilon, String reason) {
    assertThatThrownBy(() -> Cmpc.query(sql, epsilon, withGap(), Options.defaults()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void theAdviceOnKeysThatAreNullLeadsToAnAnswer() {
    QueryResult result =
        Cmpc.query(
            "SELECT sum(s) AS s FROM (SELECT sum(x) AS s FROM t WHERE id IS NOT NULL GROUP BY id)",
            100,
            withGap(),
            Options.defaults().withMinCount(1));
    assertThat((BigDecimal) result.get(0, "s")).isBetween(BigDecimal.ZERO, new BigDecimal(6));
  }

  private static Map<String, Matrix> withGap() {
    return Map.of(
        "t",
        table(
            List.of(
                new Object[] {"p", "a", 1},
                new Object[] {"p", "b", 2},
                new Object[] {null, "a", 4}),
            "id",
            "g",
            "x"));
  }
}
