package org.agecmpc.internal.mpc;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Comparison, rounding, conversion and sorting, against BigInteger, in the fewest primes they
 * allow.
 */
class ExactnessTest {
  /** Around each size at which one more prime is needed, and some between. */
  private static final int[] SIZES = {
    1, 2, 7, 15, 16, 17, 18, 19, 32, 37, 38, 39, 40, 41, 61, 62, 63, 64, 130
  };

  private static BigInteger most(int bits) {
    return ONE.shiftLeft(bits).subtract(ONE);
  }

  /**
   * Both ends of the range, the values next to them and to zero, and random ones of every length.
   */
  private static List<BigInteger> values(BigInteger bound, int count, Random random) {
    List<BigInteger> values = new ArrayList<>();
    for (int copy = 0; copy < 8; copy++) {
      for (BigInteger edge : List.of(ZERO, ONE, bound, bound.subtract(ONE))) {
        values.addAll(List.of(edge, edge.negate()));
      }
    }
    while (values.size() < count) {
      BigInteger next = new BigInteger(1 + random.nextInt(bound.bitLength()), random).min(bound);
      values.add(random.nextBoolean() ? next : next.negate());
    }
    Collections.shuffle(values, random);
    return values;
  }

  /** The same values as a product of degree 2z. */
  private static Residues asProduct(Evaluator evaluator, Residues x) {
    Residues noise = evaluator.random(x.basis(), x.rows(), 1);
    Residues zero = evaluator.times(noise, noise).minus(evaluator.multiply(noise, noise));
    return x.plus(zero).within(x.bound());
  }

