package org.agecmpc.internal.real;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.SharedRound;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RealFunctionsTest {
  private static final MathContext DIGITS = new MathContext(40);

  /** By Taylor's series and squaring. */
  private static BigDecimal exp(BigDecimal x) {
    BigDecimal small = x.divide(BigDecimal.valueOf(1024));
    BigDecimal sum = BigDecimal.ONE;
    for (int k = 25; k > 0; k--) {
      sum = BigDecimal.ONE.add(sum.multiply(small).divide(BigDecimal.valueOf(k), DIGITS));
    }
    return sum.pow(1024, DIGITS);
  }

  private static BigDecimal real(BigInteger fixed, int point) {
    return new BigDecimal(fixed).divide(new BigDecimal(BigInteger.ONE.shiftLeft(point)));
  }

  private static BigInteger fixed(double x) {
    return new BigDecimal(Math.scalb(x, 44)).toBigInteger();
  }

  private static List<BigInteger> exps(int z, List<BigInteger> x) {
    return new SharedRound(z, Exp.range(z), z)
        .apply(
            x,
            BigInteger.ONE.shiftLeft(76),
            (evaluator, shares) -> Exp.of(evaluator, shares, evaluator.basis()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void expKeepsItsErrorOverItsRangeAndAtEveryOctavesEdge(int z) {
    Random random = new Random(z);
    List<BigInteger> x = new ArrayList<>();
    random.doubles(500, -40, 15.85).forEach(one -> x.add(fixed(one)));
    IntStream.rangeClosed(-42, 22)
        .forEach(
            k ->
                random.doubles(6, -0.05, 0.05).forEach(off -> x.add(fixed(k * Math.log(2) + off))));
    List<BigInteger> found = exps(z, x);
    for (int at = 0; at < x.size(); at++) {
      BigDecimal truth = exp(real(x.get(at), 44));
      assertThat(real(found.get(at), 44).subtract(truth).abs().doubleValue())
          .isLessThan(Exp.error(z) * (1 + truth.doubleValue()));
      assertThat(found.get(at)).isNotNegative();
    }
  }

  @Test
  void expIsExactlyZeroBelowItsRangeAndExactlyItsTopAbove() {
    double[] sizes = {29, 44.4, 73, 1000, 123456.7, 4e9};
    assertThat(exps(1, Arrays.stream(sizes).mapToObj(x -> fixed(-x)).toList()))
        .containsOnly(BigInteger.ZERO);
    assertThat(exps(1, Arrays.stream(sizes).mapToObj(x -> fixed(x == 29 ? 16.1 : x)).toList()))
        .containsOnly(BigInteger.ONE.shiftLeft(44 + 23));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 9", "2, 33", "1, 49", "3, 50", "1, 66", "2, 130"})
  void logAndReciprocalKeepTheirErrorFromOneToTheBound(int z, int bits) {
    Random random = new Random(bits);
    BigInteger bound = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
    List<BigInteger> x = new ArrayList<>(List.of(bound));
    for (int k = 0; k < bits; k++) {
      BigInteger power = BigInteger.ONE.shiftLeft(k);
      x.addAll(
          List.of(
              power,
              power.shiftLeft(1).subtract(BigInteger.ONE),
              power.add(new BigInteger(k, random)),
              power.add(new BigInteger(k, random))));
    }
    int point = Floating.reciprocalPoint(bound);
    List<BigInteger> found =
        new SharedRound(z, Floating.range(bound, z).max(BigInteger.ONE.shiftLeft(point + 4)), bits)
            .apply(
                x,
                bound,
                (evaluator, shares) -> {
                  Floating floating = new Floating(evaluator, shares, evaluator.basis());
                  return Residues.beside(List.of(floating.log(), floating.reciprocal()));
                });
    for (int at = 0; at < x.size(); at++) {
      BigDecimal own = new BigDecimal(x.get(at));
      assertThat(exp(real(found.get(2 * at), 44)).divide(own, DIGITS).doubleValue())
          .isCloseTo(1, within(Floating.error(z)));
      assertThat(real(found.get(2 * at + 1), point).multiply(own).doubleValue())
          .isCloseTo(1, within(Floating.error(z)));
    }
  }
}
