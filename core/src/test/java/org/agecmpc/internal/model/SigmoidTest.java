package org.agecmpc.internal.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.SharedRound;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SigmoidTest {
  /** A grid over the pieces, its edges, every power of two, and the limits. */
  private static double[] etas(int count) {
    Random random = new Random(16);
    List<Double> sizes = new ArrayList<>(List.of(0.0));
    for (int i = 0; i < count; i++) {
      sizes.add(35.0 * i / count);
      sizes.add(i % 2 == 0 ? random.nextDouble() : 31 + 2 * random.nextDouble());
      sizes.add(Math.pow(2, 30 * random.nextDouble()));
    }
    for (int bit = -44; bit <= 30; bit++) {
      for (double less : new double[] {0, 0.01, -0.01, 0.06, -0.06, 0.5, 1, 16, 31, 33}) {
        sizes.add(Math.min(0x1p30, Math.abs(Math.scalb(1.0, bit) - less)));
      }
    }
    return sizes.stream()
        .flatMap(size -> List.of(size, -size).stream())
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  private static BigInteger[] fixed(double[] values, int point) {
    BigInteger[] fixed = new BigInteger[values.length];
    for (int i = 0; i < values.length; i++) {
      fixed[i] = new BigDecimal(Math.scalb(values[i], point)).toBigInteger();
    }
    return fixed;
  }

  @ParameterizedTest
  @CsvSource({"0,44,3,2000", "1,55,5,2000", "1,130,9,100", "2,66,6,100", "4,44,3,10"})
  void overTheWholeRangeTheErrorHolds(int z, int point, int primes, int count) {
    double[] etas = etas(count);
    BigInteger bound = BigInteger.ONE.shiftLeft(point + Sigmoid.ETA_BITS);
    BigInteger range =
        Sigmoid.range(z)
            .max(Division.roughRange(bound, z))
            .max(BigInteger.ONE.shiftLeft(21 * primes));
    BigInteger[] found =
        new SharedRound(z, range, z)
            .apply(
                List.of(fixed(etas, point)),
                bound,
                (evaluator, eta) -> {
                  Sigmoid.Values values =
                      new Sigmoid(evaluator, evaluator.basis().part(0, primes)).at(eta, point);
                  return Residues.concat(List.of(values.probability(), values.weight()));
                })
            .toArray(BigInteger[]::new);
    for (int i = 0; i < etas.length; i++) {
      double p = 1 / (1 + Math.exp(-etas[i]));
      double foundP = Math.scalb(found[i].doubleValue(), -Sigmoid.POINT);
      double foundW = Math.scalb(found[etas.length + i].doubleValue(), -Sigmoid.POINT);
      assertEquals(p, foundP, Sigmoid.error(z), "p at " + etas[i]);
      assertEquals(p * (1 - p), foundW, Sigmoid.error(z), "w at " + etas[i]);
      if (Math.abs(etas[i]) > Sigmoid.FLAT_BEYOND) {
        assertEquals(etas[i] > 0 ? 1 : 0, foundP);
        assertEquals(0, foundW);
      }
    }
  }

  @Test
  void eachPolynomialIsWithinOneUnitOfTheLastBitOnItsPieceAndItsMargins() {
    double margin = Math.scalb(1.0, -SigmoidPieces.MARGIN_BITS);
    for (int piece = 0; piece < SigmoidPieces.COUNT; piece++) {
      double from = (piece == 0 ? 0 : 1 << piece) - margin;
      double to = (2 << piece) + margin;
      for (int step = 0; step <= 4000; step++) {
        double u = from + (to - from) * step / 4000;
        double x =
            Math.scalb(
                SigmoidPieces.slope(piece).doubleValue() * Math.scalb(u, Sigmoid.POINT)
                    - SigmoidPieces.centre(piece).doubleValue(),
                -SigmoidPieces.POWER_POINT);
        double sum = 0;
        for (int k = SigmoidPieces.DEGREE; k >= 0; k--) {
          sum =
              sum * x
                  + Math.scalb(
                      SigmoidPieces.coefficient(piece, k).doubleValue(),
                      -SigmoidPieces.COEFFICIENT_POINT);
          assertTrue(Math.abs(sum) < 1, "a partial sum keeps its bound");
        }
        assertEquals(1 / (1 + Math.exp(-u)) - 0.5, sum, Math.scalb(1.0, -Sigmoid.POINT), "at " + u);
      }
    }
  }
}
