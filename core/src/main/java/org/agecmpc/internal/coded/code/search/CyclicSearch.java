package org.agecmpc.internal.coded.code.search;

import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Exponents;
import org.agecmpc.internal.coded.code.Shape;
import org.jspecify.annotations.Nullable;

/** Walks the {@link CyclicLayout}s, most promising first, for one with room for its masks. */
public final class CyclicSearch {
  private final Shape shape;
  private final Effort effort;
  private final @Nullable ScatteredMasks scattered;

  /** Prepares one search, for masks in progressions or for scattered ones. */
  public CyclicSearch(Shape shape, boolean scatter, long effort) {
    this.shape = shape;
    this.effort = new Effort(effort);
    this.scattered = scatter ? new ScatteredMasks(shape.z(), this.effort) : null;
  }

  /**
   * Returns the table with the smallest cycle that the effort finds, or null.
   *
   * @param below a cycle that is already too large
   * @param units a number that the cycle must divide; all divide 0
   */
  public @Nullable DegreeTable smallest(int below, int units) {
    int least = (int) shape.leastWorkers();
    int limit = below;
    while (scattered != null && limit > least && !scattered.canProve(limit - 1)) {
      limit--;
    }
    DegreeTable best = null;
    // Negating x or w changes nothing. x = t packs A tightest, and most of the best tables have it.
    int t = shape.t();
    for (int x = t; x == t || (shape.s() > 1 && 2 * x < limit); x++) {
      for (int q = x == t ? least : Math.max(least, 2 * x); q < limit && !effort.isSpent(); q++) {
        DegreeTable table = units % q == 0 ? anyWidth(q, x) : null;
        if (table != null) {
          best = table;
          limit = q;
        }
      }
    }
    return best;
  }

  private @Nullable DegreeTable anyWidth(int q, int x) {
    int s = shape.s();
    int t = shape.t();
    ResidueSet zero = ResidueSet.of(0, q, effort);
    ResidueSet dataA = zero.spread(1, t).spread(x, s);
    if (dataA.vacancies() != q - s * t) {
      return null;
    }
    ResidueSet differences = dataA.spread(-1, t).spread(-x, s);
    ResidueSet firstWantedLessA = zero.spreadBothWays(1, t).spread(-x, s);
    for (int w = 1; w <= Math.max(1, q / 2) && !effort.isSpent(); w++) {
      if (!separates(differences, q, w)) {
        continue;
      }
      // A mask may not lie at a wanted exponent less one of the other input's data exponents.
      ResidueSet takenA = dataA.spreadBothWays(w, t);
      if (takenA.vacancies() < shape.z()) {
        continue;
      }
      ResidueSet takenB = firstWantedLessA.spread(w, t);
      if (takenB.vacancies() < shape.z()) {
        continue;
      }
      CyclicLayout layout = new CyclicLayout(shape, q, x, w);
      DegreeTable table =
          scattered == null
              ? progressions(layout, takenA, takenB)
              : scattered.place(layout, takenA, takenB, wanted(layout));
      if (table != null) {
        return table;
      }
    }
    return null;
  }

  /** Returns whether no multiple of w carries one block of A onto another. */
  private boolean separates(ResidueSet differences, int q, int w) {
    int l = 1;
    for (int multiple = w; l < shape.t() && !differences.contains(multiple); l++) {
      multiple += multiple + w < q ? w : w - q;
    }
    effort.spend(l);
    return l == shape.t();
  }

  private ResidueSet wanted(CyclicLayout layout) {
    return ResidueSet.of(0, layout.q(), effort).spread(1, shape.t()).spread(layout.w(), shape.t());
  }

  /** Tries masks that step as the data do. A step coprime to q keeps the αₙ^d distinct. */
  private @Nullable DegreeTable progressions(
      CyclicLayout layout, ResidueSet takenA, ResidueSet takenB) {
    int q = layout.q();
    int z = shape.z();
    if (z == 0) {
      return layout.table(new int[0], new int[0]);
    }
    int[] steps = {1, layout.w(), layout.x()};
    for (int stepA : steps) {
      ResidueSet startsA = takenA.spread(-stepA, z);
      if (startsA.vacancies() == 0 || Exponents.gcd(stepA, q) != 1) {
        continue;
      }
      for (int stepB : steps) {
        ResidueSet startsB = takenB.spread(-stepB, z);
        if (startsB.vacancies() == 0 || Exponents.gcd(stepB, q) != 1) {
          continue;
        }
        ResidueSet sums = wanted(layout).spread(-stepA, z).spread(-stepB, z);
        for (int a = startsA.nextVacancy(0); a < q; a = startsA.nextVacancy(a + 1)) {
          int b = startsB.with(sums, -a).nextVacancy(0);
          if (b < q) {
            return layout.table(a, stepA, b, stepB);
          }
        }
      }
    }
    return null;
  }
}
