package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.stream.IntStream;

/**
 * Quotients and roots of a few shared integers, exactly rounded. It finds the result four bits at a
 * time, by comparing all candidates on shares. It opens nothing, and so leaks nothing.
 */
public final class Bisection {

  private static final int STEP = 4;
  private static final int CANDIDATES = (1 << STEP) - 1;

  private Bisection() {}

  /** What the primes' product must exceed, for a result of so many bits. */
  public static BigInteger range(BigInteger above, BigInteger below, int bits, boolean root) {
    int power = root ? 2 : 1;
    return Signs.range(above.shiftLeft(power).add(below.shiftLeft(power * (bits + STEP + 1))));
  }

  /**
   * The nearest integers to above/below, with halves rounded up, for two columns that are not
   * negative. A quotient of more bits, or by zero, gives some number of up to three bits more.
   */
  public static Residues quotient(Evaluator evaluator, Residues above, Residues below, int bits) {
    return search(evaluator, above, below, bits, false);
  }

  /** The same for the square root of above/below. */
  public static Residues root(Evaluator evaluator, Residues above, Residues below, int bits) {
    return search(evaluator, above, below, bits, true);
  }

  /** The largest q for which q − ½, or its square, is at most above/below. */
  private static Residues search(
      Evaluator evaluator, Residues above, Residues below, int bits, boolean root) {
    Basis basis = above.basis();
    int rows = above.rows();
    int steps = (bits + STEP - 1) / STEP;
    Residues limit = spread(evaluator.reshare(above)).times(BigInteger.valueOf(root ? 4 : 2));
    Residues divisor = evaluator.reshare(below);
    Residues digits =
        Residues.of(
            basis,
            rows,
            CANDIDATES,
            IntStream.range(0, rows * CANDIDATES)
                .mapToObj(at -> BigInteger.valueOf(at % CANDIDATES + 1L))
                .toArray(BigInteger[]::new));
    Residues found = Residues.filled(basis, rows, 1, BigInteger.ZERO);
    for (int step = steps - 1; step >= 0; step--) {
      BigInteger unit = BigInteger.ONE.shiftLeft(step * STEP);
      Residues odd =
          spread(found)
              .plus(digits.times(unit))
              .times(BigInteger.TWO)
              .plus(BigInteger.ONE.negate());
      Residues tried = evaluator.times(root ? evaluator.multiply(odd, odd) : odd, divisor);
      Residues fits = Signs.reaches(evaluator, limit.minus(tried), 0);
      Residues digit = evaluator.timesColumn(fits, Residues.ones(basis, CANDIDATES));
      found = found.plus(digit.times(unit));
    }
    return found;
  }

  private static Residues spread(Residues column) {
    return column.select(new int[CANDIDATES]);
  }
}
