package org.agecmpc.internal.coded.code.scheme;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.search.SearchBounds;

/** Entangled polynomial codes with masks on top: age without a gap. */
final class Entangled extends Scheme {
  Entangled() {
    super("entangled", Exchange.RESHARE);
  }

  /** Returns the published count, an upper bound on the counted one. */
  static int workers(Shape shape) {
    int s = shape.s();
    int t = shape.t();
    int z = shape.z();
    return z > t * s - s ? GcsaNa.workers(shape) : s * t * t + 3 * s * t - 2 * s + t * (z - 1) + 1;
  }

  @Override
  public List<Variant> variants(Shape shape, SearchBounds bounds) {
    return List.of(new Variant(Age.table(shape, 0)));
  }

  @Override
  public OptionalInt published(Shape shape) {
    return OptionalInt.of(workers(shape));
  }
}
