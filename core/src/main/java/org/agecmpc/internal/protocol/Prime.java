package org.agecmpc.internal.protocol;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Field;

/** One prime of a plan, with the powers of its points that are computed so far. Thread-safe. */
public final class Prime {
  private final Plan plan;
  private final int index;
  private final Points points;
  private final Map<Long, int[]> powers = new ConcurrentHashMap<>();

  public Prime(Plan plan, int index) {
    this.plan = plan;
    this.index = index;
    this.points = plan.points().get(index);
  }

  public Plan plan() {
    return plan;
  }

  public int index() {
    return index;
  }

  public Field field() {
    return points.field();
  }

  Points points() {
    return points;
  }

  /** A worker's point raised to each exponent of a sharing: data, then masks. */
  int[] powers(Sharing sharing, int worker) {
    Long key = (long) sharing.id() * points.size() + worker;
    int[] known = powers.get(key);
    if (known == null) {
      known = sharing.coding().exponents();
      for (int k = 0; k < known.length; k++) {
        known[k] = field().power(points.point(worker), known[k]);
      }
      powers.put(key, known);
    }
    return known;
  }
}
