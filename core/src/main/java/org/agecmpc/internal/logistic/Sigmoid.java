package org.agecmpc.internal.logistic;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Combination;
import org.agecmpc.internal.shamir.Comparison;
import org.agecmpc.internal.shamir.FixedPoint;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.Shares;
import org.agecmpc.internal.shamir.Summands;

/**
 * p = σ(η) and w = p(1 − p) on shares, for every η within ±2³⁰. A comparison folds η to |η|, or to
 * 0 if it is beyond ±32, so that {@link SigmoidSeries} never leaves its interval. Beyond ±33, p is
 * exactly 0 or 1 and w is exactly 0. It leaks no more than {@link Summands} do.
 */
final class Sigmoid {
  /** The bits after the point of p and w. A product and its mask then fit six primes. */
  static final int POINT = 44;

  /** η must lie within ±2 to this power. */
  static final int ETA_BITS = 30;

  private static final int WINDOW_BITS = 5;

  /** Beyond this size of η, p and w are constant. */
  static final int FLAT_BEYOND = (1 << WINDOW_BITS) + 1;

  /** Each value that is truncated is within ±2, and has twice the bits after the point. */
  private static final int PRODUCT_BITS = 2 * POINT + 1;

  /** Columns of p and w, times 2^POINT. */
  record Values(Shares probability, Shares weight) {}

  private final FixedPoint session;
  private final Shamir shamir;
  private final Basis inner;
  private final Basis result;
  private final Basis both;

  /** Gives its values in some first primes. */
  Sigmoid(FixedPoint session, Basis result) {
    this.session = session;
    this.shamir = session.shamir();
    this.inner = FixedPoint.covering(shamir.basis(), Summands.range(PRODUCT_BITS, result.z()));
    this.result = result;
    this.both = inner.primes() > result.primes() ? inner : result;
  }

  /** The most that p or w is off. docs/logistic.md adds up its parts. */
  static double error(int z) {
    return Math.scalb(z + 1.0, -40);
  }

  /** What the primes' product must exceed, for an η with so many bits after the point. */
  static BigInteger range(int point, int z) {
    return Summands.range(Math.max(PRODUCT_BITS, point + ETA_BITS), z);
  }

  /** Takes a column of any degree, with at least POINT bits after the point. */
  Values at(Shares eta, int point) {
    Summands summands = session.split(eta, point + ETA_BITS);
    Shares rounded = summands.quotients(inner, point - POINT);
    Comparison place = Comparison.of(session, summands, point, ETA_BITS, WINDOW_BITS, both);
    Shares fold = shamir.multiply(place.sign(), place.small());
    Combination argument =
        new Combination()
            .plus(SigmoidSeries.SLOPE, rounded.times(in(inner, fold)))
            .plus(SigmoidSeries.OFFSET);
    Shares centred = series(truncate(argument, inner));
    Shares square = in(inner, centred).times(in(inner, centred));
    Shares weight = truncate(new Combination().plus(-1, square).plus(power(2 * POINT - 2)), result);
    Shares probability =
        new Combination()
            .plus(1, in(result, centred).times(in(result, fold)))
            .plus(power(POINT - 1), in(result, place.sign()))
            .plus(power(POINT - 1).negate(), in(result, fold))
            .plus(power(POINT - 1))
            .sum();
    Shares pair =
        shamir.reshare(
            Shares.concat(List.of(probability, weight.times(in(result, place.small())))));
    return new Values(pair.slice(0, eta.size(), 1), pair.slice(eta.size(), eta.size(), 1));
  }

  /** Clenshaw's recurrence in T₈(x), whose coefficients are series in T₀(x) to T₇(x). */
  private Shares series(Shares x) {
    List<Shares> t = chebyshev(x);
    Shares giant = t.get(SigmoidSeries.BABY_STEPS - 1);
    List<Shares> later = new ArrayList<>();
    for (int j = SigmoidSeries.GIANT_STEPS - 1; j >= 0; j--) {
      Combination b = new Combination().plus(SigmoidSeries.coefficient(j, 0).shiftLeft(POINT));
      for (int i = 1; i < SigmoidSeries.BABY_STEPS; i++) {
        b.plus(SigmoidSeries.coefficient(j, i), t.get(i - 1));
      }
      if (!later.isEmpty()) {
        b.plus(j == 0 ? 1 : 2, giant.times(later.get(0)));
      }
      if (later.size() > 1) {
        b.plus(power(POINT).negate(), later.remove(1));
      }
      later.add(0, truncate(b, j == 0 ? both : inner));
    }
    return later.get(0);
  }

  /** T₁(x) to T₈(x), from T(a+b) = 2·T(a)·T(b) − T(a−b). Each round doubles their number. */
  private List<Shares> chebyshev(Shares x) {
    List<Shares> t = new ArrayList<>(List.of(x));
    for (int a = 1; a < SigmoidSeries.BABY_STEPS; a *= 2) {
      List<Shares> next = new ArrayList<>();
      for (int b = 1; b <= a; b++) {
        Combination twice = new Combination().plus(2, t.get(a - 1).times(t.get(b - 1)));
        next.add(
            b == a
                ? twice.plus(power(2 * POINT).negate()).sum()
                : twice.plus(power(POINT).negate(), t.get(a - b - 1)).sum());
      }
      Shares all = session.truncate(Shares.concat(next), PRODUCT_BITS, POINT, inner);
      for (int b = 0; b < a; b++) {
        t.add(all.slice(b * x.size(), x.size(), 1));
      }
    }
    return t;
  }

  private Shares truncate(Combination products, Basis into) {
    return session.truncate(products.sum(), PRODUCT_BITS, POINT, into);
  }

  private static Shares in(Basis first, Shares value) {
    return value.inPrimes(0, first.primes());
  }

  private static BigInteger power(int exponent) {
    return BigInteger.ONE.shiftLeft(exponent);
  }
}
