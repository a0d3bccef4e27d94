package org.agecmpc.internal.mpc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.Unconnected;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EvaluatorTest {
  private static final BigInteger RANGE = BigInteger.ONE.shiftLeft(64);
  private static final BigInteger MOST = BigInteger.valueOf(1_000_000);

  private static BigInteger[] numbers(int count, long seed) {
    Random random = new Random(seed);
    return Stream.generate(() -> BigInteger.valueOf(random.nextInt(2_000_001) - 1_000_000))
        .limit(count)
        .toArray(BigInteger[]::new);
  }

  @ParameterizedTest
  @CsvSource({"0,5", "1,0", "1,5", "1,140000", "2,5", "4,5"})
  void productsOfProductsAreExactForWorkersAndMaster(int z, int count) {
    BigInteger[] a = numbers(count, 1);
    BigInteger[] b = numbers(count, 2);
    BigInteger[] expected = new BigInteger[count];
    Arrays.setAll(expected, i -> a[i].multiply(b[i]).subtract(a[i]).multiply(b[i]));
    BigInteger[] found =
        new SharedRound(z, RANGE, 1)
            .run(
                evaluator -> {
                  Residues x = evaluator.input(count).within(MOST);
                  Residues y = evaluator.input(count).within(MOST);
                  Residues product = evaluator.times(evaluator.multiply(x, y).minus(x), y);
                  assertArrayEquals(expected, open(evaluator, product));
                  assertArrayEquals(expected, open(evaluator, evaluator.reshare(product)));
                  evaluator.reveal(product, Fact.RESULT);
                },
                master -> {
                  master.input(a);
                  master.input(b);
                  return master.revealed(count, 1).integers();
                },
                Tap.NONE);
    assertArrayEquals(expected, found);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void randomSharesHaveDegreeZAndNeverRepeat(int z) {
    SharedRound round = new SharedRound(z, RANGE, 2);
    Basis basis = round.basis();
    Set<BigInteger> drawn = new HashSet<>();
    for (int again = 0; again < 2; again++) {
      drawn.addAll(
          round.run(
              evaluator -> {
                Residues r =
                    Residues.concat(
                        List.of(evaluator.random(basis, 3, 1), evaluator.random(basis, 2, 2)));
                Residues opened = evaluator.open(r, Fact.NOISE);
                assertArrayEquals(
                    evaluator.times(opened, opened).integers(),
                    open(evaluator, evaluator.times(r, r)));
                evaluator.revealResidues(r, Fact.NOISE);
              },
              master -> List.of(master.revealed(7, 1).integers()),
              Tap.NONE));
    }
    assertEquals(14, drawn.size());
  }

  @Test
  void localOperationsFollowTheMatrixThatTheyStandFor() {
    Basis basis = new SharedRound(1, RANGE, 3).basis();
    Evaluator evaluator = unconnected(basis);
    Residues m = known(basis, 2, 3, 1, 2, 3, 4, 5, 6);
    assertCells(evaluator.transposeTimes(m, m.columns(1, 1)), 22, 29, 36);
    assertCells(evaluator.times(m, known(basis, 2, 1, 10, -1)), 10, 20, 30, -4, -5, -6);
    assertCells(evaluator.timesColumn(m, known(basis, 3, 1, 10, -1, 0)), 8, 35);
    assertCells(
        m.pick(3, 2, (row, column) -> 3 * column + row).plus(BigInteger.TEN),
        11,
        14,
        12,
        15,
        13,
        16);
    assertCells(Residues.beside(List.of(m.columns(2, 1), m.slice(1, 2, 1))), 3, 2, 6, 3);
    assertCells(m.in(basis.part(0, 1)).times(BigInteger.TWO), 2, 4, 6, 8, 10, 12);
  }

  @Test
  void aProductIsNoFactorAndSharesAreNoIntegers() {
    Basis basis = new SharedRound(1, RANGE, 4).basis();
    Evaluator evaluator = unconnected(basis);
    Residues x = new Residues(basis, Degree.SINGLE, Bound.ONE, 1, 1);
    Residues square = evaluator.times(x, x);
    assertThrows(IllegalArgumentException.class, () -> evaluator.times(square, x));
    assertThrows(IllegalArgumentException.class, () -> evaluator.transposeTimes(square, x));
    assertTrue(evaluator.addProduct(x, x, x).isProduct(), "a sum with a product in it is one");
    assertThrows(IllegalStateException.class, x::integers);
    assertThrows(IllegalStateException.class, () -> evaluator.inTheClear(x));
  }

  private static Evaluator unconnected(Basis basis) {
    return new Evaluator(new Unconnected(0, 3), basis, new Transcript(Leakage.NONE));
  }

  private static BigInteger[] open(Evaluator evaluator, Residues value) {
    return evaluator.open(value, Fact.RESULT).integers();
  }

  private static Residues known(Basis basis, int rows, int columns, long... cells) {
    return Residues.of(
        basis,
        rows,
        columns,
        Arrays.stream(cells).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new));
  }

  private static void assertCells(Residues found, long... expected) {
    assertArrayEquals(
        expected, Arrays.stream(found.integers()).mapToLong(BigInteger::longValueExact).toArray());
  }
}
