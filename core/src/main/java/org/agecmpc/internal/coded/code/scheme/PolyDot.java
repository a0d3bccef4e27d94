package org.agecmpc.internal.coded.code.scheme;

import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Exponents;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.search.SearchBounds;

/** PolyDot codes, whose masks take the smallest exponents that hit nothing wanted. */
final class PolyDot extends Scheme {
  PolyDot() {
    super("polydot", Exchange.RESHARE);
  }

  @Override
  public List<Variant> variants(Shape shape, SearchBounds bounds) {
    int s = shape.s();
    int t = shape.t();
    int theta = t * (2 * s - 1);
    int[][] dataA = Exponents.grid(0, t, 1, s, t, 0);
    int[][] dataB = Exponents.grid(t * (s - 1), s, -t, t, theta, 0);
    int[] wantedRuns = Exponents.progression(t * (s - 1), theta, t, 0);
    int[] maskA = Exponents.smallestOutside(meeting(wantedRuns, dataB), shape.z());
    BitSet taken = meeting(wantedRuns, dataA);
    taken.or(meeting(wantedRuns, new int[][] {maskA}));
    int[] maskB = Exponents.smallestOutside(taken, shape.z());
    return List.of(new Variant(new DegreeTable(dataA, dataB, maskA, maskB, 0)));
  }

  /**
   * Returns the exponents that one of the others carries into one of the t runs of t wanted ones.
   */
  private static BitSet meeting(int[] wantedRuns, int[][] others) {
    BitSet taken = new BitSet();
    for (int[] row : others) {
      for (int other : row) {
        for (int run : wantedRuns) {
          taken.set(Math.max(0, run - other), Math.max(0, run - other + wantedRuns.length));
        }
      }
    }
    return taken;
  }

  /** The counts that the AGE paper's appendix quotes; it gives none for z ≤ ts − t. */
  @Override
  public OptionalInt published(Shape shape) {
    int s = shape.s();
    int t = shape.t();
    int z = shape.z();
    int gap = t * s - t;
    int spread = (t * s + gap) * (t - 1);
    if (t == 1 || (s == 1 && z > t)) {
      return OptionalInt.of(GcsaNa.workers(shape));
    } else if (s == 1) {
      return OptionalInt.of(t * t + 2 * t + t * z - 1);
    } else if (z > t * s) {
      return OptionalInt.of((Math.min((z - 1) / gap, t - 1) + 2) * t * s + spread + 2 * z - 1);
    }
    return z > gap ? OptionalInt.of(2 * t * s + spread + 3 * z - 1) : OptionalInt.empty();
  }
}
