package org.agecmpc.internal.coded.code.proof;

import org.agecmpc.internal.coded.code.Decoder;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Exponents;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Polynomials;
import org.agecmpc.internal.coded.code.Privacy;
import org.agecmpc.internal.coded.code.search.Effort;
import org.agecmpc.internal.field.Field;

/** Checks that points hide the inputs from any z workers and decode from any N. */
public final class Proofs {
  /**
   * The most minors that one check covers. About one in p is singular, so with primes near 2²² a
   * choice of points passes this many about one time in three, and many more almost never.
   */
  public static final long MAX_MINORS = 1 << 22;

  private Proofs() {}

  /** Returns the proof that a table can have on this many geometric points. */
  public static Privacy privacy(DegreeTable table, int workers) {
    if (table.z() == 0) {
      return Privacy.NONE;
    }
    long minors = privacyMinors(table, workers);
    return minors == 0
        ? Privacy.PROGRESSION
        : minors <= MAX_MINORS ? Privacy.EXHAUSTIVE : Privacy.UNPROVEN;
  }

  /** Shifting a coalition along geometric points only scales its minor, so fix its first member. */
  private static long privacyMinors(DegreeTable table, int workers) {
    int sides =
        (Exponents.isProgression(table.maskA(), table.cycle()) ? 0 : 1)
            + (Exponents.isProgression(table.maskB(), table.cycle()) ? 0 : 1);
    return sides * Minors.sets(workers - 1, table.z() - 1);
  }

  public static long decodingMinors(DegreeTable table, int spares) {
    return spares == 0 || table.isDense() ? 0 : Minors.sets(table.workers() + spares, spares);
  }

  /**
   * Returns whether the masks of one input have an invertible matrix at any z of these non-zero
   * points. Unless it is to be exhaustive, masks that are no progression pass unchecked.
   */
  public static boolean hides(Points points, int[] masks, int cycle, boolean exhaustive) {
    if (Exponents.isProgression(masks, cycle)) {
      return masks.length < 2 || Polynomials.repeat(nodes(points, masks)).length == 0;
    }
    return !exhaustive || independent(points.field(), rows(points, masks), points.isGeometric());
  }

  /** Returns the αₙ^d, of which a progression with step d makes a Vandermonde matrix. */
  static int[] nodes(Points points, int[] masks) {
    int[] nodes = points.all();
    for (int n = 0; n < nodes.length; n++) {
      nodes[n] = points.field().power(nodes[n], masks[1] - masks[0]);
    }
    return nodes;
  }

  /** Returns whether any N of these distinct points determine H. */
  public static boolean decodes(Points points, DegreeTable table) {
    int spares = points.size() - table.workers();
    if (table.isDense()) {
      return true;
    }
    if (spares == 0 && points.isGeometric()) {
      int[] nodes = Polynomials.powers(points.field(), points.point(1), table.sums());
      return Polynomials.repeat(nodes).length == 0;
    }
    if (spares > table.workers()) {
      return independent(points.field(), rows(points, table.sums()), points.isGeometric());
    }
    int[] everyone = Exponents.upTo(points.size());
    Decoder decoder = points.solve(everyone, table.sums(), new int[0]);
    // N workers decode exactly when the parity checks determine the values of the other f.
    return decoder != null && (spares == 0 || independent(points.field(), decoder.parity(), false));
  }

  /** Returns the matrix [αₙ^e] with one row for each exponent. */
  public static int[][] rows(Points points, int[] exponents) {
    int[][] rows = new int[exponents.length][points.size()];
    for (int n = 0; n < points.size(); n++) {
      int[] powers = Polynomials.powers(points.field(), points.point(n), exponents);
      for (int e = 0; e < exponents.length; e++) {
        rows[e][n] = powers[e];
      }
    }
    return rows;
  }

  private static boolean independent(Field field, int[][] rows, boolean withFirst) {
    return new Minors(field, rows, new Effort(Long.MAX_VALUE), null).search(withFirst)
        == Minors.Outcome.INDEPENDENT;
  }
}
