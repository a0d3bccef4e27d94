package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.internal.party.Committee;

/**
 * Exact comparisons of shared integers. They open nothing, and so leak nothing.
 *
 * <p>For −2ᴸ ≤ x < 2ᴸ, the odd number 2x + 1 is stretched to fill almost half of the primes'
 * product M on either side of zero. Each holder rounds its own term's {@linkplain Fractions
 * fraction} of M to L + 2 + ⌈log₂(z + 1)⌉ bits. Those add up to less than the distance from 0 and
 * from ½, so the top bit of their sum is the sign.
 */
public final class Signs {
  private Signs() {}

  /** What the primes' product must exceed, to compare integers within a bound with zero. */
  public static BigInteger range(BigInteger bound) {
    return BigInteger.ONE.shiftLeft(bound.bitLength() + 4);
  }

  /** One bit for each cell, row by row. It takes shares of any degree. */
  public static Bits isNegative(Evaluator evaluator, Residues x) {
    Committee committee = evaluator.committee;
    Basis basis = x.basis().covering(range(x.bound()));
    int bits = x.bound().bitLength();
    int width = bits + 2 + Unwrapping.holderBits(committee.z());
    BigInteger stretch = basis.modulus().shiftRight(bits + 2);
    Residues odd = new Combination().plus(stretch.shiftLeft(1), x.in(basis)).plus(stretch).sum();
    int[] holders = evaluator.nextHolders();
    HeldTerms terms = HeldTerms.atHolders(committee, odd, holders);
    int[] planes = new int[0];
    if (committee.placeIn(holders) >= 0) {
      BigInteger whole = BigInteger.ONE.shiftLeft(width);
      Fractions own = new Fractions(basis, terms.cells(), 0);
      planes = Fractions.planes(own.scaled(whole, BigInteger.ZERO, BigInteger.ONE, width), width);
    }
    List<List<BitGate>> operands =
        evaluator.shareEach(holders, width, BitPlanes.words(x.size()), planes);
    return new Bits(x.size(), List.of(Adder.sum(operands, width).get(width - 1)), false);
  }

  /** Tells every worker whether one cell is negative. */
  public static boolean tellIfNegative(Evaluator evaluator, Residues cell, Fact fact) {
    return evaluator.open(isNegative(evaluator, cell.shaped(1, 1)), fact)[0] != 0;
  }

  /** 1 in each cell that is a number or more, and otherwise 0, in the same primes. */
  public static Residues reaches(Evaluator evaluator, Residues x, long least) {
    Bits enough = isNegative(evaluator, x.plus(BigInteger.valueOf(-least))).not();
    return Conversion.toResidues(evaluator, enough, x.basis()).shaped(x.rows(), x.columns());
  }

  public static Bits isLess(Evaluator evaluator, Residues a, Residues b) {
    return isNegative(evaluator, a.minus(b));
  }

  /** Neither is less. The two circuits share their trips. */
  public static Bits isEqual(Evaluator evaluator, Residues a, Residues b) {
    return isLess(evaluator, a, b).xor(isLess(evaluator, b, a)).not();
  }
}
