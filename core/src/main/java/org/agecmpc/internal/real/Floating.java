package org.agecmpc.internal.real;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Combination;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;

/**
 * A column of integers from 1 up to their bound, each as a number from ½ to 1 times a power of two.
 * That gives their logarithms and reciprocals, to the same relative error over the whole range. For
 * any other integer those mean nothing.
 */
public final class Floating {
  private static final long[] LOGARITHM =
      Polynomial.through(x -> StrictMath.log((x + 3) / 4), 16, 1);
  private static final long[] QUARTER_OF_RECIPROCAL = Polynomial.through(x -> 1 / (x + 3), 20, 1);

  private final Evaluator evaluator;
  private final Basis into;
  private final int width;

  /** For each k from 0, whether the k + 1 highest bits are all 0. */
  private final List<Bits> empty;

  /** The bits of the number of leading zeros. */
  private final List<Residues> zeros;

  private final Residues scale;

  /** Four times the number from ½ to 1, less 3. */
  private final Residues argument;

  /**
   * Takes a column that is no product, in primes that cover {@link #range}, and gives values in
   * any.
   */
  public Floating(Evaluator evaluator, Residues x, Basis into) {
    this.evaluator = evaluator;
    this.into = into;
    this.width = width(x.bound());
    BigInteger bound = Fixed.power(width).subtract(BigInteger.ONE);
    Basis own = x.basis().covering(range(bound, into.z()));
    Basis inner = own.covering(Polynomial.range(into.z()));
    Bits digits = Conversion.toBits(evaluator, x.within(bound));
    Bits leading =
        evaluator.evaluate(
            Bits.concat(
                allSoFar(
                    IntStream.range(1, width)
                        .mapToObj(k -> digits.bit(width - k).not())
                        .toList())));
    empty = IntStream.range(0, width - 1).mapToObj(leading::bit).toList();
    zeros = Conversion.eachBit(evaluator, count(empty), Fixed.wider(own, into));
    scale = Fixed.powerOfTwo(evaluator, zeros).within(Fixed.power(width - 1));
    Residues stretched = evaluator.times(x.in(own), scale.in(own));
    int spare = width - Polynomial.POWER_POINT - 2;
    Residues fourfold =
        spare > 0
            ? Fixed.shortened(evaluator, stretched, bound, spare, inner)
            : evaluator.reshare(stretched.in(inner)).times(Fixed.power(-spare));
    argument = fourfold.plus(BigInteger.valueOf(-3).shiftLeft(Polynomial.POWER_POINT));
  }

  private static int width(BigInteger bound) {
    return Math.max(2, bound.bitLength());
  }

  /** What the primes' product must exceed, for integers within a bound. */
  public static BigInteger range(BigInteger bound, int z) {
    return Division.roughRange(bound.max(BigInteger.TWO), z).max(Polynomial.range(z));
  }

  /** The most that a logarithm is off, and a reciprocal in proportion to itself. */
  public static double error(int z) {
    return Math.scalb(z + 3.0, -42);
  }

  /** Whether all bits up to each are 1, by Sklansky's tree. */
  private static List<Bits> allSoFar(List<Bits> bits) {
    if (bits.size() < 2) {
      return bits;
    }
    int half = Integer.highestOneBit(bits.size() - 1);
    List<Bits> all = new ArrayList<>(allSoFar(bits.subList(0, half)));
    allSoFar(bits.subList(half, bits.size()))
        .forEach(later -> all.add(later.and(all.get(half - 1))));
    return all;
  }

  /** The number of ones among bits whose ones come first. */
  private static Bits count(List<Bits> ones) {
    List<Bits> digits = new ArrayList<>();
    for (int step = 1; step <= ones.size(); step *= 2) {
      Bits digit = ones.get(step - 1);
      for (int at = 2 * step; at <= ones.size(); at += step) {
        digit = digit.xor(ones.get(at - 1));
      }
      digits.add(digit);
    }
    return Bits.concat(digits);
  }

  /**
   * Whether an integer is below 2 to a power, from 1 to less than the bound's bits. This holds for
   * 0 too.
   */
  public Bits isBelow(int exponent) {
    return empty.get(width - exponent - 1);
  }

  /** The natural logarithms, with {@link Fixed#POINT} bits after the point. */
  public Residues log() {
    Combination sum =
        new Combination()
            .plus(1, Polynomial.at(evaluator, argument, LOGARITHM, Fixed.POINT, into))
            .plus(Fixed.logsOfTwo(width, Fixed.POINT));
    for (int bit = 0; bit < zeros.size(); bit++) {
      sum.plus(Fixed.logsOfTwo(-(1 << bit), Fixed.POINT), zeros.get(bit).in(into));
    }
    return sum.sum().within(Fixed.ONE.multiply(BigInteger.valueOf(width)));
  }

  /** The bits after the point of a {@link #reciprocal}, for integers within a bound. */
  public static int reciprocalPoint(BigInteger bound) {
    return Polynomial.POWER_POINT + width(bound);
  }

  /** The product of {@link #inverse} and {@link #scale}. */
  public Residues reciprocal() {
    return evaluator.multiply(inverse(), scale());
  }

  /** One over the number from ½ to 1, with {@link Polynomial#POWER_POINT} bits after the point. */
  public Residues inverse() {
    return Polynomial.at(
            evaluator, argument, QUARTER_OF_RECIPROCAL, Polynomial.POWER_POINT + 2, into)
        .within(Fixed.power(Polynomial.POWER_POINT + 2));
  }

  /** The power of two that gives an integer as many bits as its bound has. */
  public Residues scale() {
    return scale.in(into);
  }
}
