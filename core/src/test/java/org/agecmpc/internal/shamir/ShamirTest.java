package org.agecmpc.internal.shamir;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.agecmpc.internal.local.Tap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShamirTest {
  private static final BigInteger RANGE = BigInteger.ONE.shiftLeft(64);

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
        new SharedRun(z, RANGE, 1)
            .round(
                shamir -> {
                  Shares x = shamir.input(count, 1);
                  Shares y = shamir.input(count, 1);
                  Shares product = shamir.multiply(x, y).minus(x).times(y);
                  assertArrayEquals(expected, shamir.open(product).integers());
                  assertArrayEquals(expected, shamir.open(shamir.reshare(product)).integers());
                  shamir.reveal(product.plus(shamir.zero(count, 1)));
                },
                master -> {
                  master.input(a);
                  master.input(b);
                  return master.reveal(count);
                },
                Tap.NONE);
    assertArrayEquals(expected, found);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void randomSharesHaveDegreeZAndNeverRepeat(int z) {
    SharedRun run = new SharedRun(z, RANGE, 2);
    List<BigInteger> squares =
        Stream.of(1, 2)
            .map(
                round ->
                    run.round(
                        shamir -> {
                          Shares r =
                              Shares.concat(List.of(shamir.random(3, 1), shamir.random(2, 2)));
                          Shares opened = shamir.open(r);
                          assertArrayEquals(
                              opened.times(opened).integers(), shamir.open(r.times(r)).integers());
                          shamir.reveal(r);
                        },
                        master -> master.reveal(7),
                        Tap.NONE))
            .flatMap(Arrays::stream)
            .toList();
    assertEquals(14, squares.stream().distinct().count());
  }

  @Test
  void localOperationsFollowTheMatrixThatTheyStandFor() {
    Basis basis = new SharedRun(1, RANGE, 3).basis();
    Shares m = known(basis, 2, 3, 1, 2, 3, 4, 5, 6);
    assertCells(m.transposeTimes(m.columns(1, 1)), 22, 29, 36);
    assertCells(m.times(known(basis, 2, 1, 10, -1)), 10, 20, 30, -4, -5, -6);
    assertCells(m.transpose().plus(BigInteger.TEN), 11, 14, 12, 15, 13, 16);
    assertCells(Shares.beside(List.of(m.columns(2, 1), m.slice(1, 2, 1))), 3, 2, 6, 3);
    assertCells(m.inPrimes(1, 1).times(BigInteger.TWO), 2, 4, 6, 8, 10, 12);
  }

  @Test
  void aProductIsNoFactorAndSharesAreNoIntegers() {
    Shares x = new Shares(new SharedRun(1, RANGE, 4).basis(), Degree.SINGLE, 1, 1);
    assertThrows(IllegalArgumentException.class, () -> x.times(x).times(x));
    assertThrows(IllegalArgumentException.class, () -> x.addProduct(x, x));
    assertThrows(IllegalStateException.class, x::integers);
  }

  private static Shares known(Basis basis, int rows, int columns, long... cells) {
    return Shares.of(
        basis,
        rows,
        columns,
        Arrays.stream(cells).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new));
  }

  private static void assertCells(Shares found, long... expected) {
    assertArrayEquals(
        expected, Arrays.stream(found.integers()).mapToLong(BigInteger::longValueExact).toArray());
  }
}
