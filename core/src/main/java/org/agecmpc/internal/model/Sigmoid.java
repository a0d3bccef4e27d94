package org.agecmpc.internal.model;

import static org.agecmpc.internal.real.Fixed.power;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Combination;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.real.Polynomial;

/**
 * p = σ(η) and w = p(1 − p) on shares, for every η within ±2³⁰. The bits of η give its sign and its
 * {@linkplain SigmoidPieces piece}, whose polynomial is then evaluated at |η|. Beyond ±33, p is
 * exactly 0 or 1 and w is exactly 0. It opens nothing.
 */
public final class Sigmoid {
  /** The bits after the point of p and w. */
  static final int POINT = Fixed.POINT;

  /** η must lie within ±2 to this power. */
  static final int ETA_BITS = 30;

  /** Beyond this size of η, p and w are constant. */
  static final int FLAT_BEYOND = (1 << SigmoidPieces.COUNT) + 1;

  /** Columns of p and w, times 2^POINT. */
  public record Values(Residues probability, Residues weight) {}

  private final Evaluator evaluator;
  private final Basis inner;
  private final Basis result;

  /** Gives its values in some first primes. */
  public Sigmoid(Evaluator evaluator, Basis result) {
    this.evaluator = evaluator;
    this.inner = evaluator.basis().covering(range(result.z()));
    this.result = result;
  }

  /** The most that p or w is off. docs/internals/logistic.md adds up its parts. */
  static double error(int z) {
    return Math.scalb(z + 1.0, -40);
  }

  /** What the primes' product must exceed for the steps after η. */
  static BigInteger range(int z) {
    return Polynomial.range(z);
  }

  /** Takes a column of any degree, with at least POINT bits after the point. */
  Values at(Residues eta, int point) {
    return at(
        Division.roughly(
            evaluator, eta.within(power(point + ETA_BITS)), power(point - POINT), inner));
  }

  /** Takes a column that is no product, with POINT bits after the point. */
  public Values at(Residues eta) {
    Residues rounded = eta.in(inner);
    Bits place = place(rounded);
    List<Residues> flags = Conversion.eachBit(evaluator, place, inner);
    List<Residues> below = flags.subList(0, SigmoidPieces.COUNT);
    Residues size = evaluator.multiply(rounded, sign(flags.get(SigmoidPieces.COUNT)));
    Residues x =
        new Combination()
            .plus(1, evaluator.multiply(size, byPiece(below, SigmoidPieces::slope)))
            .plus(-1, byPiece(below, SigmoidPieces::centre))
            .sum();
    boolean wider = result.primes() > inner.primes();
    Residues centred =
        Polynomial.at(
            evaluator,
            x,
            SigmoidPieces.DEGREE,
            k -> byPiece(below, piece -> SigmoidPieces.coefficient(piece, k)),
            POINT,
            wider ? result : inner);
    List<Residues> last =
        wider
            ? Conversion.eachBit(
                evaluator, place.range(SigmoidPieces.COUNT - 1, place.width()), result)
            : flags.subList(SigmoidPieces.COUNT - 1, flags.size());
    return unfold(centred, last.get(0).in(result), sign(last.get(1).in(result)));
  }

  /** For each piece, whether |η| is below its end; and then whether η is negative. */
  private Bits place(Residues eta) {
    // With these bits after the point, z + 2 of the last stay within a piece's margin.
    int kept = BigInteger.valueOf(inner.z()).bitLength() + 1 + SigmoidPieces.MARGIN_BITS;
    Bits bits = Division.roughBits(evaluator, eta, power(POINT - kept));
    int top = bits.width() - 1;
    Bits size = bits.range(0, top).xor(bits.bit(top));
    int end = kept + SigmoidPieces.COUNT;
    Bits small = size.range(end, top).isZero();
    List<Bits> flags = new ArrayList<>();
    for (int piece = 0; piece < SigmoidPieces.COUNT; piece++) {
      flags.add(size.range(kept + piece + 1, end).isZero().and(small));
    }
    flags.add(bits.bit(top));
    return evaluator.evaluate(Bits.concat(flags));
  }

  private static Residues sign(Residues negative) {
    return new Combination().plus(-2, negative).plus(BigInteger.ONE).sum().within(BigInteger.ONE);
  }

  /** Each row's own piece's value, or 0 beyond the last piece. */
  private static Residues byPiece(List<Residues> below, IntFunction<BigInteger> value) {
    Combination sum = new Combination();
    for (int piece = 0; piece < below.size(); piece++) {
      BigInteger next = piece + 1 < below.size() ? value.apply(piece + 1) : BigInteger.ZERO;
      sum.plus(value.apply(piece).subtract(next), below.get(piece));
    }
    return sum.sum();
  }

  /** From σ(|η|) − ½, which counts only where η is small. */
  private Values unfold(Residues centred, Residues small, Residues sign) {
    Residues square = evaluator.times(centred.in(inner), centred.in(inner));
    Residues rest = new Combination().plus(-1, square).plus(power(2 * POINT - 2)).sum();
    Residues weight =
        Division.roughly(evaluator, rest.within(power(2 * POINT)), power(POINT), result);
    Residues fold = evaluator.multiply(sign, small);
    Residues probability =
        new Combination()
            .plus(1, evaluator.times(centred.in(result), fold))
            .plus(power(POINT - 1), sign)
            .plus(power(POINT - 1).negate(), fold)
            .plus(power(POINT - 1))
            .sum();
    Residues pair =
        evaluator.reshare(Residues.concat(List.of(probability, evaluator.times(weight, small))));
    int rows = centred.rows();
    return new Values(
        pair.slice(0, rows, 1).within(power(POINT + 1)),
        pair.slice(rows, rows, 1).within(power(POINT - 1)));
  }
}
