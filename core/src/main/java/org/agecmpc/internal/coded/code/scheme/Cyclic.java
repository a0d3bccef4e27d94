package org.agecmpc.internal.coded.code.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.search.CyclicLayout;
import org.agecmpc.internal.coded.code.search.CyclicSearch;
import org.agecmpc.internal.coded.code.search.SearchBounds;
import org.jspecify.annotations.Nullable;

/**
 * Tables whose exponents add modulo q, on q-th roots of unity, so that garbage folds onto garbage.
 * The idea is that of cyclic-addition degree tables (Hofmeister et al., 2025).
 */
public final class Cyclic extends Scheme {
  public static final String NAME = "cyclic";

  public Cyclic() {
    super(NAME, Exchange.RESHARE);
  }

  @Override
  public List<Variant> variants(Shape shape, SearchBounds bounds) {
    DegreeTable known = known(shape);
    int below = known.cycle();
    DegreeTable best = new CyclicSearch(shape, false, bounds.effort()).smallest(below, 0);
    best = best == null ? known : best;
    List<Variant> variants = new ArrayList<>();
    variants.add(new Variant(best));
    // Two masks always form a progression.
    if (shape.z() > 2) {
      add(variants, new CyclicSearch(shape, true, bounds.effort() / 4).smallest(best.cycle(), 0));
    }
    int units = bounds.modulus().orElse(1) - 1;
    if (units % best.cycle() != 0) {
      add(variants, new CyclicSearch(shape, false, bounds.effort()).smallest(2 * below + 1, units));
    }
    return variants;
  }

  private static void add(List<Variant> variants, @Nullable DegreeTable table) {
    if (table != null) {
      variants.add(new Variant(table));
    }
  }

  /**
   * Returns the better of two tables that need no search. The first puts Y at 0..t²−1 and the row
   * blocks t² apart. The products below Y then wrap onto those of the masks above it, which gives q
   * = (s+1)t² + 2z − 1. The second has ssmm's count, and wins for small z and s.
   */
  private static DegreeTable known(Shape shape) {
    int s = shape.s();
    int t = shape.t();
    int z = shape.z();
    int folded = (s + 1) * t * t + 2 * z - 1;
    int gapped = Ssmm.workers(shape);
    int theta = t * s + z;
    return folded <= gapped
        ? new CyclicLayout(shape, folded, t * t, t).table(s * t * t, 1, t * t, 1)
        : new CyclicLayout(shape, gapped, t, theta).table(t * s, 1, theta * (t - 1) + t, 1);
  }

  @Override
  public OptionalInt published(Shape shape) {
    return OptionalInt.empty();
  }
}
