package org.agecmpc.internal.coded.code.scheme;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Exponents;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.search.SearchBounds;

/** Adaptive gap entangled codes: B's column blocks lie λ apart, and A's masks fill the gaps. */
public final class Age extends Scheme {
  static final String NAME = "age";

  public Age() {
    super(NAME, Exchange.RESHARE);
  }

  public static DegreeTable table(Shape shape, int gap) {
    int s = shape.s();
    int t = shape.t();
    int theta = t * s + gap;
    // A mask of A in θl..θl+ts−1 would meet a block of B at a wanted exponent.
    BitSet taken = new BitSet();
    for (int l = 0; l < t; l++) {
      taken.set(theta * l, theta * l + t * s);
    }
    return new DegreeTable(
        Exponents.grid(0, t, s, s, 1, 0),
        Exponents.grid(s - 1, s, -1, t, theta, 0),
        Exponents.smallestOutside(taken, shape.z()),
        Exponents.progression(theta * (t - 1) + t * s, 1, shape.z(), 0),
        0);
  }

  @Override
  public List<Variant> variants(Shape shape, SearchBounds bounds) {
    int t = shape.t();
    int widest = t == 1 ? 0 : shape.z();
    List<Variant> variants = new ArrayList<>();
    // A table has at least θt sums, so wider gaps lose to gap 0, which can always be proved.
    for (int gap = 0; gap <= widest && (t * shape.s() + gap) * t <= GcsaNa.workers(shape); gap++) {
      variants.add(new Variant(table(shape, gap), OptionalInt.of(gap)));
    }
    return variants;
  }

  /** The paper's Theorem 3. */
  @Override
  public OptionalInt published(Shape shape) {
    int least = gamma(shape, 0);
    for (int gap = 1; gap <= shape.z(); gap++) {
      least = Math.min(least, gamma(shape, gap));
    }
    return OptionalInt.of(least);
  }

  /** Returns the paper's Γ(λ). Only its minimum is exact, so tables are counted. */
  public static int gamma(Shape shape, int gap) {
    if (gap == 0 || shape.t() == 1) {
      return Entangled.workers(shape);
    }
    int s = shape.s();
    int t = shape.t();
    int z = shape.z();
    int ts = t * s;
    int theta = ts + gap;
    int q = Math.min((z - 1) / gap, t - 1);
    if (gap == z) {
      return Ssmm.workers(shape);
    } else if (z > ts) {
      return (q + 2) * ts + theta * (t - 1) + 2 * z - 1;
    } else if (ts < gap + s - 1) {
      return 3 * ts + theta * (t - 1) + 2 * z - 1;
    } else if (gap + s - 1 < z) {
      return q * gap >= s
          ? 2 * ts + theta * (t - 1) + (q + 2) * z - q - 1
          : theta * (t + 1)
              + q * (z - 1)
              - 2 * gap
              + z
              + ts
              + Math.min(0, z + s - ts - gap * q - 1);
    }
    return q * gap >= s
        ? 2 * ts + theta * (t - 1) + 3 * z + (gap + s - 1) * q - gap - s - 1
        : theta * (t + 1)
            + q * (s - 1)
            - 3 * gap
            + 3 * z
            - 1
            + Math.min(0, ts - z + 1 + gap * q - s);
  }
}
