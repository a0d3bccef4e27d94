package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Field;

/** Integers from shares that the master dealt, in whatever way it did. */
public final class MasterInput {

  private MasterInput() {}

  /** The longest integers that keep their value, in primes whose product has so many bits. */
  static int honestBits(int modulusBits, int z) {
    return modulusBits - Unwrapping.holderBits(z) - 3;
  }

  /** A bound on what any shares stand for: the holders' terms, less some wraps and the offset. */
  static BigInteger reach(int modulusBits, int z) {
    return BigInteger.valueOf((1L << Unwrapping.holderBits(z)) + 1).shiftLeft(modulusBits);
  }

  /** The largest integer that {@link #integers} can give for shares in some primes. */
  public static BigInteger reach(Basis from) {
    return reach(from.modulus().bitLength(), from.z());
  }

  /**
   * Fresh shares, in other primes, of integers that have these residues. They are the master's own
   * if those are a few bits shorter than the primes' product. It refuses shares of a degree above
   * z.
   */
  public static Residues integers(Evaluator evaluator, Residues shares, Basis into) {
    requireDegreeZ(evaluator, shares);
    Basis from = shares.basis();
    int bits = honestBits(from.modulus().bitLength(), from.z());
    BigInteger most = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
    return Conversion.toBasis(evaluator, shares.within(most), into).within(reach(from));
  }

  /**
   * Values at 2z + 1 points lie on an f of degree z exactly if, for k from 1 to z, those of xᵏ·f
   * give 0 at 0. What is opened is zero for all such shares, and otherwise the master's own error.
   */
  private static void requireDegreeZ(Evaluator evaluator, Residues shares) {
    Basis basis = shares.basis();
    int[] self = evaluator.committee.workers(new int[] {evaluator.committee.self()});
    int size = shares.size();
    Residues raised = new Residues(basis, Degree.DOUBLE, Bound.NONE, basis.z(), size);
    for (int prime = 0; prime < basis.primes(); prime++) {
      Field field = basis.field(prime);
      for (int k = 0; k < basis.z(); k++) {
        int power = field.power(basis.pointsOf(prime, self)[0], k + 1L);
        Arithmetic.addScaled(
            field, power, shares.cells[prime], 0, raised.cells[prime], k * size, size);
      }
    }
    if (basis.z() > 0 && !evaluator.open(raised, Fact.NOISE).isZero()) {
      throw new RefusedException(
          "the master's shares lie on no polynomial of degree z, so the workers give it nothing more; collect with an unaltered cmpc");
    }
  }

  /** The bytes between the workers. */
  public static long traffic(Basis from, Basis into, long cells) {
    int bits = honestBits(from.modulus().bitLength(), from.z());
    Traffic traffic = new Traffic(from);
    return traffic.open(cells * from.z())
        + traffic.conversion(BigInteger.ONE.shiftLeft(bits - 1), false, into, cells);
  }
}
