package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Shared integers over a public one. It opens nothing, and so leaks nothing. */
public final class Division {
  private Division() {}

  /** What the primes' product must exceed for {@link #roughly} and {@link Conversion}. */
  public static BigInteger roughRange(BigInteger bound, int z) {
    return Unwrapping.range(bound, z);
  }

  /** What the primes' product must exceed for {@link #rounded}. */
  public static BigInteger range(BigInteger bound, BigInteger divisor, int z) {
    BigInteger rest = divisor.multiply(BigInteger.valueOf(4L * z + 4));
    return roughRange(bound.shiftLeft(1).add(divisor), z).max(Signs.range(rest));
  }

  /** Less than z + 1 off, at degree z and in any primes. It takes shares of any degree. */
  public static Residues roughly(Evaluator evaluator, Residues x, BigInteger divisor, Basis into) {
    return new Unwrapping(evaluator, x, divisor).residues(into);
  }

  /** Less than z + 1 off, as bits in two's complement. */
  public static Bits roughBits(Evaluator evaluator, Residues x, BigInteger divisor) {
    return new Unwrapping(evaluator, x, divisor).bits();
  }

  /** The nearest integers, exactly, with halves rounded up. */
  public static Residues rounded(Evaluator evaluator, Residues x, BigInteger divisor) {
    return floor(evaluator, x.times(BigInteger.TWO).plus(divisor), divisor.shiftLeft(1));
  }

  /**
   * Rounded down, exactly. The rough quotient leaves a rest of a few divisors, which is compared
   * with each multiple.
   */
  public static Residues floor(Evaluator evaluator, Residues x, BigInteger divisor) {
    int z = x.basis().z();
    Residues single = evaluator.reshare(x);
    Residues rough = roughly(evaluator, single, divisor, x.basis());
    Residues rest =
        single.minus(rough.times(divisor)).within(divisor.multiply(BigInteger.valueOf(z + 1L)));
    List<Bits> below = new ArrayList<>();
    for (int multiple = -z; multiple <= z; multiple++) {
      below.add(
          Signs.isNegative(evaluator, rest.plus(divisor.multiply(BigInteger.valueOf(-multiple)))));
    }
    Combination sum = new Combination().plus(1, rough).plus(BigInteger.valueOf(z));
    for (Residues bit : Conversion.eachBit(evaluator, Bits.concat(below), x.basis())) {
      sum.plus(-1, bit.shaped(x.rows(), x.columns()));
    }
    return sum.sum().within(x.bound().divide(divisor).add(BigInteger.ONE));
  }
}
