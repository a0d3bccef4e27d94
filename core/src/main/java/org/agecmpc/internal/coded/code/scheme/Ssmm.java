package org.agecmpc.internal.coded.code.scheme;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.search.SearchBounds;

/** Secure multi-party matrix multiplication: age with a gap that holds all of A's masks. */
final class Ssmm extends Scheme {
  Ssmm() {
    super("ssmm", Exchange.ALIGNED);
  }

  static int workers(Shape shape) {
    return (shape.t() + 1) * (shape.t() * shape.s() + shape.z()) - 1;
  }

  @Override
  public List<Variant> variants(Shape shape, SearchBounds bounds) {
    return List.of(new Variant(Age.table(shape, shape.z())));
  }

  @Override
  public OptionalInt published(Shape shape) {
    return OptionalInt.of(workers(shape));
  }
}
