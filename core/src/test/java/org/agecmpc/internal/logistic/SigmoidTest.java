package org.agecmpc.internal.logistic;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.SharedRun;
import org.agecmpc.internal.shamir.Shares;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SigmoidTest {
  /** A grid over the series' interval, its edges, every power of two, and the limits. */
  private static double[] etas(int count) {
    Random random = new Random(16);
    List<Double> sizes = new ArrayList<>(List.of(0.0));
    for (int i = 0; i < count; i++) {
      sizes.add(35.0 * i / count);
      sizes.add(i % 2 == 0 ? random.nextDouble() : 31 + 2 * random.nextDouble());
      sizes.add(Math.pow(2, 30 * random.nextDouble()));
    }
    for (int bit = -44; bit <= 30; bit++) {
      for (double less : new double[] {0, 0.5, 1, 16, 31, 33}) {
        sizes.add(Math.abs(Math.scalb(1.0, bit) - less));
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
  void overTheWholeRangeTheErrorHoldsAndEveryValueFitsItsMask(
      int z, int point, int primes, int count) {
    double[] etas = etas(count);
    BigInteger[] found =
        new SharedRun(z, Sigmoid.range(point, z), z)
            .round(
                shamir -> {
                  Sigmoid.Values values =
                      new Sigmoid(new RangeAudit(shamir), shamir.basis().part(0, primes))
                          .at(shamir.input(etas.length, 1), point);
                  shamir.reveal(Shares.concat(List.of(values.probability(), values.weight())));
                },
                master -> {
                  master.input(fixed(etas, point));
                  return new ShamirMaster(master.context(), master.basis().part(0, primes))
                      .reveal(2 * etas.length);
                },
                Tap.NONE);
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
  void theSeriesAloneIsWithinSixUnitsOfTheLastBit() {
    double unit = Math.scalb(1.0, Sigmoid.POINT);
    for (int step = 0; step <= 20_000; step++) {
      double u = -1 + 34.0 * step / 20_000;
      double angle = Math.acos((u - 16) * SigmoidSeries.SLOPE.doubleValue() / unit);
      double sum = 0;
      for (int j = 0; j < SigmoidSeries.GIANT_STEPS; j++) {
        for (int i = 0; i < SigmoidSeries.BABY_STEPS; i++) {
          sum +=
              SigmoidSeries.coefficient(j, i).doubleValue()
                  * Math.cos(i * angle)
                  * Math.cos(j * SigmoidSeries.BABY_STEPS * angle);
        }
      }
      assertEquals(unit * (1 / (1 + Math.exp(-u)) - 0.5), sum, 6, "at " + u);
    }
  }
}
