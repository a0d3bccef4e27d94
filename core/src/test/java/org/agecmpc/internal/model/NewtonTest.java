package org.agecmpc.internal.model;

import static org.agecmpc.internal.model.Vectors.listOf;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Split;
import org.agecmpc.internal.stats.Analysis;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * The master's search on many tables, against workers in the clear who err as much as is allowed.
 * Rows come in a few distinct kinds, so that it is known whether a maximum exists.
 */
@Tag("slow")
class NewtonTest {
  private static final int TABLES = 300;
  private static final double ERROR = Sigmoid.error(1);
  private static final Analysis ANALYSIS =
      new Analysis(
          Analysis.Kind.LOGISTIC,
          Split.COLUMNS,
          "y",
          true,
          BigDecimal.ZERO,
          "",
          List.of(),
          5,
          Analysis.DEFAULT_ITERATIONS);

  /** So many rows with these terms say yes, and so many no. */
  private record Kind(List<Double> x, int yes, int no) {}

  private static Derivatives derivatives(
      List<Kind> kinds, List<BigDecimal> beta, double error, Random random) {
    int size = beta.size();
    BigDecimal[] gradient = new BigDecimal[size];
    BigDecimal[] hessian = new BigDecimal[size * size];
    Arrays.fill(gradient, BigDecimal.ZERO);
    Arrays.fill(hessian, BigDecimal.ZERO);
    for (Kind kind : kinds) {
      List<BigDecimal> x = kind.x.stream().map(BigDecimal::valueOf).toList();
      double eta = Vectors.dot(x, beta).doubleValue();
      boolean flat = Math.abs(eta) > 32;
      double p = flat ? (eta > 0 ? 1 : 0) : 1 / (1 + Math.exp(-eta));
      // Noise that averages out over the rows of a kind, as the truncations' does.
      int rows = kind.yes + kind.no;
      double noise = flat ? 0 : error * Math.sqrt(rows);
      BigDecimal residual =
          BigDecimal.valueOf(kind.yes - rows * p + noise * random.nextDouble(-1, 1));
      BigDecimal weight = BigDecimal.valueOf(rows * p * (1 - p) + noise * random.nextDouble(-1, 1));
      Arrays.setAll(gradient, i -> gradient[i].add(residual.multiply(x.get(i))));
      Arrays.setAll(
          hessian, k -> hessian[k].add(weight.multiply(x.get(k / size)).multiply(x.get(k % size))));
    }
    return new Derivatives(
        beta, List.of(gradient), listOf(size, i -> listOf(size, j -> hessian[i * size + j])));
  }

  private static LogisticRegression fit(List<Kind> kinds, Random random) {
    int size = kinds.get(0).x.size();
    return new Newton(
            listOf(size, j -> "t" + j),
            ANALYSIS,
            kinds.stream().mapToLong(kind -> kind.yes + kind.no).sum(),
            ERROR,
            derivatives(kinds, Collections.nCopies(size, BigDecimal.ZERO), 0, random),
            move -> derivatives(kinds, move.beta(), ERROR, random),
            () -> {})
        .fit();
  }

  /** Levels of very unequal sizes and risks. The first is the reference. */
  private static List<Kind> levels(Random random) {
    int size = random.nextInt(2, 6);
    return listOf(
        size,
        level ->
            new Kind(
                listOf(size, j -> j == 0 || j == level ? 1.0 : 0.0),
                (int) Math.pow(10, random.nextDouble(0, level == 0 ? 2 : 3)),
                (int) Math.pow(10, random.nextDouble(0, level == 0 ? 4.5 : 3))));
  }

  @Test
  void levelsOfAnySizeAndRiskGetTheirLogOddsRatios() {
    Random random = new Random(1);
    for (int table = 0; table < TABLES; table++) {
      List<Kind> kinds = levels(random);
      LogisticRegression fit = fit(kinds, random);
      Kind base = kinds.get(0);
      for (int j = 1; j < kinds.size(); j++) {
        Kind level = kinds.get(j);
        double beta = Math.log((double) level.yes / level.no * base.no / base.yes);
        double error = Math.sqrt(1.0 / level.yes + 1.0 / level.no + 1.0 / base.yes + 1.0 / base.no);
        assertEquals(
            beta,
            fit.coefficients().get("t" + j).doubleValue(),
            5e-7 * Math.max(error, Math.abs(beta)),
            "" + kinds);
        assertEquals(
            error, fit.standardErrors().get("t" + j).doubleValue(), 5e-7 * error, "" + kinds);
      }
    }
  }

  @Test
  void aLevelWithOneAnswerIsAlwaysFoundSeparable() {
    Random random = new Random(2);
    for (int table = 0; table < TABLES; table++) {
      List<Kind> mixed = levels(random);
      int pure = random.nextInt(mixed.size());
      Kind old = mixed.get(pure);
      Kind changed =
          random.nextBoolean() ? new Kind(old.x, old.yes, 0) : new Kind(old.x, 0, old.no);
      assertSeparable(listOf(mixed.size(), j -> j == pure ? changed : mixed.get(j)), random);
    }
  }

  @Test
  void aThresholdOnSkewedNumbersIsAlwaysFoundSeparable() {
    Random random = new Random(3);
    for (int table = 0; table < TABLES; table++) {
      boolean tie = random.nextBoolean();
      assertSeparable(
          listOf(
              30,
              i -> {
                double distance = Math.ceil(100 * Math.exp(2 * random.nextGaussian()));
                int rows = random.nextInt(1, 100);
                return i == 0 && tie
                    ? new Kind(List.of(1.0, 70.0), rows, 3)
                    : i % 2 == 0
                        ? new Kind(List.of(1.0, 70 + distance), rows, 0)
                        : new Kind(List.of(1.0, 70 - distance), 0, rows);
              }),
          random);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aSearchThatRoundingLeavesPastTheLimitEnds() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      List<Kind> kinds =
          listOf(
              101,
              i -> {
                double x = i == 100 ? 9_999_999_999.0 : random.nextInt(-3, 4);
                boolean yes = i == 100 || random.nextDouble() < 1 / (1 + Math.exp(-x));
                return new Kind(List.of(1.0, x), yes ? 1 : 0, yes ? 0 : 1);
              });
      Newton newton =
          new Newton(
              List.of("intercept", "x"),
              ANALYSIS,
              kinds.size(),
              ERROR,
              derivatives(kinds, Collections.nCopies(2, BigDecimal.ZERO), 0, random),
              move ->
                  derivatives(
                      kinds, listOf(2, j -> toFixedPoint(move.beta().get(j))), ERROR, random),
              () -> {});
      String reason = assertThrows(Diagnosis.NoFit.class, newton::fit).reason();
      assertTrue(reason.contains("beyond 10^9"), reason);
    }
  }

  private static BigDecimal toFixedPoint(BigDecimal value) {
    return new BigDecimal(Math.scalb(Math.rint(Math.scalb(value.doubleValue(), 44)), -44));
  }

  private static void assertSeparable(List<Kind> kinds, Random random) {
    String reason =
        assertThrows(Diagnosis.NoFit.class, () -> fit(kinds, random), "" + kinds).reason();
    assertTrue(reason.startsWith("the classes are separable"), reason + " for " + kinds);
  }
}
