package org.agecmpc.internal.code;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.Exchange;

/** Shamir shares of whole inputs, multiplied as by Ben-Or, Goldwasser and Wigderson. */
final class Bgw extends Scheme {
  static final String NAME = "bgw";

  Bgw() {
    super(NAME, Exchange.RESHARE);
  }

  @Override
  List<Variant> variants(Shape shape, SearchBounds bounds) {
    return shape.s() == 1 && shape.t() == 1 ? List.of(new Variant(Age.table(shape, 0))) : List.of();
  }

  @Override
  OptionalInt published(Shape shape) {
    return OptionalInt.of(2 * shape.z() + 1);
  }
}