  private static BigInteger of(boolean yes) {
    return yes ? ONE : ZERO;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void signsAreExact(int z) {
    Random random = new Random(z);
    for (int bits : SIZES) {
      List<BigInteger> values = values(most(bits), 150, random);
      SharedRound round = new SharedRound(z, Signs.range(most(bits)), bits);
      assertThat(
              round.apply(
                  values,
                  most(bits),
                  (evaluator, x) -> {
                    Bits sign =
                        Signs.isNegative(evaluator, bits % 2 == 0 ? x : asProduct(evaluator, x));
                    return Conversion.toResidues(evaluator, sign, x.basis());
                  }))
          .as("%d bits", bits)
          .isEqualTo(values.stream().map(value -> of(value.signum() < 0)).toList());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void pairsCompareExactlyWithTies(int z) {
    Random random = new Random(z);
    for (int bits : new int[] {1, 16, 32, 70}) {
      int rows = 200;
      List<BigInteger> both = values(most(bits), 2 * rows, random);
      List<BigInteger> expected = new ArrayList<>();
      for (int row = 0; row < rows; row++) {
        if (row % 4 == 0) {
          both.set(rows + row, both.get(row));
        }
        int order = both.get(row).compareTo(both.get(rows + row));
        expected.add(BigInteger.valueOf(order < 0 ? 0b101 : order == 0 ? 0b010 : 0));
      }
      SharedRound round =
          new SharedRound(
              z, Division.roughRange(most(bits), z).max(Signs.range(most(bits + 1))), bits);
      assertThat(
              round.apply(
                  both,
                  most(bits),
                  (evaluator, x) -> {
                    Residues a = x.slice(0, rows, 1);
                    Residues b = x.slice(rows, rows, 1);
                    Bits onBits =
                        Conversion.toBits(evaluator, a).isLessThan(Conversion.toBits(evaluator, b));
                    List<Bits> answers =
                        List.of(
                            Signs.isLess(evaluator, a, b), Signs.isEqual(evaluator, a, b), onBits);
                    return Conversion.toResidues(evaluator, Bits.concat(answers), x.basis());
                  }))
          .as("%d bits", bits)
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void integersSurviveTheWayToBitsAndToMorePrimes(int z) {
    Random random = new Random(z);
    for (int bits : SIZES) {
      List<BigInteger> values = values(most(bits), 100, random);
      SharedRound round = new SharedRound(z, ONE.shiftLeft(bits + 60), bits);
      List<BigInteger> found =
          round.apply(
              values,
              most(bits),
              (evaluator, all) -> {
                Residues x = all.in(all.basis().covering(Division.roughRange(all.bound(), z)));
                Residues viaBits =
                    Conversion.toResidues(evaluator, Conversion.toBits(evaluator, x), all.basis());
                Residues widened =
                    Conversion.toBasis(evaluator, asProduct(evaluator, x), all.basis());
                return Residues.concat(List.of(viaBits, widened));
              });
      assertThat(found.subList(0, values.size())).as("%d bits, as bits", bits).isEqualTo(values);
      assertThat(found.subList(values.size(), found.size()))
          .as("%d bits, widened", bits)
          .isEqualTo(values);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void roundingIsExactAndTakesHalvesUp(int z) {
    Random random = new Random(z);
    for (int bits : new int[] {3, 15, 16, 17, 37, 38, 39, 90}) {
      for (BigInteger divisor :
          List.of(
              ONE,
              BigInteger.TWO,
              BigInteger.valueOf(7),
              BigInteger.TEN.pow(4),
              ONE.shiftLeft(44))) {
        List<BigInteger> values = values(most(bits), 100, random);
        for (BigInteger value : List.copyOf(values.subList(0, 40))) {
          BigInteger half = value.divide(divisor).multiply(divisor).add(divisor.shiftRight(1));
          Stream.of(half, half.subtract(ONE))
              .filter(next -> next.abs().bitLength() <= bits)
              .forEach(values::add);
        }
        SharedRound round = new SharedRound(z, Division.range(most(bits), divisor, z), bits);
        assertThat(
                round.apply(
                    values, most(bits), (evaluator, x) -> Division.rounded(evaluator, x, divisor)))
            .as("%d bits over %s", bits, divisor)
            .isEqualTo(values.stream().map(value -> halfUp(value, divisor)).toList());
      }
    }
  }

  private static BigInteger halfUp(BigInteger value, BigInteger divisor) {
    RoundingMode mode = value.signum() < 0 ? RoundingMode.HALF_DOWN : RoundingMode.HALF_UP;
    return new BigDecimal(value).divide(new BigDecimal(divisor), 0, mode).toBigIntegerExact();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 5})
  void roughQuotientsKeepTheirStatedError(int z) {
    List<BigInteger> values = values(most(100), 300, new Random(z));
    BigInteger divisor = ONE.shiftLeft(47);
    List<BigInteger> found =
        new SharedRound(z, Division.roughRange(most(100), z), z)
            .apply(
                values,
                most(100),
                (evaluator, x) ->
                    Residues.concat(
                        List.of(
                            Division.roughly(
                                evaluator, asProduct(evaluator, x), divisor, x.basis()),
                            Conversion.toResidues(
                                evaluator, Division.roughBits(evaluator, x, divisor), x.basis()))));
    for (int at = 0; at < found.size(); at++) {
      assertThat(found.get(at).multiply(divisor).subtract(values.get(at % values.size())).abs())
          .isLessThan(divisor.multiply(BigInteger.valueOf(z + 1L)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void sortingIsStableByEveryKeyInTurn(int z) {
    Random random = new Random(z);
    for (int rows : new int[] {0, 1, 2, 33, 300}) {
      for (int bits : new int[] {1, 38, 70}) {
        List<BigInteger> cells = new ArrayList<>(values(most(bits), 300, random).subList(0, rows));
        IntStream.range(0, rows)
            .forEach(row -> cells.add(BigInteger.valueOf(random.nextInt(3) - 1L)));
        List<Integer> order = new ArrayList<>(IntStream.range(0, rows).boxed().toList());
        order.sort(
            Comparator.<Integer, BigInteger>comparing(row -> cells.get(rows + row))
                .thenComparing(cells::get));
        List<BigInteger> expected = new ArrayList<>();
        order.forEach(
            row ->
                expected.addAll(
                    List.of(cells.get(rows + row), cells.get(row), BigInteger.valueOf(row + 1L))));
        assertThat(
                new SharedRound(z, Sorting.range(most(bits), rows, z), rows)
                    .apply(
                        cells,
                        most(bits),
                        (evaluator, x) ->
                            Sorting.sort(
                                evaluator,
                                List.of(x.slice(rows, rows, 1).within(ONE), x.slice(0, rows, 1)),
                                Residues.ones(x.basis(), rows).runningSums())))
            .as("%d rows of %d bits", rows, bits)
            .isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void vectorsLongerThanAMessageStayExact(int z) {
    List<BigInteger> values = values(most(40), 420_000 / z / z, new Random(z));
    List<BigInteger> found =
        new SharedRound(z, ONE.shiftLeft(200), z)
            .apply(
                values,
                most(40),
                (evaluator, x) -> {
                  Residues negative =
                      Conversion.toResidues(evaluator, Signs.isNegative(evaluator, x), x.basis());
                  return evaluator.multiply(x, negative).runningSums().in(x.basis().part(0, 3));
                });
    List<BigInteger> expected = new ArrayList<>();
    values.forEach(
        value ->
            expected.add(
                value
                    .min(ZERO)
                    .add(expected.isEmpty() ? ZERO : expected.get(expected.size() - 1))));
    assertThat(found.equals(expected)).as("the running sums of the negative values").isTrue();
  }

  @Test
  void integersThatCouldWrapAroundAreRefused() {
    SharedRound round = new SharedRound(1, ONE.shiftLeft(40), 1);
    assertThatThrownBy(
            () -> round.apply(List.of(ONE), most(30), (evaluator, x) -> evaluator.multiply(x, x)))
        .hasMessageContaining("need more than 2 primes");
    assertThatThrownBy(
            () ->
                round.apply(
                    List.of(ONE),
                    most(41),
                    (evaluator, x) ->
                        Conversion.toResidues(
                            evaluator, Signs.isNegative(evaluator, x), x.basis())))
        .hasMessageContaining("too few primes");
  }
}
