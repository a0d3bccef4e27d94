package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.agecmpc.internal.coded.code.Planner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MultiplyTest {
  private static final Options AGE = Options.defaults().withScheme("age");

  private final Random random = new Random(3);

  @Test
  @Tag("slow")
  void everyProvableGapIsExactOnRandomShapes() {
    int seen = 0;
    int refused = 0;
    for (int s = 1; s <= 4; s++) {
      for (int t = 1; t <= 4; t++) {
        for (int z = 1; z <= 5; z++) {
          for (int gap = 0; gap <= z; gap++, seen++) {
            int rows = 1 + random.nextInt(9);
            int bits = gap == 0 || gap == z ? 70 : 8;
            BigDecimal[][] a = Plain.random(random, rows, 1 + random.nextInt(7), bits, 0);
            BigDecimal[][] b = Plain.random(random, rows, 1 + random.nextInt(7), bits, 0);
            try {
              Plain.assertProduct(
                  a, b, AGE.withS(s).withT(t).withZ(z).withGap(gap), List.of(s, t, z, gap));
            } catch (RefusedException unproven) {
              assertThat(gap).as("the outer gaps are progressions").isBetween(1, z - 1);
              refused++;
            }
          }
        }
      }
    }
    assertThat(seen).isEqualTo(320);
    assertThat(refused).isLessThan(seen / 3);
  }

  @Test
  void decimalsOfAnyWidthAreExact() {
    for (int bits : new int[] {1, 15, 16, 31, 32, 63, 64, 300}) {
      Plain.assertProduct(
          Plain.random(random, 11, 5, bits, 40), Plain.random(random, 11, 3, bits, 4), AGE, bits);
    }
  }

  /** The largest results that one, two and three primes hold, and the first that they do not. */
  @Test
  void valuesAtTheVeryBoundDoNotWrap() {
    BigInteger product = BigInteger.ONE;
    for (long prime : new long[] {4194301, 4194287, 4194277}) {
      product = product.multiply(BigInteger.valueOf(prime));
      for (int past = -1; past <= 2; past++) {
        BigDecimal edge = new BigDecimal(product.shiftRight(1).add(BigInteger.valueOf(past)));
        BigDecimal[][] a = {{edge, edge.negate()}};
        Plain.assertProduct(a, new BigDecimal[][] {{BigDecimal.ONE}}, AGE, edge);
      }
    }
    for (long extreme :
        new long[] {Short.MIN_VALUE, Integer.MIN_VALUE, Long.MIN_VALUE, Long.MAX_VALUE}) {
      BigDecimal[][] a =
          Plain.fill(64, 2, (i, j) -> BigDecimal.valueOf(j == 0 ? extreme : ~extreme));
      Plain.assertProduct(a, a, AGE, extreme);
    }
  }

  @Test
  void tallInputsStreamThroughManyChunks() {
    Plain.assertProduct(
        Plain.random(random, 40_001, 3, 20, 2),
        Plain.random(random, 40_001, 2, 9, 0),
        Options.defaults(),
        "tall");
  }

  @Test
  void zerosAndNegativeScalesAreExact() {
    BigDecimal[][] a = {
      {new BigDecimal("1E+30"), BigDecimal.ZERO}, {new BigDecimal("2.500"), new BigDecimal("0.00")}
    };
    Plain.assertProduct(a, a, AGE, "scales");
    Plain.assertProduct(Plain.fill(2, 2, (i, j) -> BigDecimal.ZERO), a, AGE, "zeros");
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 65521})
  void aModulusGivesResiduesFromZero(int prime) {
    BigDecimal[][] a = Plain.random(random, 9, 4, 80, 0);
    a[0][0] = new BigDecimal("-3.0");
    BigDecimal[][] y = Plain.times(Plain.transpose(a), a);
    Options options = Options.defaults().withScheme("bgw").withZ(1).withModulus(prime);
    Plain.assertEqual(
        Cmpc.multiply(Matrix.of(a), Matrix.of(a), options).matrix(),
        Plain.fill(
            4,
            4,
            (i, j) -> new BigDecimal(y[i][j].toBigIntegerExact().mod(BigInteger.valueOf(prime)))),
        prime);
    Matrix half = Matrix.of(new double[][] {{0.5}});
    assertThatThrownBy(() -> Cmpc.multiply(half, half, options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("integers");
  }

  @Test
  void floatsStayWithinTheReportedError() {
    double[][] a = new double[200][3];
    for (double[] row : a) {
      Arrays.setAll(row, j -> random.nextGaussian() * Math.pow(1000, j - 1));
    }
    BigDecimal[][] exact = Plain.fill(200, 3, (i, j) -> new BigDecimal(a[i][j]));
    BigDecimal[][] y = Plain.times(Plain.transpose(exact), exact);
    for (Options options : List.of(AGE, AGE.withDecimals(1))) {
      Result result = Cmpc.multiply(Matrix.of(a), Matrix.of(a), options);
      assertThat(result.maxError())
          .isPositive()
          .isLessThan(new BigDecimal(options.decimals().isEmpty() ? "0.01" : "1E+5"));
      for (int cell = 0; cell < 9; cell++) {
        BigDecimal error = result.matrix().get(cell / 3, cell % 3).subtract(y[cell / 3][cell % 3]);
        assertThat(error.abs()).isLessThanOrEqualTo(result.maxError());
      }
    }
  }

  @Test
  void wholeFloatsAreExactAndRoundingIsHalfToEven() {
    Matrix one = Matrix.of(new long[][] {{1}});
    Result whole = Cmpc.multiply(one, Matrix.of(new double[][] {{0x1p70, -3}}));
    assertThat(whole.maxError()).isZero();
    assertThat(whole.matrix().get(0, 0))
        .isEqualByComparingTo(new BigDecimal(BigInteger.TWO.pow(70)));
    Matrix ties = Matrix.of(new double[][] {{0.125, 0.375, -0.125}});
    assertThat(Cmpc.multiply(one, ties, AGE.withDecimals(2)).matrix().toArray()[0])
        .containsExactly(new BigDecimal("0.12"), new BigDecimal("0.38"), new BigDecimal("-0.12"));
  }

  @Test
  void theResultIsLabelledAndDescribed() {
    Matrix a = Matrix.of(new long[][] {{1, 2}}).withColumnNames("x", "y");
    Result result = Cmpc.multiply(a, Matrix.of(new long[][] {{31337}}).withColumnNames("z"), AGE);
    assertThat(result.matrix().rowNames()).containsExactly("x", "y");
    assertThat(result.matrix().columnNames()).containsExactly("z");
    assertThat(result).hasToString("Result[2x1, age, 17 workers, proof: progression]");
  }

  @Test
  void badInputNamesItsCause() {
    Matrix one = Matrix.of(new long[][] {{1}});
    assertThatThrownBy(() -> Cmpc.multiply(one, Matrix.of(new long[][] {{1}, {2}})))
        .hasMessageContaining("A has 1 rows and B has 2");
    assertThatThrownBy(() -> Matrix.of(new long[][] {{1}, {2, 3}}))
        .hasMessageContaining("row 2 has 2 cells");
    assertThatThrownBy(() -> Matrix.of(new double[][] {{1, Double.NaN}}))
        .hasMessageContaining("row 1, column 2");
    assertThatThrownBy(() -> Matrix.of(new long[0][])).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> AGE.withT(0)).hasMessageContaining("at least 1");
    assertThatThrownBy(() -> AGE.withModulus(65520)).hasMessageContaining("not an odd prime");
  }

  @Test
  void thePapersSettingRunsProvedAndUnprovenOnlyOnRequest() {
    long[][] a = new long[360][];
    Arrays.setAll(a, row -> random.longs(360, -50, 51).toArray());
    long[][] y = new long[360][360];
    for (long[] row : a) {
      for (int cell = 0; cell < 360 * 360; cell++) {
        y[cell / 360][cell % 360] += row[cell / 360] * row[cell % 360];
      }
    }
    BigDecimal[][] expected = Plain.fill(360, 360, (i, j) -> BigDecimal.valueOf(y[i][j]));
    Options paper = Options.defaults().withS(4).withT(9).withZ(42);
    Result proved = Cmpc.multiply(Matrix.of(a), Matrix.of(a), paper);
    assertThat(proved.workers()).isLessThanOrEqualTo(559);
    assertThat(proved.privacy()).isEqualTo("progression");
    Plain.assertEqual(proved.matrix(), expected, "auto");

    Options published = paper.withScheme("age").withInsecureUnprovenPlans();
    Result unproven = Cmpc.multiply(Matrix.of(a), Matrix.of(a), published);
    assertThat(unproven.workers()).isEqualTo(627);
    assertThat(unproven.privacy()).isEqualTo("unproven");
    Plain.assertEqual(unproven.matrix(), expected, "age");

    Options sameGap = paper.withScheme("age").withGap(Planner.choose(published).gap().getAsInt());
    assertThatThrownBy(() -> Cmpc.multiply(Matrix.of(a), Matrix.of(a), sameGap))
        .isInstanceOf(RefusedException.class);
  }
}
