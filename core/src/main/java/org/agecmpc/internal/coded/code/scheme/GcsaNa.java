package org.agecmpc.internal.coded.code.scheme;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.search.SearchBounds;

/**
 * Generalised cross-subspace alignment with noise alignment, for one product. Its Cauchy form is
 * then equivalent to the entangled table, whose masks both start at st².
 */
final class GcsaNa extends Scheme {
  GcsaNa() {
    super("gcsa-na", Exchange.ALIGNED);
  }

  /** Returns the published count, which is the degree of H plus one. */
  static int workers(Shape shape) {
    return 2 * shape.s() * shape.t() * shape.t() + 2 * shape.z() - 1;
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
