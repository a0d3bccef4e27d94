package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.code.Points;

/**
 * Between residues and bits, and to more primes, exactly. It opens nothing, and so leaks nothing.
 */
public final class Conversion {
  private Conversion() {}

  /**
   * The cells in two's complement, row by row. The primes must cover {@link Division#roughRange}.
   */
  public static Bits toBits(Evaluator evaluator, Residues x) {
    return new Unwrapping(evaluator, x, BigInteger.ONE).bits();
  }

  /** The same integers in other primes. Theirs must cover {@link Division#roughRange}. */
  public static Residues toBasis(Evaluator evaluator, Residues x, Basis into) {
    return new Unwrapping(evaluator, x, BigInteger.ONE).residues(into);
  }

  /** As {@link #toBasis}, but the shares in primes that both have stay as they are. */
  public static Residues inPrimes(Evaluator evaluator, Residues x, Basis into) {
    Residues single = evaluator.reshare(x);
    List<Points> own = x.basis().points();
    List<Points> lacking = into.points().stream().filter(points -> !own.contains(points)).toList();
    Residues added =
        lacking.isEmpty() ? single : toBasis(evaluator, single, new Basis(into.z(), lacking));
    int[][] cells =
        into.points().stream()
            .map(
                points ->
                    own.contains(points)
                        ? single.cells[own.indexOf(points)]
                        : added.cells[lacking.indexOf(points)])
            .toArray(int[][]::new);
    return new Residues(
        into, single.degree.plus(added.degree), x.bound, x.rows(), x.columns(), cells);
  }

  /** A column of the integers. */
  public static Residues toResidues(Evaluator evaluator, Bits x, Basis into) {
    List<BigInteger> weights = new ArrayList<>();
    for (int bit = 0; bit < x.width(); bit++) {
      BigInteger weight = BigInteger.ONE.shiftLeft(bit);
      weights.add(x.isSigned() && bit == x.width() - 1 ? weight.negate() : weight);
    }
    return evaluator
        .toTerms(x, into, evaluator.nextHolders())
        .weighted(weights, x.rows())
        .share(evaluator.committee, new Bound(x.bound()), x.rows(), 1);
  }

  /** A column of zeros and ones for each bit, from the lowest. */
  public static List<Residues> eachBit(Evaluator evaluator, Bits x, Basis into) {
    Residues all =
        evaluator
            .toTerms(x, into, evaluator.nextHolders())
            .share(evaluator.committee, Bound.ONE, x.width(), x.rows());
    return IntStream.range(0, x.width())
        .mapToObj(bit -> all.slice(bit * x.rows(), x.rows(), 1))
        .toList();
  }
}
