package org.agecmpc.internal.real;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;

/** Real numbers as integers with some bits after the point. */
public final class Fixed {
  /** The bits after the point of every function's value. */
  public static final int POINT = 44;

  public static final BigInteger ONE = power(POINT);

  private static final BigDecimal LOG_OF_TWO =
      new BigDecimal("0.69314718055994530941723212145817657");

  private Fixed() {}

  public static BigInteger power(int exponent) {
    return BigInteger.ONE.shiftLeft(exponent);
  }

  /** A multiple of log 2, with so many bits after the point. */
  public static BigInteger logsOfTwo(double multiple, int point) {
    return LOG_OF_TWO
        .multiply(new BigDecimal(Math.scalb(multiple, point)))
        .setScale(0, RoundingMode.HALF_EVEN)
        .toBigIntegerExact();
  }

  /** Takes so many bits off integers within a bound, less than z + 1 off. */
  public static Residues shortened(
      Evaluator evaluator, Residues x, BigInteger bound, int bits, Basis into) {
    return Division.roughly(evaluator, x.within(bound), power(bits), into);
  }

  /** The longer of two runs of first primes. */
  public static Basis wider(Basis a, Basis b) {
    return a.primes() > b.primes() ? a : b;
  }

  /** 2ᵏ, from the bits of k from the lowest, each a column of zeros and ones. */
  static Residues powerOfTwo(Evaluator evaluator, List<Residues> bits) {
    List<Residues> factors = new ArrayList<>();
    for (int at = 0; at < bits.size(); at++) {
      factors.add(bits.get(at).times(power(1 << at).subtract(BigInteger.ONE)).plus(BigInteger.ONE));
    }
    while (factors.size() > 1) {
      int half = factors.size() / 2;
      Residues products =
          evaluator.multiply(
              Residues.beside(factors.subList(0, half)),
              Residues.beside(factors.subList(half, 2 * half)));
      factors = new ArrayList<>(factors.subList(2 * half, factors.size()));
      IntStream.range(0, half).mapToObj(products::select).forEach(factors::add);
    }
    return factors.get(0);
  }
}
