package org.agecmpc.internal.real;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Combination;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;

/**
 * eˣ for every x within ±2³². Values from 2⁻⁴¹ to 2²³ are right to {@link #error} times 1 + eˣ. A
 * smaller one is exactly 0, and a larger one exactly 2²³, which the caller must take for a failure.
 */
public final class Exp {
  /** The values end at 2 to this power. */
  public static final int TOP_BITS = 23;

  /** No value is larger, with its bits after the point. */
  public static final BigInteger MOST = Fixed.power(Fixed.POINT + TOP_BITS + 1);

  private static final int ARGUMENT_BITS = 32;

  /** eˣ is 2ᵏ times a number from 1 to 2, and k has so many bits above its least. */
  private static final int EXPONENT_BITS = 6;

  private static final int LEAST = TOP_BITS - (1 << EXPONENT_BITS);

  /** k may be the next one within 2 to minus this of an edge. */
  private static final int MARGIN_BITS = 4;

  /** A quarter of that number, in twice the distance of x from the middle of its octave. */
  private static final long[] QUARTER =
      Polynomial.through(x -> StrictMath.exp(x / 2) * StrictMath.sqrt(2) / 4, 12, 0.8);

  private static final BigInteger MOST_PRODUCT =
      Fixed.power(Polynomial.POWER_POINT + 1 + (1 << EXPONENT_BITS));

  private Exp() {}

  public static double error(int z) {
    return Math.scalb(z + 3.0, -42);
  }

  /** What the product of the evaluator's primes must exceed. */
  public static BigInteger range(int z) {
    return Division.roughRange(MOST_PRODUCT, z);
  }

  /** Of a column that is no product, in primes that cover {@link Polynomial#range}. */
  public static Residues of(Evaluator evaluator, Residues argument, Basis into) {
    int z = into.z();
    Basis inner = argument.basis().covering(Polynomial.range(z));
    Basis outer = evaluator.basis().covering(range(z));
    Residues x = argument.in(inner).within(Fixed.power(Fixed.POINT + ARGUMENT_BITS));
    int kept = BigInteger.valueOf(z).bitLength() + 1 + MARGIN_BITS;
    Bits octaves =
        Division.roughBits(
            evaluator,
            x.plus(Fixed.logsOfTwo(-LEAST, Fixed.POINT)),
            Fixed.logsOfTwo(1, Fixed.POINT - kept));
    Bits inside = octaves.range(kept + EXPONENT_BITS, octaves.width()).isZero();
    Bits above = inside.xor(octaves.bit(octaves.width() - 1)).not();
    Bits place =
        evaluator.evaluate(
            Bits.concat(List.of(octaves.range(kept, kept + EXPONENT_BITS), inside, above)));
    List<Residues> exponent = Conversion.eachBit(evaluator, place.range(0, EXPONENT_BITS), outer);
    List<Residues> flags =
        Conversion.eachBit(evaluator, place.range(EXPONENT_BITS, place.width()), into);

    int point = Polynomial.POWER_POINT + 1;
    Combination rest =
        new Combination()
            .plus(Fixed.power(point - Fixed.POINT), x)
            .plus(Fixed.logsOfTwo(-LEAST - 0.5, point));
    for (int bit = 0; bit < EXPONENT_BITS; bit++) {
      rest.plus(Fixed.logsOfTwo(-(1 << bit), point), exponent.get(bit).in(inner));
    }
    Residues mantissa =
        Polynomial.at(evaluator, rest.sum(), QUARTER, Polynomial.POWER_POINT + 2, outer);
    Residues value =
        Fixed.shortened(
            evaluator,
            evaluator.times(mantissa, Fixed.powerOfTwo(evaluator, exponent)),
            MOST_PRODUCT,
            Polynomial.POWER_POINT - Fixed.POINT - LEAST,
            into);
    return new Combination()
        .plus(1, evaluator.multiply(value, flags.get(0)))
        .plus(Fixed.power(Fixed.POINT + TOP_BITS), flags.get(1))
        .sum()
        .within(MOST);
  }
}
