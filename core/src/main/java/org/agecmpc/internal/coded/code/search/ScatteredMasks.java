package org.agecmpc.internal.coded.code.search;

import java.util.HashMap;
import java.util.Map;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.proof.Minors;
import org.agecmpc.internal.coded.code.proof.Proofs;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/**
 * Places the masks of a cyclic table at any free exponents, by backtracking. Where q is composite,
 * some sets have a singular minor in every field, so each set must pass the exhaustive proof in one
 * field first. It then fails in others only by chance.
 */
final class ScatteredMasks {
  private final int z;
  private final Effort effort;
  private final Map<Integer, Points> roots = new HashMap<>();

  ScatteredMasks(int z, Effort effort) {
    this.z = z;
    this.effort = effort;
  }

  /** A field has only one set of q-th roots to try, so leave most primes a chance to pass. */
  boolean canProve(int q) {
    return Minors.sets(q - 1, z - 1) <= Proofs.MAX_MINORS / 4;
  }

  @Nullable DegreeTable place(
      CyclicLayout layout, ResidueSet takenA, ResidueSet takenB, ResidueSet wanted) {
    Placement placement = new Placement(layout.q(), takenA, wanted);
    return placement.extendA(0, 0, takenB) ? layout.table(placement.maskA, placement.maskB) : null;
  }

  private boolean hide(int[] masks, int q) {
    Points points = roots.get(q);
    if (points == null) {
      Field field = PointSearch.fieldBelow(Field.LIMIT, q);
      if (field == null) {
        return false;
      }
      points = PointSearch.powers(field, PointSearch.primitiveAbove(field, 1), q, q);
      roots.put(q, points);
    }
    // A power takes about as long as 32 word operations.
    effort.spend(32L * q * z);
    return new Minors(points.field(), Proofs.rows(points, masks), effort, null).search(true)
        == Minors.Outcome.INDEPENDENT;
  }

  private final class Placement {
    final int[] maskA = new int[z];
    final int[] maskB = new int[z];
    private final int q;
    private final ResidueSet takenA;
    private final ResidueSet wanted;

    Placement(int q, ResidueSet takenA, ResidueSet wanted) {
      this.q = q;
      this.takenA = takenA;
      this.wanted = wanted;
    }

    boolean extendA(int placed, int from, ResidueSet takenB) {
      if (takenB.vacancies() < z) {
        return false;
      }
      if (placed == z) {
        return hide(maskA, q) && extendB(0, 0, takenB);
      }
      for (int a = takenA.nextVacancy(from); a < q && !effort.isSpent(); ) {
        maskA[placed] = a;
        if (extendA(placed + 1, a + 1, takenB.with(wanted, -a))) {
          return true;
        }
        a = takenA.nextVacancy(a + 1);
      }
      return false;
    }

    private boolean extendB(int placed, int from, ResidueSet takenB) {
      if (placed == z) {
        return hide(maskB, q);
      }
      for (int b = takenB.nextVacancy(from); b < q && !effort.isSpent(); ) {
        maskB[placed] = b;
        effort.spend(1);
        if (extendB(placed + 1, b + 1, takenB)) {
          return true;
        }
        b = takenB.nextVacancy(b + 1);
      }
      return false;
    }
  }
}
