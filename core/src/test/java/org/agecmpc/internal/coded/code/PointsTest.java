package org.agecmpc.internal.coded.code;

import static org.agecmpc.internal.coded.code.Oracle.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.proof.Minors;
import org.agecmpc.internal.coded.code.search.Effort;
import org.agecmpc.internal.coded.code.search.PointSearch;
import org.agecmpc.internal.field.Field;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointsTest {
  @Test
  void takesTheFewestPrimesLargestFirst() {
    Code code = Planner.choose(options("age", 2, 2, 2));
    BigInteger two = BigInteger.valueOf(4194301L * 4194287);
    assertThat(primes(code, two.subtract(BigInteger.ONE))).containsExactly(4194301, 4194287);
    assertThat(primes(code, two)).containsExactly(4194301, 4194287, 4194277);
    assertThat(primes(code, BigInteger.ZERO)).containsExactly(4194301);
    assertThat(primes(Planner.choose(Options.defaults().withModulus(101)), two))
        .containsExactly(101);
  }

  @Test
  void narrowPrimesHoldTheRangeInAsManyFieldsAndTheFewestBits() {
    Code code = Planner.choose(options("age", 2, 2, 2));
    Random random = new Random(4);
    for (int bits = 1; bits < 140; bits++) {
      BigInteger top = BigInteger.ONE.shiftLeft(bits);
      for (BigInteger range : List.of(top.subtract(BigInteger.ONE), new BigInteger(bits, random))) {
        List<Points> narrow = code.narrowPoints(range);
        List<Integer> primes = narrow.stream().map(points -> points.field().prime()).toList();
        assertThat(primes).hasSameSizeAs(code.points(range)).doesNotHaveDuplicates();
        assertThat(primes).allMatch(prime -> prime > 1 << 16);
        assertThat(primes.stream().map(BigInteger::valueOf).reduce(BigInteger::multiply))
            .hasValueSatisfying(product -> assertThat(product).isGreaterThan(range));
        assertThat(narrow.stream().mapToInt(points -> points.field().bits()).sum())
            .isLessThanOrEqualTo(Math.max(range.bitLength() + 1, 17 * primes.size()));
      }
    }
    for (Points points : code.narrowPoints(BigInteger.ONE.shiftLeft(50))) {
      Oracle.assertHidden(code.table(), points, Oracle.subsets(code.workers(), 2));
    }
  }

  @Test
  void aFixedModulusAndACycleKeepTheirPrimes() {
    BigInteger range = BigInteger.ONE.shiftLeft(50);
    for (Options options :
        List.of(Options.defaults().withModulus(101), options("cyclic", 2, 2, 2))) {
      Code code = Planner.choose(options);
      assertThat(code.narrowPoints(range)).isEqualTo(code.points(range));
    }
  }

  private static List<Integer> primes(Code code, BigInteger range) {
    return code.points(range).stream().map(points -> points.field().prime()).toList();
  }

  @Test
  void runningOutOfPrimesIsExplained() {
    Code code = Planner.choose(options("cyclic", 3997, 1, 2));
    assertThatThrownBy(() -> code.points(BigInteger.ONE.shiftLeft(5000)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("5001 bits");
  }

  /** In GF(1009) about two sets of points in five have a singular minor among these 496. */
  @ParameterizedTest
  @ValueSource(ints = {1009, 1013, 1019, 1021, 1031, 1033, 4194301})
  void anExhaustiveProofHoldsForEveryCoalition(int prime) {
    Code code = Planner.choose(options("age", 1, 4, 3).withGap(2).withModulus(prime));
    assertThat(code.privacy()).isEqualTo(Privacy.EXHAUSTIVE);
    List<int[]> coalitions = Oracle.subsets(code.workers(), 3);
    assertThat(coalitions.size()).isEqualTo(5456);
    Oracle.assertHidden(code.table(), code.points(BigInteger.ONE).get(0), coalitions);
  }

  @Test
  void theTableThatLeaksAtSmallIntegersIsProvedAtOtherPoints() {
    Code code = Planner.choose(options("age", 1, 4, 4).withModulus(65521));
    assertThat(code.table().maskA()).containsExactly(4, 5, 10, 11);
    List<int[]> coalitions = Oracle.subsets(36, 4);
    assertThat(coalitions.size()).isEqualTo(58905);
    Oracle.assertHidden(code.table(), code.points(BigInteger.ONE).get(0), coalitions);
  }

  /** The masks of A step by 3, so where 3 divides p − 1 only a third of the points can be used. */
  @Test
  void aProgressionNeedsDistinctPowersOfItsStep() {
    Options options = options("age", 1, 2, 2).withGap(1);
    Code code = Planner.choose(options.withModulus(17));
    assertThat(code.table().maskA()).containsExactly(2, 5);
    Oracle.assertHidden(
        code.table(), code.points(BigInteger.ONE).get(0), Oracle.subsets(code.workers(), 2));
    assertThatThrownBy(() -> Planner.choose(options.withModulus(19)))
        .isInstanceOf(BadInputException.class);
  }

  /** The published tables have their awkward masks in A, so these tests swap the inputs. */
  private static DegreeTable mirrored(Options options) {
    DegreeTable table = Planner.choose(options).table();
    int[][] dataA = new int[table.t()][table.s()];
    int[][] dataB = new int[table.s()][table.t()];
    for (int i = 0; i < table.t(); i++) {
      for (int j = 0; j < table.s(); j++) {
        dataA[i][j] = table.dataB(j, i);
        dataB[j][i] = table.dataA(i, j);
      }
    }
    return new DegreeTable(dataA, dataB, table.maskB(), table.maskA(), 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1009, 1013, 1019, 1021, 1031, 1033})
  void scatteredMasksOfBAreProvedToo(int prime) {
    DegreeTable table = mirrored(options("age", 1, 4, 3).withGap(2));
    Points points = PointSearch.find(new Field(prime), table, table.workers(), Privacy.EXHAUSTIVE);
    Oracle.assertHidden(table, points, Oracle.subsets(table.workers(), 3));
  }

  @Test
  void aProgressionOfBNeedsDistinctPowersOfItsStepToo() {
    DegreeTable table = mirrored(options("age", 1, 2, 2).withGap(1));
    assertThat(table.maskB()).containsExactly(2, 5);
    int workers = table.workers();
    assertThat(PointSearch.find(new Field(17), table, workers, Privacy.PROGRESSION)).isNotNull();
    assertThat(PointSearch.find(new Field(19), table, workers, Privacy.PROGRESSION)).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "entangled, 2, 2, 2, 1, 4194301, 19",
    "entangled, 2, 2, 1, 2, 101, 136",
    "entangled, 2, 2, 1, 3, 1009, 816",
    "age, 1, 3, 1, 2, 23, 136",
    "auto, 2, 2, 2, 3, 4194301, 1140"
  })
  void anyWorkersButTheSparesDecode(
      String scheme, int s, int t, int z, int spares, int prime, int sets) {
    Code code = Planner.choose(options(scheme, s, t, z).withSpares(spares).withModulus(prime));
    DegreeTable table = code.table();
    Points points = code.points(BigInteger.ONE).get(0);
    assertThat(points.size()).isEqualTo(table.workers() + spares);
    List<int[]> survivors = Oracle.subsets(points.size(), table.workers());
    assertThat(survivors.size()).isEqualTo(sets);
    for (int[] workers : survivors) {
      Oracle.assertDecodes(points, workers, table.sums(), Oracle.wanted(table));
    }
    Oracle.assertHidden(table, points, Oracle.subsets(points.size(), z));
  }

  @Test
  void tooManySparesToCheckFillTheTable() {
    Code code = Planner.choose(options("entangled", 2, 2, 2).withSpares(9));
    assertThat(code.table().sums()).isEqualTo(IntStream.range(0, 19).toArray());
    assertThat(code.remark()).contains("27-worker", "needs 28");
  }

  @Test
  void everyKindOfDecoderAgreesWithThePolynomial() {
    Random random = new Random(3);
    Field field = new Field(4194301);
    for (int round = 0; round < 200; round++) {
      int size = 1 + random.nextInt(40);
      int count = 1 + random.nextInt(size);
      int[] given =
          round % 2 == 0
              ? random.ints(1, field.prime()).distinct().limit(size).toArray()
              : IntStream.range(0, size)
                  .map(n -> (int) Oracle.power(7, n, field.prime()))
                  .toArray();
      int[] exponents = Oracle.sample(random, round % 4 < 2 ? count : 100, count);
      int[] wanted = Arrays.copyOf(exponents, random.nextInt(count + 1));
      Arrays.sort(exponents);
      int[] workers = Oracle.sample(random, size, count + random.nextInt(size - count + 1));
      Oracle.assertDecodes(Points.reducing(field, given), workers, exponents, wanted);
    }
  }

  @Test
  void aSingularSystemNeverYieldsWeights() {
    int[] even = {0, 2};
    Field field = new Field(11);
    for (int[] given : new int[][] {{3, 8}, {1, 10}, {1, 2, 4, 8, 5, 10}}) {
      int[] opposite = {0, given.length - 1};
      assertThatThrownBy(() -> Points.reducing(field, given).decoder(opposite, even, even))
          .hasMessageContaining("do not decode");
    }
    assertThatThrownBy(
            () -> Points.reducing(field, new int[] {1, 2}).decoder(new int[2], even, even))
        .hasMessageContaining("distinct workers");
  }

  @Test
  void theMinorSearchFindsTheFirstSingularSet() {
    Random random = new Random(5);
    int singular = 0;
    for (int round = 0; round < 600; round++) {
      int prime = round % 2 == 0 ? 3 : 31;
      int length = 1 + random.nextInt(5);
      int count = length + random.nextInt(4);
      int[][] rows = new int[length][];
      Arrays.setAll(rows, r -> random.ints(count, -prime / 2, prime / 2 + 1).toArray());
      Optional<int[]> first =
          Oracle.subsets(count, length).stream()
              .filter(set -> Oracle.rank(columns(rows, set), prime) < length)
              .findFirst();
      Minors minors = new Minors(new Field(prime), rows, new Effort(Long.MAX_VALUE), null);
      assertThat(minors.search(false))
          .isEqualTo(first.isPresent() ? Minors.Outcome.DEPENDENT : Minors.Outcome.INDEPENDENT);
      first.ifPresent(set -> assertThat(minors.dependent()).isEqualTo(set));
      singular += first.isPresent() ? 1 : 0;
    }
    assertThat(singular).isBetween(200, 400);
  }

  private static long[][] columns(int[][] rows, int[] set) {
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(set).mapToLong(n -> row[n]).toArray())
        .toArray(long[][]::new);
  }
}
