package org.agecmpc.internal.mpc;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.agecmpc.internal.party.Draws;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.FastLoadedDiceRollerDiscreteSampler;

/**
 * The discrete Laplace distribution of Ghosh, Roughgarden and Sundararajan (2009): an integer x has
 * a chance in proportion to exp(−ε·|x| / sensitivity).
 *
 * <p>It is the difference of two geometric variables, and the digits of one of those are
 * independent. Commons RNG's Fast Loaded Dice Roller draws each digit from random bits, exactly as
 * its weights say. So no integer is skipped at any scale, as happens when a floating-point number
 * is rounded.
 */
public record Laplace(Epsilon epsilon, BigInteger sensitivity) {
  /** Keeps every weight far inside the range of a double. */
  public static final int MOST_BITS = 500;

  private static final int DIGIT_BITS = 4;

  /** A digit whose weight is below exp(−200) is never drawn, which gives a draw a bound. */
  private static final int CUT = 200;

  /** Past this scale, an interval grows in proportion to it. */
  private static final int WIDEST_SUMMED = 500;

  private double rate() {
    return epsilon.thousandths() / 1000.0 / sensitivity.doubleValue();
  }

  /** More than any draw's absolute value. */
  BigInteger bound() {
    return sensitivity
        .multiply(BigInteger.valueOf(2000L * CUT))
        .divide(BigInteger.valueOf(epsilon.thousandths()))
        .add(BigInteger.ONE);
  }

  /** Independent draws, from two independent streams of one party's randomness. */
  Supplier<BigInteger> sampler(Draws up, Draws down) {
    Supplier<BigInteger> added = geometric(up);
    Supplier<BigInteger> taken = geometric(down);
    return () -> added.get().subtract(taken.get());
  }

  private Supplier<BigInteger> geometric(Draws draws) {
    UniformRandomProvider bits =
        () -> {
          byte[] bytes = new byte[Long.BYTES];
          draws.bytes(bytes, 0, bytes.length);
          return ByteBuffer.wrap(bytes).getLong();
        };
    List<DiscreteSampler> digits = new ArrayList<>();
    for (double rate = rate(); rate <= CUT; rate *= 1 << DIGIT_BITS) {
      double step = rate;
      digits.add(
          FastLoadedDiceRollerDiscreteSampler.of(
              bits,
              IntStream.range(0, 1 << DIGIT_BITS)
                  .mapToDouble(digit -> digit * step > CUT ? 0 : StrictMath.exp(-digit * step))
                  .toArray()));
    }
    return () -> {
      BigInteger draw = BigInteger.ZERO;
      for (int at = 0; at < digits.size(); at++) {
        draw = draw.add(BigInteger.valueOf(digits.get(at).sample()).shiftLeft(at * DIGIT_BITS));
      }
      return draw;
    };
  }

  /** The least w such that the sum of some draws lies outside ±w with at most a given chance. */
  public BigInteger reach(int draws, double chance) {
    double stretch = Math.max(1, 1 / rate() / WIDEST_SUMMED);
    double ratio = Math.exp(-rate() * stretch);
    int middle = (int) ((20 + 2 * draws) / (rate() * stretch)) + 1;
    double[] mass = new double[2 * middle + 1];
    mass[middle] = 1;
    for (int draw = 0; draw < draws; draw++) {
      // Adds one geometric variable, and takes another away.
      for (int at = 0; at < mass.length; at++) {
        mass[at] = (1 - ratio) * mass[at] + (at == 0 ? 0 : ratio * mass[at - 1]);
      }
      for (int at = mass.length - 1; at >= 0; at--) {
        mass[at] = (1 - ratio) * mass[at] + (at + 1 == mass.length ? 0 : ratio * mass[at + 1]);
      }
    }
    int reach = 0;
    for (double inside = mass[middle]; inside < 1 - chance; inside += 2 * mass[middle + reach]) {
      reach++;
    }
    return stretch == 1
        ? BigInteger.valueOf(reach)
        : BigDecimal.valueOf((reach + 1) * stretch).toBigInteger();
  }
}
