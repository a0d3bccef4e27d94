package org.agecmpc.internal.coded.code.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Exponents;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.search.SearchBounds;

/**
 * Both inputs' masks and B's blocks lie on the multiples of a stride D that divides t, so their
 * products fill only one exponent in D. The masks are progressions, so the proof holds at any size.
 * At s = 1, D = 2 gives the count of the PoleGap codes (Makkonen, Saçıkara and Hollanti).
 */
final class Stride extends Scheme {
  Stride() {
    super("stride", Exchange.RESHARE);
  }

  @Override
  public List<Variant> variants(Shape shape, SearchBounds bounds) {
    List<Variant> variants = new ArrayList<>();
    // D = 1 suits every field that has enough points, so a stride that loses to it is never needed.
    for (int stride = 1; stride <= shape.t(); stride++) {
      if (shape.t() % stride == 0 && mostWorkers(shape, stride) <= mostWorkers(shape, 1)) {
        variants.add(new Variant(table(shape, stride)));
      }
    }
    return variants;
  }

  /** A's blocks start just so high that every product with a mask falls below the result. */
  private static DegreeTable table(Shape shape, int stride) {
    int s = shape.s();
    int t = shape.t();
    int lastMask = stride * Math.max(0, shape.z() - 1);
    return new DegreeTable(
        Exponents.grid(lastMask + s * t * (t - 1) + 1, t, 1, s, t, 0),
        Exponents.grid(lastMask + s * t, s, -t, t, s * t, 0),
        Exponents.progression(0, stride, shape.z(), 0),
        Exponents.progression(0, stride, shape.z(), 0),
        0);
  }

  /** Counts the multiples of D below A's first block, and every exponent from there on. */
  private static int mostWorkers(Shape shape, int stride) {
    int blocks = shape.s() * shape.t();
    int multiples = blocks * (shape.t() - 1) / stride + shape.z();
    return multiples + blocks * (shape.t() + 1) + stride * (shape.z() - 1);
  }

  @Override
  public OptionalInt published(Shape shape) {
    return OptionalInt.empty();
  }
}
