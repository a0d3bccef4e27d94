package org.agecmpc.internal.code;

import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/** Finds points that pass {@link Proofs}, the same ones on every machine. */
final class PointSearch {
  /** The most ratios to try in one field. */
  private static final int RATIOS = 32;

  private PointSearch() {}

  /** Returns whether the field has enough points of the order that the table needs. */
  static boolean fits(Field field, DegreeTable table, int workers) {
    int units = field.prime() - 1;
    return workers <= units && (table.cycle() == 0 || units % table.cycle() == 0);
  }

  /**
   * Returns points 1, α, α², ... for the first α that passes, or null. The ratio α is a primitive
   * root, or for a cyclic table the power of one that has order q.
   */
  static @Nullable Points find(Field field, DegreeTable table, int workers, Privacy privacy) {
    if (!fits(field, table, workers)) {
      return null;
    }
    int units = field.prime() - 1;
    boolean exhaustive = privacy == Privacy.EXHAUSTIVE;
    // The other checks depend only on the order of α, which is the same for every ratio.
    boolean luck = exhaustive || Proofs.decodingMinors(table, workers - table.workers()) > 0;
    int tries = luck ? RATIOS : 1;
    for (int root = 2; root <= units && tries > 0; root++) {
      if (isPrimitive(field, root)) {
        tries--;
        int ratio = field.power(root, table.cycle() == 0 ? 1 : units / table.cycle());
        int[] powers = Polynomials.powers(field, ratio, Exponents.progression(0, 1, workers, 0));
        Points points = new Points(field, powers);
        if (Proofs.hides(points, table.maskA(), table.cycle(), exhaustive)
            && Proofs.hides(points, table.maskB(), table.cycle(), exhaustive)
            && Proofs.decodes(points, table)) {
          return points;
        }
      }
    }
    return null;
  }

  private static boolean isPrimitive(Field field, int candidate) {
    int units = field.prime() - 1;
    int rest = units;
    for (int factor = 2; factor * factor <= rest; factor++) {
      if (rest % factor == 0 && field.power(candidate, units / factor) == 1) {
        return false;
      }
      while (rest % factor == 0) {
        rest /= factor;
      }
    }
    return rest == 1 || field.power(candidate, units / rest) != 1;
  }
}
